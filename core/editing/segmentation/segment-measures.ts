import { resample } from '../../labelmap/resample.js';
import type { Mask } from '../../labelmap/segment.js';
import { maskStatistics, type MaskStatistics } from '../../labelmap/statistics.js';
import { centreOf, sameGrid, volumeMl, voxelAt, voxelCount } from '../../labelmap/voxel-grid.js';
import type { Scope } from '../scope.js';
import type { HeldSegment } from './mask-store.js';
import type { Ground } from './reference-volume.js';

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

export interface SegmentStatistics extends MaskStatistics {
  unit: string;
  /** Present if part of the segment lies where the series has no voxels. */
  partial?: true;
}

/** A lone slice has no known depth unless it states one, and images without a position or spacing have no known size. */
function hasVolume({ grid, ground }: HeldSegment): boolean {
  const { pixelSpacing, sliceThickness } = ground.slices[0].metadata;
  return ground.placed && Boolean(pixelSpacing) && (grid.positions.length > 1 || Boolean(sliceThickness));
}

export function toSegmentInfo(segment: HeldSegment, scope: Scope): SegmentInfo {
  const { index, label, color, visible, locked, grid, mask, ground } = segment;
  const volume = hasVolume(segment) ? volumeMl(grid, mask) * (scope.calibrations[ground.space] ?? 1) ** 3 : null;
  return { index, label, color, visible, locked, voxelCount: voxelCount(mask), volumeMl: volume };
}

function sticksOut({ grid, mask }: HeldSegment, { target }: Ground): boolean {
  let out = false;
  if (!sameGrid(grid, target.grid))
    mask.forEachRun(
      ({ first, last, j, k }) =>
        void (out ||= [first, last].some((i) => !voxelAt(target.grid, centreOf(grid, [i, j, k])))),
    );
  return out;
}

const known = new WeakMap<Mask, WeakMap<Ground, Promise<SegmentStatistics>>>();

/** Of the ground's voxels whose centres are in the segment. Rejects if one of their slices cannot be read. */
export function statisticsOf(segment: HeldSegment, ground: Ground): Promise<SegmentStatistics> {
  const { mask, grid } = segment;
  const byGround = known.get(mask) ?? known.set(mask, new WeakMap()).get(mask)!;
  const compute = async (): Promise<SegmentStatistics> => {
    const statistics = await maskStatistics(resample(mask, grid, ground.target.grid), ground.values);
    return { ...statistics, unit: ground.unit, ...(sticksOut(segment, ground) && { partial: true }) };
  };
  if (!byGround.has(ground)) byGround.set(ground, compute());
  const result = byGround.get(ground)!;
  // The slice may be there after a retry.
  result.catch(() => byGround.delete(ground));
  return result;
}
