import { LongWork, type Steps, type WorkOptions } from '../../base/long-work.js';
import type { Statistics } from '../../image/running-statistics.js';
import { resampleInSteps } from '../../labelmap/resample.js';
import type { Mask } from '../../labelmap/segment.js';
import { maskStatistics } from '../../labelmap/statistics.js';
import { centreOf, sameGrid, volumeMl, voxelAt, voxelCount } from '../../labelmap/voxel-grid.js';
import type { Scope } from '../scope.js';
import type { HeldSegment } from './mask-store.js';
import type { ReferenceVolume } from './reference-volume.js';

/** A segment as a page sees it. It is a copy: changing it changes nothing. */
export interface SegmentInfo {
  /** The file's segment number or label value. */
  index: number;
  label: string;
  color: string;
  visible: boolean;
  locked: boolean;
  voxelCount: number;
  /** Null where the images do not say how large a voxel is. */
  volumeMl: number | null;
}

export interface SegmentStatistics extends Statistics {
  unit: string;
  /** Present if part of the segment lies where the series has no voxels. */
  partial?: true;
}

/** A lone slice has no known depth unless it states one, and images without a position or spacing have no known size. */
function hasVolume({ grid, referenceVolume }: HeldSegment): boolean {
  const { pixelSpacing, sliceThickness } = referenceVolume.slices[0].metadata;
  return referenceVolume.placed && Boolean(pixelSpacing) && (grid.positions.length > 1 || Boolean(sliceThickness));
}

export function toSegmentInfo(segment: HeldSegment, scope: Scope): SegmentInfo {
  const { index, label, color, visible, locked, grid, mask, referenceVolume } = segment;
  const volume = hasVolume(segment)
    ? volumeMl(grid, mask) * (scope.calibrationOf(referenceVolume.calibrationTarget) ?? 1) ** 3
    : null;
  return { index, label, color, visible, locked, voxelCount: voxelCount(mask), volumeMl: volume };
}

function* sticksOut({ grid, mask }: HeldSegment, { target }: ReferenceVolume): Steps<boolean> {
  let out = false;
  if (sameGrid(grid, target.grid)) return false;
  for (let slice = 0; slice < mask.planes && !out; slice++) {
    mask.forEachRun(({ first, last, j, k }) => {
      out ||= [first, last].some((i) => !voxelAt(target.grid, centreOf(grid, [i, j, k])));
    }, slice);
    yield;
  }
  return out;
}

const known = new WeakMap<Mask, WeakMap<ReferenceVolume, SegmentStatistics>>();

/** Of the reference volume's voxels whose centres are in the segment. Rejects if one of their slices cannot be read. */
export async function statisticsOf(
  segment: HeldSegment,
  referenceVolume: ReferenceVolume,
  options?: WorkOptions,
): Promise<SegmentStatistics> {
  const { mask, grid } = segment;
  const work = new LongWork(options);
  const byReferenceVolume = known.get(mask) ?? known.set(mask, new WeakMap()).get(mask)!;
  if (!byReferenceVolume.has(referenceVolume)) {
    const onImages = await work.run(resampleInSteps(mask, grid, referenceVolume.target.grid));
    const partial = await work.run(sticksOut(segment, referenceVolume));
    work.begin(1);
    const statistics = await maskStatistics(onImages, referenceVolume.values, work);
    byReferenceVolume.set(referenceVolume, { ...statistics, unit: referenceVolume.unit, ...(partial && { partial }) });
  }
  work.finish();
  return byReferenceVolume.get(referenceVolume)!;
}
