import type { Steps } from '../base/long-work.js';
import type { Vec2, Vec3 } from '../geometry/vector.js';
import { boundsOf } from './extent.js';
import { coordinatesOf } from './grid-coordinates.js';
import { unionInSteps } from './mask-sets.js';
import { morph } from './morph.js';
import { append } from './rows.js';
import { RunLengthMap, type VoxelBounds } from './run-length-map.js';
import type { Mask } from './segment.js';
import { emptyMask, type VoxelGrid } from './voxel-grid.js';

/** The grid's i, j or k. */
export type Axis = 0 | 1 | 2;

/** The axes along the rows and down the columns of a slice across each axis. */
const IN_SLICE: Vec2[] = [
  [1, 2],
  [0, 2],
  [0, 1],
];

/** Millimetres along each axis to the centre of each voxel. */
function placesOf(grid: VoxelGrid): number[][] {
  const evenly = (length: number, step: number): number[] => Array.from({ length }, (_, index) => index * step);
  const heights = coordinatesOf(grid).boxes.map(({ z }) => z);
  return [evenly(grid.columns, grid.pixelWidth), evenly(grid.rows, grid.pixelHeight), heights];
}

/** The slices across an axis that have voxels, in order. */
function drawnSlices(mask: Mask, axis: Axis): number[] {
  const drawn = new Uint8Array([mask.columns, mask.rows, mask.planes][axis]);
  mask.forEachRun(({ first, last, j, k }) => drawn.fill(1, [first, j, k][axis], [last, j, k][axis] + 1));
  return [...drawn.keys()].filter((index) => drawn[index]);
}

function sliceOf(mask: Mask, axis: Axis, index: number, { min, max }: VoxelBounds): Mask {
  if (axis === 2) {
    const plane = new RunLengthMap(mask.columns, mask.rows, 1, false);
    plane.setPlane(0, mask.planeRows(index));
    return plane;
  }
  const [across, down] = IN_SLICE[axis];
  const sides = [mask.columns, mask.rows, mask.planes];
  const slice = new RunLengthMap(sides[across], sides[down], 1, false);
  const voxel: Vec3 = [index, index, index];
  const valueAt = (x: number, y: number): boolean => {
    voxel[across] = x;
    voxel[down] = y;
    return mask.get(...voxel);
  };
  slice.fillFrom(valueAt, { min: [min[across], min[down], 0], max: [max[across], max[down], 0] });
  return slice;
}

/**
 * A mask with each stretch of empty slices between two drawn ones filled by shapes that turn the one into the other.
 * Drawn slices stay as they are. With nothing to fill it is the mask itself.
 */
export function* interpolateSlices(grid: VoxelGrid, mask: Mask, axis: Axis = 2): Steps<Mask> {
  const places = placesOf(grid);
  const [xs, ys] = IN_SLICE[axis].map((each) => places[each]);
  const drawn = drawnSlices(mask, axis);
  const bounds = boundsOf(mask);
  const rows = new Map<number, unknown[]>();
  const add = (first: number, last: number, j: number, k: number): void => {
    const key = k * grid.rows + j;
    append(rows.get(key) ?? rows.set(key, []).get(key)!, first, last, true);
  };

  for (const [at, to] of drawn.slice(1).entries()) {
    const from = drawn[at];
    if (to === from + 1) continue;
    const one = sliceOf(mask, axis, from, bounds!);
    yield;
    const other = sliceOf(mask, axis, to, bounds!);
    yield;
    const shapeAt = yield* morph(one, other, xs, ys);
    const start = places[axis][from];
    const end = places[axis][to];
    for (let index = from + 1; index < to; index++) {
      const shape = yield* shapeAt((places[axis][index] - start) / (end - start));
      shape.forEachRun(({ first, last, j }) => {
        if (axis === 2) add(first, last, j, index);
        else if (axis === 1) add(first, last, index, j);
        else for (let row = first; row <= last; row++) add(index, index, row, j);
      });
      yield (index - drawn[0]) / (drawn.at(-1)! - drawn[0]);
    }
  }

  const added = emptyMask(grid);
  let count = 0;
  for (const [key, row] of rows) {
    added.setRow(key % grid.rows, Math.floor(key / grid.rows), row);
    if (++count % grid.rows === 0) yield;
  }
  return yield* unionInSteps(mask, added);
}
