import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ctSeries, ctSlice } from '../support/dicom-writer.js';
import { headlessView, openView, start, until } from '../support/headless.js';
import { remote } from '../support/remote.js';

const codes = (problems) => problems.map(({ code }) => code);

/** Each slice's value, or the code of its error. */
async function valuesOf(view) {
  const values = [];
  for (let slice = 0; slice < view.sliceCount; slice++) {
    view.run('set', { slice });
    values.push(
      await view.loaded().then(
        () => view.probeAt([128, 128]).value,
        ({ code }) => code,
      ),
    );
  }
  return values;
}

describe('loading a series', () => {
  it('orders slices by position, whatever the order of the files', async (t) => {
    const view = await openView(
      t,
      [3, 0, 4, 1, 2].map((index) => ctSlice(index)),
    );
    assert.deepEqual(await valuesOf(view), [0, 10, 20, 30, 40]);
  });

  it('asks first for the slice that is wanted, and shows it before the others come', async (t) => {
    const server = remote(ctSeries(30), { held: true });
    const view = headlessView(t, { engine: server.engine, slice: 20 });
    await start(view, server.src);
    server.release(20);
    await view.until(() => Boolean(view.plane));
    assert.deepEqual([server.requested[0], view.probeAt([128, 128]).value, view.load.complete], [20, 200, false]);
    assert.ok(server.requested.every((index) => Math.abs(index - 20) <= 4));
  });

  it('stays on the image that the user chose while files are sorted in around it', async (t) => {
    const server = remote(
      [4, 3, 0, 1, 2].map((index) => ctSlice(index)),
      { held: true },
    );
    const view = headlessView(t, { engine: server.engine });
    await start(view, server.src);
    server.release(0, 1);
    await view.until(({ progress }) => progress.loaded === 2);
    view.run('scroll', { by: -1 });
    await view.until(() => !view.waiting);
    const chosen = view.probeAt([128, 128]).value;
    server.releaseAll();
    await view.loaded();
    assert.deepEqual([view.probeAt([128, 128]).value, view.slice], [chosen, chosen / 10]);
  });

  it('shows the largest series, or the one that is asked for', async (t) => {
    const files = [...ctSeries(2, { SeriesInstanceUID: '2.25.2' }), ...ctSeries(3)];
    const view = await openView(t, files);
    assert.deepEqual([view.load.seriesUid, view.sliceCount, view.load.seriesList.length], ['2.25.1', 3, 2]);
    view.run('set', { series: '2.25.2' });
    await view.loaded();
    assert.deepEqual(
      view.heard.load.map(({ sliceCount }) => sliceCount),
      [3, 2],
    );
  });

  it('loses only the slice of a file that fails, and fetches only that one again', async (t) => {
    const files = ctSeries(4).with(2, 404);
    const server = remote(files);
    const view = await openView(t, server.src, { engine: server.engine });
    assert.deepEqual([await valuesOf(view), codes(view.warnings)], [[0, 10, 'not-found', 30], ['not-found']]);
    files[2] = ctSlice(2);
    view.run('retry');
    assert.deepEqual([await valuesOf(view), view.warnings], [[0, 10, 20, 30], []]);
    assert.deepEqual(server.requested.toSorted(), [0, 1, 2, 2, 3]);
  });

  it('fetches each file once for a stack and two planes', async (t) => {
    const server = remote(ctSeries(6));
    const kinds = ['stack', 'volume', 'volume'];
    const views = await Promise.all(kinds.map((kind) => openView(t, server.src, { engine: server.engine, kind })));
    assert.deepEqual(server.requested.toSorted(), [0, 1, 2, 3, 4, 5]);
    for (const view of views) assert.equal((await view.probeWorld([1, 1, 6])).value, 30);
  });

  it('cancels requests when the last view that wants them closes', async (t) => {
    const server = remote(ctSeries(3), { held: true });
    const views = [1, 2].map(() => headlessView(t, { engine: server.engine }));
    for (const view of views) await start(view, server.src);
    await until(() => server.requested.length === 3);
    views[0].open();
    await new Promise(setImmediate);
    assert.deepEqual(server.aborted, []);
    views[1].open();
    await until(() => server.aborted.length === 3);
    assert.deepEqual([views[1].heard.error, server.engine.cacheBytes], [[], 0]);
  });

  it('says nothing of a source that has been replaced', async (t) => {
    const server = remote([404], { held: true });
    const view = headlessView(t, { engine: server.engine });
    await start(view, server.src);
    await start(view, ctSeries(2));
    server.releaseAll();
    await view.loaded();
    assert.deepEqual([view.heard.error, view.heard.warning, view.heard.load.length], [[], [], 1]);
  });

  it('keeps to a cache that holds only a few slices, and still shows each', async (t) => {
    const server = remote(ctSeries(12, {}, 64), { cacheBudget: 40_000 });
    const view = await openView(t, server.src, { engine: server.engine });
    assert.deepEqual(
      await valuesOf(view),
      Array.from({ length: 12 }, (_, index) => 10 * index),
    );
    assert.ok(server.engine.cacheBytes > 0 && server.engine.cacheBytes <= 40_000, `${server.engine.cacheBytes} bytes`);
  });
});
