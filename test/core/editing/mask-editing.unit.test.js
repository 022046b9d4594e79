import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import { hintIn } from '../../../core/editing/segmentation/hints.js';
import { MaskEditor } from '../../../core/editing/segmentation/mask-editor.js';
import { DEFAULT_STYLE } from '../../../core/editing/segmentation/mask-painter.js';
import { segmentationsIn } from '../../../core/editing/segmentation/segmentations.js';
import { centreOf } from '../../../core/labelmap/voxel-grid.js';
import { openView, start } from '../../support/headless.js';
import { flatSeries } from '../../support/patients.js';
import { evenly, ramp } from '../../support/phantom.js';

const CT = flatSeries(1, 1, ramp);

const CENTRES = evenly(9, 2, -8).flatMap((z) =>
  evenly(64, 1, -31.5).flatMap((y) => evenly(64, 1, -31.5).map((x) => [x, y, z])),
);

const where = (passes) =>
  CENTRES.filter((centre) => passes(...centre))
    .map(String)
    .sort();

const disc = (x0, radius) => (x, y, z) => z === 0 && Math.hypot(x - x0, y) <= radius;
const [LEFT, RIGHT] = [disc(0, 5), disc(4, 5)];
const but =
  (one, other) =>
  (...centre) =>
    one(...centre) && !other(...centre);

/** A view of the CT at z = 0, with an editor. It has no layer, since a layer draws in a page. */
async function painting(t, options) {
  const view = await openView(t, CT, { slice: 4, ...options });
  view.layers.attach = () => undefined;
  await view.registries.commands.load('add-segment');
  view.setConnected(true);
  t.after(() => view.setConnected(false));
  const segmentations = segmentationsIn(ensureScope(view));
  segmentations.setPresent({ view, style: DEFAULT_STYLE, hidden: false, readOnly: false }, true);
  const { store } = segmentations;
  const editor = new MaskEditor(view, (referenceVolume) => segmentations.paintedIn(view, referenceVolume));
  /** Presses at the first of some points in millimetres, and moves through the rest. */
  const press = (tool, ...points) => {
    const [first, ...rest] = points.map(([x, y]) => view.worldToCanvas([x, y, 0]));
    const gesture = editor.grab(first, tool);
    for (const to of rest) gesture.move({ to });
    return gesture;
  };
  const use = async (tool, ...points) => {
    press(tool, ...points).end(false);
    await store.work;
  };
  const voxels = (segments = store.list.items) =>
    segments.map(({ mask, grid }) => {
      const centres = [];
      mask.forEachRun(({ first, last, j, k }) => {
        for (let i = first; i <= last; i++) centres.push(String(centreOf(grid, [i, j, k])));
      });
      return centres.sort();
    });
  /** Paints LEFT, changes that segment, and paints RIGHT in a second one. */
  const paintTwo = async (changes) => {
    await use('brush', [0, 0]);
    view.run('update-segment', { index: 1, ...changes });
    view.run('add-segment');
    await use('brush', [4, 0]);
  };
  return { view, store, editor, press, use, voxels, paintTwo };
}

describe('a stroke', () => {
  it('paints every voxel that the brush passes, as one step', async (t) => {
    const { view, store, use, voxels } = await painting(t);
    view.run('set-brush', { size: 4 });
    await use('brush', [-20, 0], [0, 0], [20, 0]);
    const bar = where((x, y, z) => z === 0 && Math.hypot(Math.max(0, Math.abs(x) - 20), y) <= 2);
    assert.deepEqual([voxels(), store.isModified()], [[bar], true]);
    view.run('undo');
    assert.deepEqual([voxels(), store.isModified()], [[], false]);
    view.run('redo');
    assert.deepEqual(voxels(), [bar]);
  });

  it('reaches other slices as a sphere', async (t) => {
    const { view, use, voxels } = await painting(t);
    view.run('set-brush', { size: 11, shape: 'sphere' });
    await use('brush', [0, 0]);
    assert.deepEqual(voxels(), [where((x, y, z) => Math.hypot(x, y, z) <= 5.5)]);
  });

  it('is a draft until it ends, and leaves nothing if it is cancelled', async (t) => {
    const { store, press, voxels } = await painting(t);
    const gesture = press('brush', [0, 0]);
    assert.deepEqual([voxels(store.drawn), voxels()], [[where(LEFT)], []]);
    gesture.end(true);
    assert.deepEqual([store.drawn, store.scope.history.canUndo], [[], false]);
  });

  it('keeps what it has painted when the slice changes, and paints no more', async (t) => {
    const { view, store, press, voxels } = await painting(t);
    const gesture = press('brush', [0, 0]);
    view.run('scroll', { by: 1 });
    await view.loaded();
    gesture.move({ to: [10, 10] });
    gesture.end(false);
    await store.work;
    assert.deepEqual(voxels(), [where(LEFT)]);
  });

  it('erases from the active segment only', async (t) => {
    const { view, use, voxels, paintTwo } = await painting(t);
    await paintTwo();
    view.run('set-brush', { size: 40 });
    await use('eraser', [0, 0]);
    assert.deepEqual(voxels(), [where(but(LEFT, RIGHT)), []]);
  });

  it('cannot be undone while another patient is shown', async (t) => {
    const { view, use, voxels } = await painting(t);
    await use('brush', [0, 0]);
    await start(view, flatSeries(2, 1, 70));
    await view.loaded();
    view.run('undo');
    assert.deepEqual(voxels(), [where(LEFT)]);
  });
});

describe('painting over another segment', () => {
  it('takes its voxels, and one undo gives them back', async (t) => {
    const { view, voxels, paintTwo } = await painting(t);
    await paintTwo();
    assert.deepEqual(voxels(), [where(but(LEFT, RIGHT)), where(RIGHT)]);
    view.run('undo');
    assert.deepEqual(voxels(), [where(LEFT), []]);
  });

  it('shares them if segments may overlap', async (t) => {
    const { view, voxels, paintTwo } = await painting(t);
    view.run('set-brush', { overlap: true });
    await paintTwo();
    assert.deepEqual(voxels(), [where(LEFT), where(RIGHT)]);
  });

  it('leaves a hidden segment as it is', async (t) => {
    const { voxels, paintTwo } = await painting(t);
    await paintTwo({ visible: false });
    assert.deepEqual(voxels(), [where(LEFT), where(RIGHT)]);
  });

  it('stays out of a locked segment, and says so', async (t) => {
    const { view, voxels, paintTwo } = await painting(t);
    await paintTwo({ locked: true });
    assert.deepEqual(voxels(), [where(LEFT), where(but(RIGHT, LEFT))]);
    assert.equal(hintIn(view).replace(/[\u2066-\u2069]/g, ''), '“Segment 1” is locked, so its voxels were left out.');
  });
});

describe('a locked segment', () => {
  for (const tool of ['brush', 'eraser', 'threshold-brush', 'fill', 'grow']) {
    it(`is not changed by the ${tool} tool`, async (t) => {
      const { view, use, voxels } = await painting(t);
      await use('brush', [0, 0]);
      view.run('update-segment', { index: 1, locked: true });
      await use(tool, [6, 0]);
      assert.deepEqual(voxels(), [where(LEFT)]);
      assert.match(hintIn(view), /is locked\.$/);
    });
  }
});

describe('the fill tool', () => {
  it('fills an enclosed area, and refuses an open one', async (t) => {
    const { view, use, voxels } = await painting(t);
    view.run('set-brush', { size: 20 });
    await use('brush', [0, 0]);
    view.run('set-brush', { size: 10 });
    await use('eraser', [0, 0]);
    await use('fill', [20, 20]);
    assert.deepEqual(voxels(), [where(but(disc(0, 10), LEFT))]);
    assert.match(hintIn(view), /not enclosed/);
    await use('fill', [0.5, 0.5]);
    assert.deepEqual([voxels(), hintIn(view)], [[where(disc(0, 10))], '']);
  });
});

describe('thresholds', () => {
  const between = (low, high) => (x, y, z) => ramp(x, y, z) >= low && ramp(x, y, z) <= high;

  it('keep the brush to a range of values', async (t) => {
    const { view, use, voxels } = await painting(t);
    view.run('set-brush', { threshold: [129, 131] });
    await use('threshold-brush', [0, 0]);
    assert.deepEqual(voxels(), [where((...centre) => LEFT(...centre) && between(129, 131)(...centre))]);
  });

  it('keep it near the value at its start, without a range', async (t) => {
    const { view, use, voxels } = await painting(t);
    view.run('set-brush', { tolerance: 1 });
    await use('threshold-brush', [0.5, 0.5]);
    const reached = (x, y, z) => z === 0 && Math.hypot(x - 0.5, y - 0.5) <= 5;
    assert.deepEqual(voxels(), [where((...centre) => reached(...centre) && between(128, 130)(...centre))]);
  });

  it('bound a region that grows through the slices', async (t) => {
    const { view, use, voxels } = await painting(t);
    view.run('set-brush', { threshold: [125, 133] });
    await use('grow', [0.5, 0.5]);
    assert.deepEqual(voxels(), [where(between(125, 133))]);
  });
});
