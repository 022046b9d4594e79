// Fills the empty slices between the painted slices of a segment.

import { ifQuick, LongWork, type Steps, type WorkOptions } from '../../base/long-work.js';
import { dot } from '../../geometry/vector.js';
import { extentOf } from '../../labelmap/extent.js';
import { coordinatesOf } from '../../labelmap/grid-coordinates.js';
import { interpolateSlices, type Axis } from '../../labelmap/interpolate.js';
import { subtractInSteps } from '../../labelmap/mask-sets.js';
import type { Mask } from '../../labelmap/segment.js';
import type { View } from '../../viewport/view.js';
import { sayBlocked } from './hints.js';
import { masksOf, type HeldSegment, type MaskStore } from './mask-store.js';
import { paintedInSteps, type Painted } from './paint.js';
import { checkOpen, refuse } from './segment-edits.js';

/** Across the slices of the plane that the segment was last painted in, or else the acquired ones. */
function* voxelsBetween({ grid, mask, normal: painted }: HeldSegment): Steps<Mask> {
  const { normal } = coordinatesOf(grid);
  const alignments = [grid.right, grid.down, normal].map((axis) => Math.abs(dot(axis, painted ?? normal)));
  const filled = yield* interpolateSlices(grid, mask, alignments.indexOf(Math.max(...alignments)) as Axis);
  return yield* subtractInSteps(filled, mask);
}

/** What the store's segments become. They may be edited during any step, and the result is for the last state. */
function* filling(store: MaskStore, segment: HeldSegment): Steps<Painted> {
  const mask = yield* voxelsBetween(segment);
  for (;;) {
    const { items } = store.list;
    const present = store.list.get(segment.id);
    if (present?.mask !== segment.mask)
      refuse(`The segment "${segment.label}" has changed meanwhile, so its gaps were not filled. Try again.`);
    const dab = { grid: segment.grid, mask, erase: false, overlap: store.brush.overlap };
    const result = yield* paintedInSteps(present, items, dab);
    // Listeners will ask for the counts, which are then known.
    for (const each of result.changed) for (let k = 0; k < each.mask.planes; k++) if (extentOf(each.mask, k)) yield;
    if (store.list.items === items) return result;
  }
}

/** Resolves to whether there was a gap. A small job is done before this returns. */
export function fillGaps(view: View, segment: HeldSegment, options: WorkOptions = {}): Promise<boolean> {
  checkOpen(segment);
  options.signal?.throwIfAborted();
  const store = masksOf(view);
  function* steps(): Steps<boolean> {
    const { changed, blockedBy } = yield* filling(store, segment);
    options.signal?.throwIfAborted();
    store.list.edit(changed);
    if (changed.length > 0) store.activate(segment.id);
    sayBlocked(view, blockedBy);
    options.onProgress?.(1);
    return changed.length + blockedBy.length > 0;
  }
  const job = steps();
  const quick = ifQuick(job);
  if (quick) return Promise.resolve(quick.value);
  const filled = new LongWork(options).run(job, 1);
  store.work = Promise.allSettled([store.work, filled]);
  return filled;
}
