// Masks that have a label for each voxel: NIfTI, NRRD, MetaImage and typed arrays.

import type { ImageFile } from '../../../core/data/source.js';
import { normalOf, offsetFrom } from '../../../core/geometry/plane.js';
import { dot } from '../../../core/geometry/vector.js';
import { planeOf } from '../../../core/image/image-plane.js';
import type { Mask } from '../../../core/labelmap/segment.js';
import { isPlaced, isUnoriented } from '../../../core/labelmap/target.js';
import { emptyMask, gridOf, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import type { VolumeLayout } from '../volume-files/volume-file.js';
import { otherFrame } from './belonging.js';
import { labelRuns } from './frame-runs.js';
import { checkSegmentCount, checkSize, checkSliceCount, invalid } from './limits.js';
import { checkOverlap, movedOnto } from './onto-target.js';
import type { Description, Found, MaskReadContext } from './reading.js';

/** A segment that a file describes, and which of its voxels are the segment's. Without a `value`, all that are not 0. */
export interface DescribedLabel extends Description {
  volume: number;
  value?: number;
}

export interface LabelFile {
  size: VolumeLayout['size'];
  /** Called once the size has been checked. */
  open(): Pick<ImageFile, 'images' | 'decode'>;
  /** Why it has no place of its own. It then fits only images of its size that have none either. */
  unplaced?: string;
  /** It is on the very voxels of the images. */
  onTarget?: boolean;
  described?: DescribedLabel[];
}

/** How far from whole a label may be: some programs store them as scaled integers. */
const ROUNDING = 0.01;

/** Finds out what a file's values are while it reads them as labels. */
class Values {
  fractions = false;
  highest = 0;

  constructor(
    private readonly slope: number = 1,
    private readonly intercept: number = 0,
  ) {}

  readonly labelOf = (stored: number): number | undefined => {
    const value = stored * this.slope + this.intercept;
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
  { size, unplaced, onTarget }: LabelFile,
  images: ImageFile['images'],
  reading: MaskReadContext,
): { grid: VoxelGrid; reversed: boolean } {
  const { target } = reading;
  const [columns, rows, slices] = size;
  if (target && (unplaced || onTarget)) {
    const { grid } = target;
    const fits = grid.columns === columns && grid.rows === rows && grid.positions.length === slices;
    if (fits && (onTarget || isUnoriented(target))) return { grid, reversed: false };
    const sizes = `it is ${columns} × ${rows} × ${slices}, and the images are ${grid.columns} × ${grid.rows} × ${grid.positions.length}`;
    throw otherFrame(onTarget ? `it has no position, ${sizes}` : (unplaced ?? sizes));
  }
  if (target && !isPlaced(target)) throw otherFrame('it is placed in the patient, and the images are not');
  for (const { code, message } of images[0].warnings ?? []) reading.warn(code, message);
  const planes = images.slice(0, slices).map(planeOf);
  const reversed = offsetFrom(planes[0], planes[slices - 1].origin) < 0;
  if (reversed) planes.reverse();
  const normal = normalOf(planes[0]);
  if (planes.some((plane, k) => k > 0 && !(dot(plane.origin, normal) > dot(planes[k - 1].origin, normal))))
    throw invalid('its slices are not in order of position');
  return { grid: gridOf(planes, images[0].sliceThickness), reversed };
}

/** A segment for each that the file describes and for each other label, or else for each volume of a file that has several. */
export async function readLabels(labels: LabelFile, reading: MaskReadContext): Promise<Found[]> {
  const { target, budget } = reading;
  const { size, described } = labels;
  const [columns, rows, slices, volumes] = size;
  checkSize(columns, rows, slices * volumes);
  checkSliceCount(slices);
  checkSegmentCount(Math.max(volumes, described?.length ?? 0));
  const file = labels.open();
  const [{ kind, slope, intercept }] = file.images;
  if (kind !== 'grey') throw invalid('it is a colour picture');
  const { grid, reversed } = placeOf(labels, file.images, reading);

  const values = new Values(slope, intercept);
  const found = new Map<string, Found & { mask: Mask }>();
  for (const { volume, value, ...description } of described ?? [])
    found.set(`${volume} ${value}`, { ...description, grid, mask: emptyMask(grid) });
  const asOne = (stored: number): number | undefined => values.labelOf(stored) && 1;
  for (let frame = 0; frame < slices * volumes; frame++) {
    const volume = Math.floor(frame / slices);
    const isOne = found.has(`${volume} undefined`);
    const { pixels } = await file.decode(frame, budget.signal);
    for (const [value, plane] of labelRuns(pixels, grid, isOne ? asOne : values.labelOf, budget)) {
      const byVolume = volumes > 1 && !described;
      if (byVolume && value > 1) throw invalid('it has several volumes of labels. Save each as a file of its own');
      const key = `${volume} ${isOne ? undefined : value}`;
      const name = byVolume ? { index: volume + 1, label: `Volume ${volume + 1}` } : { index: value };
      const segment = found.get(key) ?? { ...name, grid, mask: emptyMask(grid) };
      checkSegmentCount(found.set(key, segment).size);
      segment.mask.setPlane(reversed ? slices - 1 - (frame % slices) : frame % slices, plane);
    }
    await budget.pause();
  }
  if (values.fractions) reading.warn('approximate-mask', 'This mask holds fractions. Voxels count from a half.');

  const all = [...found.values()];
  // Those of a file with layers keep the file's order, since their values repeat.
  const own = described && volumes > 1 ? all : all.sort((a, b) => a.index - b.index);
  if (!target || own.length === 0) return own;
  const segments = (await movedOnto(target.grid, own, reading)) ?? own;
  checkOverlap(segments, reading);
  return segments;
}
