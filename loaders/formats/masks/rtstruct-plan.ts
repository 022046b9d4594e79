import { eachOf, type Steps } from '../../../core/base/long-work.js';
import { sameSlice, sameVoxels } from '../../../core/labelmap/mask-sets.js';
import { resampleInSteps } from '../../../core/labelmap/resample.js';
import type { Mask, Segment } from '../../../core/labelmap/segment.js';
import { sameGrid } from '../../../core/labelmap/voxel-grid.js';
import type { MaskTarget } from './exchange.js';
import { roiOf, sourcesOf, StructureSet, type Roi } from './mask-sources.js';

/** An ROI of a new structure set: a segment, an ROI of an earlier set, or both. */
export type PlannedRoi = {
  number: number;
  /** Undefined if no contour changes. */
  retracing?: Retracing;
} & ({ segment?: Segment; set: StructureSet; roi: Roi } | { segment: Segment; set?: undefined; roi?: undefined });

export interface Retracing {
  /** On the target's grid. */
  mask: Mask;
  /** The slices that get new contours. */
  slices: Set<number>;
  /** The mask as it was read. Undefined if every contour that the mask stands for is replaced, not only those on `slices`. */
  original?: Mask;
}

export const isUntouched = (segment: Segment): boolean =>
  Boolean(roiOf(segment) && segment.asRead && sameVoxels(segment.mask, segment.asRead.mask));

function* retracingOf(segment: Segment, { grid }: MaskTarget): Steps<Retracing | undefined> {
  if (isUntouched(segment)) return undefined;
  const filling = roiOf(segment)?.filling;
  const mask = yield* resampleInSteps(segment.mask, segment.grid, grid);
  const whole = !filling || filling.sampled || !sameGrid(segment.grid, grid);
  const original = whole ? undefined : segment.asRead?.mask;
  const isNew = (k: number): boolean => !original || !sameSlice(mask, original, k);
  return { mask, slices: new Set([...grid.positions.keys()].filter(isNew)), original };
}

/**
 * The ROIs of the first set that the segments come from keep their order and their numbers. No other takes one of those
 * numbers, even a deleted ROI's, since a plan or a dose may refer to it.
 */
export function planRois(segments: Segment[], target: MaskTarget): Steps<PlannedRoi[]> {
  const sets = sourcesOf(segments, StructureSet);
  const byRoi = new Map(segments.map((segment) => [roiOf(segment), segment]));
  const kept = sets.flatMap((set) =>
    [...set.rois.values()].flatMap((roi): PlannedRoi[] =>
      byRoi.has(roi) || !roi.filling ? [{ number: roi.index, segment: byRoi.get(roi), set, roi }] : [],
    ),
  );
  const added = segments.flatMap((segment): PlannedRoi[] =>
    roiOf(segment) ? [] : [{ number: segment.index, segment }],
  );
  const all = [...kept, ...added];
  const taken = new Set(sets[0]?.rois.keys());
  let highest = Math.max(0, ...taken, ...all.map(({ number }) => number));
  return eachOf(all, function* (planned) {
    const { segment, set } = planned;
    const number = (set && set === sets[0]) || !taken.has(planned.number) ? planned.number : ++highest;
    taken.add(number);
    return { ...planned, number, retracing: segment && (yield* retracingOf(segment, target)) };
  });
}
