import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Engine } from '../../core/engine/engine.js';
import { openView } from '../support/headless.js';
import { evenly, ramp, scan } from '../support/phantom.js';

const series = (heights, attributes) => scan(ramp, { size: 8, heights, each: () => ({ ...attributes }) });

const THIN = series(evenly(21, 2, 0));
const THICK = series(evenly(9, 5, 0), { SeriesInstanceUID: '2.25.2' });

/** Each of `members` is the files and the options of a view. All are on one engine, and by default in one group. */
async function linked(t, ...members) {
  const engine = new Engine();
  const views = [];
  for (const [files, options] of members) views.push(await openView(t, files, { engine, sync: 'a', ...options }));
  return views;
}

describe('linked views', () => {
  it('follow by position in one frame of reference, in both directions', async (t) => {
    const [thin, thick] = await linked(t, [THIN], [THICK]);
    thin.run('set', { slice: 7 });
    // 14 mm is nearest to 15, and the view that led does not move there.
    assert.deepEqual([thin.slice, thick.slice], [7, 3]);
    thick.run('set', { slice: 8 });
    assert.equal(thin.slice, 20);
  });

  it('follow by index across frames of reference', async (t) => {
    const [thin, other] = await linked(t, [THIN], [series(evenly(9, 5, 0), { FrameOfReferenceUID: '2.25.8' })]);
    const followed = [7, 15].map((slice) => {
      thin.run('set', { slice });
      return other.slice;
    });
    assert.deepEqual(followed, [7, 8]);
  });

  it('say when one does not cover the position of the other', async (t) => {
    const [thin, short] = await linked(t, [THIN], [series(evenly(3, 2, 0))]);
    thin.run('set', { slice: 20 });
    assert.deepEqual([short.slice, short.warnings.map(({ code }) => code), thin.warnings], [2, ['out-of-range'], []]);
    thin.run('set', { slice: 1 });
    assert.deepEqual([short.slice, short.warnings], [1, []]);
  });

  it('share the camera, but window/level only within a modality', async (t) => {
    const [ct, otherCt, mr] = await linked(t, [THIN], [THICK], [series(evenly(3, 2, 0), { Modality: 'MR' })]);
    ct.run('set', { windowCenter: 40, windowWidth: 400, zoom: 2 });
    assert.deepEqual(
      [otherCt, mr].map(({ summary }) => [summary.windowWidth, summary.zoom]),
      [
        [400, 2],
        [256, 2],
      ],
    );
  });

  it('do not pass a zoom or a slice to a plane across them', async (t) => {
    const [axial, coronal] = await linked(t, [THIN], [THIN, { kind: 'volume', orientation: 'coronal' }]);
    const { slice } = coronal;
    axial.run('set', { slice: 3, zoom: 2, windowCenter: 40, windowWidth: 400 });
    assert.deepEqual([coronal.slice, coronal.summary.zoom, coronal.summary.windowWidth], [slice, 1, 400]);
  });

  it('bring a late member into line, apart from what the page set on it', async (t) => {
    const [thin] = await linked(t, [THIN]);
    thin.run('set', { slice: 10, zoom: 2, preset: 'bone' });
    const late = await openView(t, THICK, { engine: thin.engine, sync: 'a', preset: 'lung' });
    assert.deepEqual([late.slice, late.summary.zoom, late.preset], [4, 2, 'lung']);
  });

  it('leave other groups alone, and a view that has left', async (t) => {
    const [leader, ...others] = await linked(t, [THIN], [THIN, { sync: 'b' }], [THIN, { sync: '' }], [THIN], [THIN]);
    others[2].link('');
    leader.run('set', { slice: 5 });
    assert.deepEqual(
      others.map(({ slice }) => slice),
      [0, 0, 0, 5],
    );
  });
});
