import { eachOf, type Steps } from '../../../core/base/long-work.js';
import { addScaled, distance, scale, subtract } from '../../../core/geometry/vector.js';
import { coordinatesOf } from '../../../core/labelmap/grid-coordinates.js';
import { resampleInSteps } from '../../../core/labelmap/resample.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { isPlaced, thicknessAt } from '../../../core/labelmap/target.js';
import { emptyMask, gridOf, planeAt, sameGrid, voxelCount, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import { hasUids } from '../../dicom/new-instance.js';
import type { MaskFormat, MaskTarget } from './exchange.js';

/** NIfTI-1 counts voxels in 16 signed bits. */
const MAX_NIFTI_SIDE = 32767;

/** Such a file has one step from slice to slice, and refers to no images. */
export const isEvenFormat = (format: MaskFormat): boolean => format === 'nifti' || format === 'nrrd';

/** The frame of reference of the images, if they have a place in one. */
export const frameOfReferenceUidOf = (target: MaskTarget): string | undefined =>
  isPlaced(target) ? target.images[0]?.metadata.frameOfReferenceUid : undefined;

/** Whether the slices are equal steps apart, to a hundredth of a voxel. */
export function isEven(grid: VoxelGrid): boolean {
  const { positions, pixelWidth, pixelHeight } = grid;
  const step = scale(subtract(positions.at(-1)!, positions[0]), 1 / Math.max(1, positions.length - 1));
  const tolerance = Math.min(pixelWidth, pixelHeight, thicknessAt(grid, 0)) / 100;
  return positions.every((position, k) => distance(position, addScaled(positions[0], step, k)) <= tolerance);
}

/** Equal steps from the first slice to the last, about as short as the shortest. */
function evened(grid: VoxelGrid): VoxelGrid {
  const { boxes } = coordinatesOf(grid);
  const shortest = boxes.reduce((least, { z }, k) => (k ? Math.min(least, z - boxes[k - 1].z) : least), Infinity);
  const steps = Math.min(Math.round(boxes.at(-1)!.z / shortest), 16 * boxes.length, MAX_NIFTI_SIDE - 1);
  const first = planeAt(grid, 0);
  const whole = subtract(grid.positions.at(-1)!, grid.positions[0]);
  return gridOf(
    Array.from({ length: steps + 1 }, (_, k) => ({ ...first, origin: addScaled(first.origin, whole, k / steps) })),
  );
}

/** The grid that the segments with voxels share, where the format can have one of its own. Else the images'. */
export function sharedGrid(format: MaskFormat, segments: Segment[], target: MaskTarget): VoxelGrid {
  const [first, ...rest] = segments.filter(({ mask }) => voxelCount(mask) > 0).map(({ grid }) => grid);
  const mayDiffer = isEvenFormat(format) || (format === 'seg' && frameOfReferenceUidOf(target));
  return first && mayDiffer && rest.every((grid) => sameGrid(grid, first)) ? first : target.grid;
}

/** The segments on the one grid that a file of this format will have. */
export function onOneGrid(format: MaskFormat, segments: Segment[], target: MaskTarget): Steps<Segment[]> {
  const shared = sharedGrid(format, segments, target);
  return onGrid(segments, isEvenFormat(format) && !isEven(shared) ? evened(shared) : shared);
}

export const onGrid = (segments: Segment[], grid: VoxelGrid): Steps<Segment[]> =>
  eachOf(segments, function* (segment) {
    const mask =
      voxelCount(segment.mask) > 0 ? yield* resampleInSteps(segment.mask, segment.grid, grid) : emptyMask(grid);
    return { ...segment, grid, mask };
  });

/** Why no file of this format can be written, or undefined if one can. */
export function obstacleTo(format: MaskFormat, segments: Segment[], target: MaskTarget): string | undefined {
  if (!['seg', 'rtstruct', 'nifti', 'nrrd'].includes(format))
    return `Masks are exported as seg, rtstruct, nifti or nrrd, not ${format}.`;
  if (segments.length === 0) return 'There are no segments to export.';
  if (format === 'nrrd') return undefined;
  if (format === 'nifti') {
    const { columns, rows, positions } = sharedGrid(format, segments, target);
    const fits = Math.max(columns, rows, positions.length) <= MAX_NIFTI_SIDE;
    return fits ? undefined : `A NIfTI file can have at most ${MAX_NIFTI_SIDE} voxels a side. Export SEG instead.`;
  }
  if (target.images.length === 0 || !target.images.every(hasUids)) {
    return 'A DICOM file refers to its images by UID, and these have none. Export NIfTI instead.';
  }
  return format === 'rtstruct' && !frameOfReferenceUidOf(target)
    ? 'An RTSTRUCT needs images with a position in a frame of reference. Export SEG instead.'
    : undefined;
}
