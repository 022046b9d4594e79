import { groupAlike } from '../base/lists.js';
import { largestOf } from '../base/typical.js';
import { areParallel, normalOf, offsetFrom, type Plane } from '../geometry/plane.js';
import { isSpatial, planeOf } from '../image/image-plane.js';
import type { OpenImage } from '../series/frame-of-reference.js';
import { positionsOf } from '../series/slice-positions.js';
import { coordinatesOf, boxAt } from './grid-coordinates.js';
import { gridOf, gridOfPositions, planeAt, type VoxelGrid } from './voxel-grid.js';

/** The series that is shown. */
export interface MaskTarget {
  /** One slice for each position. */
  grid: VoxelGrid;
  /** In any order, except that images without a position are the grid's slices, one for one. */
  images: OpenImage[];
}

/** The share of a slice's thickness by which rounding in files may move it. */
export const SAME_SLICE = 0.05;

export const thicknessAt = ({ reaches }: VoxelGrid, k: number): number => reaches[k][0] + reaches[k][1];

/** Whether the images say where they are in the patient. */
export const isPlaced = ({ images }: MaskTarget): boolean => images.every(({ metadata }) => isSpatial(metadata));

/** Whether not even the images' sides are known: they have no position, or are a NIfTI with no transform. */
export const isUnoriented = (target: MaskTarget): boolean =>
  !isPlaced(target) || target.images.some(({ metadata }) => metadata.sides === false && !metadata.sopInstanceUid);

/** The slice of a grid that a plane lies in, if there is one. */
export function sliceAt(grid: VoxelGrid, plane: Plane): number | undefined {
  const { boxes, place } = coordinatesOf(grid);
  const k = boxAt(boxes, place(plane.origin)[2]);
  if (k === undefined || !areParallel(planeAt(grid, k), plane)) return undefined;
  return Math.abs(offsetFrom(planeAt(grid, k), plane.origin)) <= SAME_SLICE * thicknessAt(grid, k) ? k : undefined;
}

/** For each slice of a grid, the first of the target's images that lies in it. */
export function imagesOn(grid: VoxelGrid, target: MaskTarget): (OpenImage | undefined)[] {
  if (!isPlaced(target)) return grid.positions.map((_, k) => target.images[k]);
  const found = new Array<OpenImage | undefined>(grid.positions.length).fill(undefined);
  for (const image of target.images) {
    const k = sliceAt(grid, planeOf(image.metadata));
    if (k !== undefined) found[k] ??= image;
  }
  return found;
}

/**
 * The target that some images make: the largest set of one size and direction, with a slice for each position.
 * `incomplete` says that slices of their series are missing.
 */
export function targetOf(all: OpenImage[], incomplete: boolean = false): MaskTarget {
  const placed = all.map((image) => ({ image, metadata: image.metadata, plane: planeOf(image.metadata) }));
  const sets = groupAlike(
    placed,
    (a, b) => isSpatial(a.metadata) === isSpatial(b.metadata) && areAlike(a.plane, b.plane),
  );
  const slices = largestOf(sets);
  const images = slices.map(({ image }) => image);
  const [{ plane, metadata }] = slices;
  if (!isSpatial(metadata)) return { grid: gridOf(images.map((_, k) => ({ ...plane, origin: [0, 0, k] }))), images };
  return { grid: gridOfPositions(positionsOf(slices, normalOf(plane), incomplete)), images };
}

/** Whether two planes differ only in their origins, to a twentieth of a pixel at their far corners. */
export function areAlike(a: Plane, b: Plane): boolean {
  const drift = (axis: 'right' | 'down', size: 'pixelWidth' | 'pixelHeight'): number =>
    Math.hypot(...a[axis].map((part, index) => part - (b[axis][index] * b[size]) / a[size]));
  return (
    a.columns === b.columns &&
    a.rows === b.rows &&
    a.columns * drift('right', 'pixelWidth') < 0.05 &&
    a.rows * drift('down', 'pixelHeight') < 0.05
  );
}
