import type { ImageFile } from '../../../core/data/source.js';
import { normalOf } from '../../../core/geometry/plane.js';
import { dot } from '../../../core/geometry/vector.js';
import { planeOf } from '../../../core/image/image-plane.js';
import type { Mask } from '../../../core/labelmap/segment.js';
import { isPlaced, isUnoriented } from '../../../core/labelmap/target.js';
import { emptyMask, gridOf, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import { readNiftiHeader, type NiftiHeader } from '../nifti/header.js';
import { readNifti } from '../nifti/nifti.js';
import { otherFrame } from './belonging.js';
import { labelRuns } from './frame-runs.js';
import { checkSegmentCount, checkSize, checkSliceCount, invalid } from './limits.js';
import { checkOverlap, movedOnto } from './onto-target.js';
import type { Found, MaskReadContext } from './reading.js';

/** How far from whole a label may be: some programs store them as scaled integers. */
const ROUNDING = 0.01;

/** Finds out what a file's values are while it reads them as labels. */
class Values {
  fractions = false;
  highest = 0;

  constructor(private readonly header: NiftiHeader) {}

  readonly labelOf = (stored: number): number | undefined => {
    const value = stored * this.header.slope + this.header.intercept;
    if (value === 0 || Number.isNaN(value)) return undefined;
    // Rounding a fraction up to 1 is also what makes it count from a half.
    const label = Math.round(value);
    this.fractions ||= Math.abs(value - label) > ROUNDING;
    this.highest = Math.max(this.highest, label);
    if (value < -ROUNDING || label >= 2 ** 31 || (this.fractions && this.highest > 1)) {
      throw invalid('its values are neither whole labels from 0 nor fractions up to 1, so it may be an image');
    }
    return label || undefined;
  };
}

/** The grid of a file, and whether its slices are stored against the grid's order. */
function placeOf(
  header: NiftiHeader,
  { images }: ImageFile,
  reading: MaskReadContext,
): { grid: VoxelGrid; reversed: boolean } {
  const { target } = reading;
  const [columns, rows, slices] = header.size;
  if (target && !header.oriented) {
    const { grid } = target;
    if (isUnoriented(target) && grid.columns === columns && grid.rows === rows && grid.positions.length === slices) {
      return { grid, reversed: false };
    }
    throw otherFrame('it has neither a qform nor an sform');
  }
  if (target && !isPlaced(target)) throw otherFrame('it is placed in the patient, and the images are not');
  if (!header.oriented) reading.warn('invalid-metadata', images[0].warnings![0].message);
  const planes = images.slice(0, slices).map(planeOf);
  const reversed = dot(normalOf(planes[0]), header.steps[2]) < 0;
  return { grid: gridOf(reversed ? planes.reverse() : planes, images[0].sliceThickness), reversed };
}

/** A segment for each label, or for each volume of a file that has several. */
export async function readNiftiMask(bytes: Uint8Array, version: 1 | 2, reading: MaskReadContext): Promise<Found[]> {
  const { target, budget } = reading;
  const header = readNiftiHeader(bytes, version);
  const [columns, rows, slices, volumes] = header.size;
  checkSize(columns, rows, slices * volumes);
  checkSliceCount(slices);
  checkSegmentCount(volumes);
  const file = readNifti(bytes, version);
  if (file.images[0].kind !== 'grey') throw invalid('it is a colour picture');
  const { grid, reversed } = placeOf(header, file, reading);

  const values = new Values(header);
  const masks = new Map<number, Mask>();
  for (let frame = 0; frame < slices * volumes; frame++) {
    const { pixels } = await file.decode(frame, budget.signal);
    for (const [label, plane] of labelRuns(pixels, grid, values.labelOf, budget)) {
      if (volumes > 1 && label > 1) throw invalid('it has several volumes of labels. Save each as a file of its own');
      const index = volumes > 1 ? Math.floor(frame / slices) + 1 : label;
      if (!masks.has(index)) checkSegmentCount(masks.set(index, emptyMask(grid)).size);
      masks.get(index)!.setPlane(reversed ? slices - 1 - (frame % slices) : frame % slices, plane);
    }
    await budget.pause();
  }
  if (values.fractions) reading.warn('approximate-mask', 'This mask holds fractions. Voxels count from a half.');

  const own = [...masks]
    .sort(([a], [b]) => a - b)
    .map(([index, mask]): Found => ({ index, grid, mask, label: volumes > 1 ? `Volume ${index}` : undefined }));
  if (!target || own.length === 0) return own;
  const segments = (await movedOnto(target.grid, own, reading)) ?? own;
  checkOverlap(segments, reading);
  return segments;
}
