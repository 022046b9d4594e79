// Fills the empty slices between the painted slices of a segment.

import { ifQuick, LongWork, type Steps, type WorkOptions } from '../../base/long-work.js';
import { dot } from '../../geometry/vector.js';
import { coordinatesOf } from '../../labelmap/grid-coordinates.js';
import { interpolateSlices, type Axis } from '../../labelmap/interpolate.js';
import { subtract } from '../../labelmap/mask-sets.js';
import type { Mask } from '../../labelmap/segment.js';
import type { View } from '../../viewport/view.js';
import { sayBlocked } from './hints.js';
import { masksOf, type HeldSegment } from './mask-store.js';
import { checkOpen, refuse } from './segment-edits.js';
import { commit } from './stroke.js';

/** Across the slices of the plane that the segment was last painted in, or else the acquired ones. */
function* voxelsBetween({ grid, mask, normal: painted }: HeldSegment): Steps<Mask> {
  const { normal } = coordinatesOf(grid);
  const alignments = [grid.right, grid.down, normal].map((axis) => Math.abs(dot(axis, painted ?? normal)));
  const filled = yield* interpolateSlices(grid, mask, alignments.indexOf(Math.max(...alignments)) as Axis);
  yield 1;
  const added = subtract(filled, mask);
  yield 1;
  return added;
}

/** Resolves to whether there was a gap. A small job is done before this returns. */
export function fillGaps(view: View, segment: HeldSegment, options: WorkOptions = {}): Promise<boolean> {
  checkOpen(segment);
  options.signal?.throwIfAborted();
  const store = masksOf(view);
  const work = new LongWork(options);
  const apply = (mask: Mask): boolean => {
    if (store.list.get(segment.id)?.mask !== segment.mask)
      refuse(`The segment "${segment.label}" has changed meanwhile, so its gaps were not filled. Try again.`);
    work.finish();
    const dab = { grid: segment.grid, mask, erase: false, overlap: store.brush.overlap };
    const { changed, blockedBy } = commit(store, segment, false, dab);
    sayBlocked(view, blockedBy);
    return changed.length + blockedBy.length > 0;
  };
  const steps = voxelsBetween(segment);
  const quick = ifQuick(steps);
  if (quick) return Promise.resolve(apply(quick.value));
  const filled = work.run(steps, 1).then(apply);
  store.work = Promise.allSettled([store.work, filled]);
  return filled;
}
