import { DicomError } from '../../../core/base/problem.js';
import { coincides, resample } from '../../../core/labelmap/resample.js';
import { centreOf, voxelAt, voxelCount, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import { namesOf, type Found, type MaskReadContext } from './reading.js';

export const whollyOutside = (): DicomError =>
  new DicomError(
    'outside-images',
    'This mask lies wholly outside the images. Check that it was made for this series, and that all its slices are open.',
  );

/** The segments on the very grid given, if theirs has the same voxels and not one of them would be lost. */
export async function movedOnto(
  grid: VoxelGrid,
  segments: Found[],
  { budget }: MaskReadContext,
): Promise<Found[] | undefined> {
  if (!coincides(segments[0].grid, grid)) return undefined;
  const moved: Found[] = [];
  for (const segment of segments) {
    const mask = resample(segment.mask, segment.grid, grid);
    if (voxelCount(mask) !== voxelCount(segment.mask)) return undefined;
    moved.push({ ...segment, grid, mask });
    await budget.pause();
  }
  return moved;
}

/** Whether a segment has voxels inside a grid, and outside it. */
function overlapOf({ grid, mask }: Found, other: VoxelGrid): { inside: boolean; outside: boolean } {
  let inside = false;
  let outside = false;
  mask.forEachRow((runs, j, k) => {
    if (inside && outside) return;
    for (const i of [runs[0].first, runs.at(-1)!.last]) {
      if (voxelAt(other, centreOf(grid, [i, j, k]))) inside = true;
      else outside = true;
    }
  });
  // A row may pass through the grid with both of its ends outside.
  return { inside: inside || (outside && voxelCount(resample(mask, grid, other)) > 0), outside };
}

/** Refuses segments that all miss the images, and warns of any that stick out. */
export function checkOverlap(segments: Found[], reading: MaskReadContext): void {
  const grid = reading.target?.grid;
  if (!grid) return;
  const overlaps = segments.map((segment) =>
    segment.grid === grid ? { inside: voxelCount(segment.mask) > 0, outside: false } : overlapOf(segment, grid),
  );
  const sticking = segments.filter((_, at) => overlaps[at].outside);
  if (sticking.length === 0) return;
  if (!overlaps.some(({ inside }) => inside)) throw whollyOutside();
  reading.warn(
    'outside-images',
    `Some or all of ${namesOf(sticking)} is outside the images. Volumes count that part, but statistics cannot.`,
  );
}
