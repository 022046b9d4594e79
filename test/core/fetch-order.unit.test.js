import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { RequestQueue } from '../../core/data/request-queue.js';
import { SeriesLoad } from '../../core/series/series-load.js';
import { ctSeries, ctSlice } from '../support/dicom-writer.js';
import { headlessView, openView, start, until } from '../support/headless.js';
import { remote } from '../support/remote.js';

/** Lets whatever could start now do so. */
async function someTasks() {
  for (let task = 0; task < 20; task++) await new Promise(setImmediate);
}

/** As `until`, for a test whose timers stand still. */
async function tasksUntil(condition) {
  for (const begun = Date.now(); !condition(); await someTasks())
    assert.ok(Date.now() - begun < 20_000, `Never came true: ${condition}`);
}

const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

const shownValue = (view) => view.probeAt([128, 128]).value;

describe('the slice on screen', () => {
  it('has the link to itself at first, and after a jump', async (t) => {
    const server = remote(ctSeries(60), { held: true });
    const view = headlessView(t, { engine: server.engine, slice: 10 });
    // A request that seems to have stalled loses its head start, and a busy machine must not look like that.
    t.mock.timers.enable({ apis: ['setTimeout'] });
    await start(view, server.src);
    await someTasks();
    assert.deepEqual(server.requested, [10]);
    server.release(10);
    await tasksUntil(() => server.requested.length >= 7);
    view.run('set', { slice: 50 });
    await someTasks();
    server.release(...server.requested.slice(1, 7));
    await tasksUntil(() => server.requested.length > 7);
    await someTasks();
    assert.deepEqual(server.requested.slice(7), [50]);
    server.release(50);
    await tasksUntil(() => server.requested.length >= 14 && view.probeAt([128, 128]));
    assert.deepEqual([shownValue(view), sorted(server.requested.slice(8))], [500, [47, 48, 49, 51, 52, 53]]);
  });

  it('is not waited for while the series that is asked for has not been found', async (t) => {
    const server = remote(ctSeries(30), { held: true });
    t.mock.timers.enable({ apis: ['setTimeout'] });
    await start(headlessView(t, { engine: server.engine, series: '2.25.2' }), server.src);
    server.release(0);
    await tasksUntil(() => server.requested.length >= 7);
    await someTasks();
    assert.equal(server.requested.length, 7);
  });

  it('does not hold the others back for long if it stalls', async (t) => {
    const server = remote(ctSeries(3), { held: true });
    await start(headlessView(t, { engine: server.engine }), server.src);
    await until(() => server.requested.length === 3);
  });
});

describe('preload="nearby"', () => {
  const host = { presentation: { preload: 'nearby' } };

  async function open(t, files, settings) {
    const server = remote(files);
    const view = await openView(t, server.src, { engine: server.engine, host, ...settings });
    await someTasks();
    return { view, requested: server.requested };
  }

  it('fetches the slice, its neighbours and the ends of the list, and the rest once the user scrolls', async (t) => {
    const { view, requested } = await open(t, ctSeries(30), { slice: 10 });
    assert.deepEqual([sorted(requested), shownValue(view), view.sliceCount], [[0, 8, 9, 10, 11, 12, 29], 100, 30]);
    assert.deepEqual([view.heard.load, view.progress], [[], undefined]);
    view.run('scroll');
    await view.loaded();
    assert.deepEqual([new Set(requested).size, requested.length, view.heard.load.length], [30, 30, 1]);
  });

  it('moves with a slice that the page sets', async (t) => {
    const { view, requested } = await open(t, ctSeries(30), { slice: 10 });
    view.change('page', { slice: 20 });
    await view.loaded();
    assert.deepEqual([sorted(requested.slice(7)), shownValue(view)], [[18, 19, 20, 21, 22], 200]);
  });

  it('reads what a probe needs', async (t) => {
    const { view } = await open(t, ctSeries(30));
    assert.equal((await view.probeWorld([1, 1, 40])).value, 200);
  });

  it('says what is wrong with the slice shown', async (t) => {
    const { view } = await open(
      t,
      ctSeries(30)
        .with(1, ctSlice(1, { PatientID: 'a' }))
        .with(2, ctSlice(2, { PatientID: 'b' })),
    );
    assert.deepEqual(
      view.warnings.map(({ code }) => code),
      ['mixed-series'],
    );
  });

  const files = ctSeries(30);
  const DOUBTFUL = {
    'runs backwards': files.toReversed(),
    'is in the order of its names': [...files.keys()].sort().map((index) => files[index]),
    'begins with another series': [...ctSeries(14, { SeriesInstanceUID: '2.25.2' }), ...files],
    'begins with a report': [ctSlice(0, { Modality: 'SR', PixelData: undefined, Rows: undefined }), ...files],
  };
  for (const [doubt, list] of Object.entries(DOUBTFUL)) {
    it(`shows the right slice of a list that ${doubt}`, async (t) => {
      const { view } = await open(t, list, { slice: 10 });
      assert.deepEqual([shownValue(view), view.load.seriesUid, view.load.reading], [100, '2.25.1', false]);
    });
  }

  it('finds a series that is asked for', async (t) => {
    const other = ctSeries(3, { SeriesInstanceUID: '2.25.2' });
    const { view } = await open(t, [...files.slice(0, 15), ...other, ...files.slice(15)], { series: '2.25.2' });
    assert.deepEqual([view.load.seriesUid, view.sliceCount], ['2.25.2', 3]);
  });

  it('tells of the load of a series that is nearby as a whole', async (t) => {
    assert.equal((await open(t, ctSeries(1))).view.heard.load.length, 1);
  });

  describe('on a volume', () => {
    /** The files have been read for their headers, since no loader of a page gives less. So decoded slices are counted. */
    const loadedSlices = (view) => view.load.voxels.slices.flatMap(({ data }, index) => (data ? index : []));

    it('loads the slices beside the plane, wherever the page moves it, and the rest once the user scrolls', async (t) => {
      const { view } = await open(t, files, { kind: 'volume', slice: 5 });
      assert.deepEqual([loadedSlices(view), view.sliceCount, view.heard.load], [[3, 4, 5, 6, 7, 15], 30, []]);
      view.change('page', { slice: 25 });
      await view.loaded();
      assert.deepEqual(loadedSlices(view).slice(6), [23, 24, 25, 26, 27]);
      assert.equal((await view.probeWorld([1, 1, 40])).value, 200);
      view.run('scroll');
      await view.loaded();
      assert.deepEqual([loadedSlices(view).length, view.heard.load.length], [30, 1]);
    });

    const oblique = [0, 1, 1, 0, -1, 1];
    for (const settings of [
      { orientation: 'coronal' },
      { orientation: oblique },
      { mode: 'mip' },
      { decimation: [1, 1, 2] },
    ]) {
      it(`loads every slice for ${JSON.stringify(settings)}`, async (t) => {
        const { view } = await open(t, files, { kind: 'volume', ...settings });
        assert.ok(view.load.voxels.slices.every(({ data }) => data));
      });
    }

    it('does not hold back another viewport on the same volume', async (t) => {
      const { engine, src } = remote(files);
      await openView(t, src, { engine, host, kind: 'volume' });
      assert.equal(loadedSlices(await openView(t, src, { engine, kind: 'volume' })).length, 30);
    });
  });

  it('keeps linked viewports at one place', async (t) => {
    const server = remote(files);
    const options = { engine: server.engine, host, sync: 'both' };
    const [first, second] = await Promise.all([1, 2].map(() => openView(t, server.src, options)));
    first.change('page', { slice: 20 });
    await second.loaded();
    assert.equal(shownValue(second), 200);
  });
});

describe('ten times the files', () => {
  it('has the queue ask for priorities at most twelve times as often', async () => {
    const askedFor = async (count) => {
      const [queue, { signal }] = [new RequestQueue(6), new AbortController()];
      let asked = 0;
      const add = (rank) =>
        queue.add(
          async () => undefined,
          () => (asked++, rank),
          AbortSignal.any([signal]),
        );
      // Each request leads to another, as a header leads to its frame.
      await Promise.all(Array.from({ length: count }, (_, at) => add(1 + at).then(() => add(1 + at))));
      return asked;
    };
    assert.ok((await askedFor(5000)) <= 12 * (await askedFor(500)));
  });

  for (const [name, settings] of Object.entries({ shown: {}, 'not among them': { series: '2.25.99' } })) {
    it(`are sorted at most 20 times, with the series ${name}`, async (t) => {
      const sortsOf = async (count) => {
        const chosen = t.mock.method(SeriesLoad.prototype, 'chooseSeries');
        const server = remote(ctSeries(count));
        const view = headlessView(t, { engine: server.engine, ...settings });
        // Batches by the clock depend on the machine.
        const { refreshSoon } = view;
        view.refreshSoon = (urgent) => urgent && refreshSoon(urgent);
        await start(view, server.src);
        await view.loaded();
        chosen.mock.restore();
        return chosen.mock.callCount();
      };
      for (const count of [100, 1000]) assert.ok((await sortsOf(count)) <= 20);
    });
  }
});
