import { normalOf, pixelToWorld, samePositionWithin, type Plane } from '../geometry/plane.js';
import { addScaled, clamp, cross, distance, scale, type Vec3 } from '../geometry/vector.js';
import { positionsOf, type PlacedSlice, type StackPosition } from '../series/slice-positions.js';
import { extentOf } from './extent.js';
import { coordinatesOf, boxAt } from './grid-coordinates.js';
import { RunLengthMap } from './run-length-map.js';
import type { Mask } from './segment.js';

/** Voxels in patient space: i along a row, j down a column and k through the slices, which may be tilted and uneven. */
export interface VoxelGrid extends Omit<Plane, 'origin'> {
  /** The centre of each slice's top-left voxel, in ascending order along `normalOf`. */
  positions: Vec3[];
  /** Millimetres that each slice reaches along the normal: before its position, and after it. */
  reaches: [before: number, after: number][];
}

/** The grid with one slice for each position of a stack. */
export function gridOfPositions(stack: StackPosition<PlacedSlice>[]): VoxelGrid {
  const { columns, rows, right, down, pixelWidth, pixelHeight } = stack[0].slices[0].plane;
  const positions = stack.map(({ slices }) => slices[0].plane.origin);
  const reaches = stack.map(({ before, after }): [number, number] => [before, after]);
  return { columns, rows, right, down, pixelWidth, pixelHeight, positions, reaches };
}

/** The grid with a slice for each of some parallel planes of one size, which ascend along their normal. */
export function gridOf(planes: Plane[], sliceThickness?: number): VoxelGrid {
  const slices = planes.map((plane) => ({ plane, metadata: { sliceThickness } }));
  // Planes at one position share its reach: the first has the part before it, and the last has the part after it.
  const stack = positionsOf(slices, normalOf(planes[0]), false).flatMap((position) =>
    position.slices.map((slice, index, { length }) => ({
      ...position,
      slices: [slice],
      before: index === 0 ? position.before : 0,
      after: index === length - 1 ? position.after : 0,
    })),
  );
  return gridOfPositions(stack);
}

export function planeAt(
  { columns, rows, right, down, pixelWidth, pixelHeight, positions }: VoxelGrid,
  k: number,
): Plane {
  return { columns, rows, right, down, pixelWidth, pixelHeight, origin: positions[k] };
}

/** The centre of a voxel in patient space. */
export const centreOf = (grid: VoxelGrid, [i, j, k]: Vec3): Vec3 => pixelToWorld(planeAt(grid, k), [i, j]);

/** The i, j and k of the voxel that holds a point, or undefined outside the grid. */
export function voxelAt(grid: VoxelGrid, world: Vec3): Vec3 | undefined {
  const { boxes, place } = coordinatesOf(grid);
  const [x, y, z] = place(world);
  const k = boxAt(boxes, z);
  if (k === undefined) return undefined;
  const i = Math.floor(x - boxes[k].x);
  const j = Math.floor(y - boxes[k].y);
  return i >= 0 && i < grid.columns && j >= 0 && j < grid.rows ? [i, j, k] : undefined;
}

export const emptyMask = (grid: VoxelGrid): Mask =>
  new RunLengthMap(grid.columns, grid.rows, grid.positions.length, false);

/** Whether each i, j and k names the same voxel in both, but for rounding. */
export function sameGrid(a: VoxelGrid, b: VoxelGrid): boolean {
  if (a === b) return true;
  if (a.columns !== b.columns || a.rows !== b.rows || a.positions.length !== b.positions.length) return false;
  const tolerance = samePositionWithin(planeAt(a, 0));
  const meet = (voxel: Vec3): boolean => distance(centreOf(a, voxel), centreOf(b, voxel)) <= tolerance;
  const reachAlike = (k: number): boolean =>
    a.reaches[k].every((reach, side) => Math.abs(reach - b.reaches[k][side]) <= tolerance);
  return (
    meet([a.columns, 0, 0]) && meet([0, a.rows, 0]) && a.positions.every((_, k) => meet([0, 0, k]) && reachAlike(k))
  );
}

export function voxelCount(mask: Mask): number {
  let count = 0;
  for (let k = 0; k < mask.planes; k++) count += extentOf(mask, k)?.count ?? 0;
  return count;
}

export function volumeMl(grid: VoxelGrid, mask: Mask): number {
  const pixelArea = grid.pixelWidth * grid.pixelHeight * Math.hypot(...cross(grid.right, grid.down));
  const depth = grid.reaches.reduce(
    (sum, [before, after], k) => sum + (before + after) * (extentOf(mask, k)?.count ?? 0),
    0,
  );
  return (pixelArea * depth) / 1000;
}

/** The centre of a voxel of the mask near its centre of mass, which itself may be outside. Undefined if it is empty. */
export function middleOf(grid: VoxelGrid, mask: Mask): Vec3 | undefined {
  let sum: Vec3 = [0, 0, 0];
  let mass = 0;
  mask.forEachRun(({ first, last, j, k }) => {
    const weight = (last - first + 1) * (grid.reaches[k][0] + grid.reaches[k][1]);
    sum = addScaled(sum, centreOf(grid, [(first + last) / 2, j, k]), weight);
    mass += weight;
  });
  if (mass === 0) return undefined;
  const centre = scale(sum, 1 / mass);
  const { boxes, place } = coordinatesOf(grid);
  const [x] = place(centre);
  let best = centre;
  let least = Infinity;
  mask.forEachRun(({ first, last, j, k }) => {
    const column = Math.floor(x - boxes[k].x);
    const away = distance(centre, centreOf(grid, [clamp(column, first, last), j, k]));
    if (away >= least) return;
    // Beside the run, its nearest voxel would be on the very edge of the segment.
    const i = column >= first && column <= last ? column : (first + last) >> 1;
    best = centreOf(grid, [i, j, k]);
    least = away;
  });
  return best;
}
