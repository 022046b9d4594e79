import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Engine } from '../../core/engine/engine.js';
import { addFeature, addLazyFeature } from '../../core/viewport/features.js';
import { ctSeries } from '../support/dicom-writer.js';
import { headlessView, openView, start, until } from '../support/headless.js';
import { evenly, ramp, scan } from '../support/phantom.js';

const close = (actual, expected) =>
  assert.ok(
    expected.every((value, axis) => Math.abs(actual[axis] - value) < 1e-6),
    `${actual} is not ${expected}`,
  );

describe('a view', () => {
  it('fits the image to its canvas, and maps points both ways', async (t) => {
    const view = await openView(t, ctSeries(3), { slice: 1 });
    // Four pixels of 1 mm fill 256, and the first one's centre is the origin.
    close(view.worldToCanvas([0, 0, 2]), [32, 32]);
    close(view.canvasToWorld([224, 96]), [3, 1, 2]);
    assert.equal(view.probeAt([100, 100]).value, 10);
  });

  it('keeps the point under the pointer still while it zooms', async (t) => {
    const view = await openView(t, ctSeries(1), { rotation: 30, flipHorizontal: true });
    const under = view.canvasToWorld([60, 200]);
    view.run('zoom', { factor: 3, x: 60, y: 200 });
    close(view.canvasToWorld([60, 200]), under);
    assert.equal(view.summary.zoom, 3);
  });

  it('turns clockwise on the screen, mirrored or not', async (t) => {
    for (const flipHorizontal of [false, true]) {
      const view = await openView(t, ctSeries(1), { flipHorizontal });
      const topLeft = view.canvasToWorld([32, 32]);
      view.run('rotate', { degrees: 90 });
      close(view.worldToCanvas(topLeft), [224, 32]);
    }
  });

  it('stops scrolling at the ends of its series', async (t) => {
    const view = await openView(t, ctSeries(3));
    const slices = [9, -1, -9].map((by) => {
      view.run('scroll', { by });
      return view.slice;
    });
    assert.deepEqual(slices, [2, 1, 0]);
  });

  it("keeps the page's settings for a new source, and drops the user's", async (t) => {
    const view = await openView(t, ctSeries(3), { preset: 'lung' });
    view.run('set', { windowCenter: 5, windowWidth: 10, zoom: 2, slice: 2 });
    assert.equal(view.preset, '');
    await start(view, ctSeries(4));
    await view.loaded();
    assert.deepEqual([view.preset, view.summary.zoom, view.slice, view.sliceCount], ['lung', 1, 0, 4]);
  });

  it('resets window/level and camera to what the page kept, and stays on its slice', async (t) => {
    const view = await openView(t, ctSeries(3), { windowCenter: 7, windowWidth: 9 });
    view.run('set', { preset: 'bone', zoom: 2, slice: 2, invert: true });
    view.run('reset');
    assert.deepEqual(view.summary, { slice: 2, sliceCount: 3, windowCenter: 7, windowWidth: 9, zoom: 1 });
    assert.equal(view.settings.current.invert, undefined);
  });

  it('refuses a bad command whole', async (t) => {
    const view = await openView(t, ctSeries(3));
    for (const [name, options] of [['nothing'], ['zoom', { factor: 'x' }], ['set', { slice: 2, zoom: -1 }]])
      assert.throws(() => view.run(name, options), { code: 'invalid-command' });
    assert.deepEqual([view.slice, view.summary.zoom], [0, 1]);
  });

  it('reslices a volume, and probes its acquired values', async (t) => {
    const files = scan(ramp, { size: 8, heights: evenly(8, 2, -7) });
    const view = await openView(t, files, { kind: 'volume', orientation: 'coronal', point: [0, 3, 0] });
    assert.ok(Math.abs(view.canvasToWorld([128, 128])[1] - 3) < 1e-6);
    assert.equal((await view.probeWorld([1.2, 3, 4.9])).value, ramp(1, 3, 5));
  });
});

describe("a view's events", () => {
  it('say which settings were set, and come once for the changes of one task', async (t) => {
    const view = await openView(t, ctSeries(3));
    await new Promise(setImmediate);
    for (const list of Object.values(view.heard)) list.length = 0;
    view.run('scroll');
    view.run('scroll');
    view.run('invert');
    await new Promise(setImmediate);
    assert.deepEqual(view.heard['settings-change'], [['slice'], ['slice'], ['invert']]);
    assert.deepEqual([view.heard['view-change'].map(({ slice }) => slice), view.heard.update.length], [[2], 1]);
  });

  it('tell of a load once, after progress has reached 1', async (t) => {
    const view = await openView(t, ctSeries(3));
    view.run('scroll');
    await view.loaded();
    assert.deepEqual(view.heard.load, [{ series: '2.25.1', sliceCount: 3 }]);
    assert.deepEqual(view.heard.progress.at(-1), { loaded: 3, total: 3, fraction: 1 });
  });
});

describe('a feature', () => {
  const featureOf = (ran) => ({ commands: { note: (_, { what }) => ran.push(what) } });

  it('is fetched once, on first use, and its calls keep their order', async (t) => {
    const engine = new Engine();
    const ran = [];
    const load = t.mock.fn(async () => ({ feature: featureOf(ran) }));
    addLazyFeature(engine, { purpose: 'notes', commands: ['note'], load });
    const view = headlessView(t, { engine });
    assert.deepEqual([view.canRun('note'), load.mock.callCount()], [true, 0]);
    for (const what of [1, 2, 3]) view.run('note', { what });
    await view.code.loaded();
    view.run('note', { what: 4 });
    assert.deepEqual([ran, load.mock.callCount()], [[1, 2, 3, 4], 1]);
  });

  it('that cannot be fetched is a notice, until the user tries again', async (t) => {
    const engine = new Engine();
    const ran = [];
    let online = false;
    const load = async () => {
      if (!online) throw new TypeError('Failed to fetch dynamically imported module');
      return { feature: featureOf(ran) };
    };
    addLazyFeature(engine, { purpose: 'notes', commands: ['note'], load });
    const view = headlessView(t, { engine });
    view.run('note', { what: 1 });
    await view.code.loaded();
    assert.deepEqual([view.notices.map(({ code }) => code), ran], [['code-unavailable'], []]);
    online = true;
    view.run('retry');
    await until(() => ran.length > 0);
    assert.deepEqual([view.notices, ran], [[], [1]]);
  });

  it('of one engine is unknown to another', (t) => {
    const engine = new Engine();
    addFeature(engine, featureOf([]));
    assert.deepEqual([headlessView(t, { engine }).canRun('note'), headlessView(t).canRun('note')], [true, false]);
  });
});
