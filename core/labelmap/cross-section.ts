import type { Plane } from '../geometry/plane.js';
import { addScaled, scale, type Vec3 } from '../geometry/vector.js';
import { extentOf } from './extent.js';
import { coordinatesOf, boxAt, boxFrom, solveBetween, type SliceBox } from './grid-coordinates.js';
import { append, firstOf, lastOf, runFrom, type Row, type Rows } from './rows.js';
import { RunLengthMap } from './run-length-map.js';
import type { Mask } from './segment.js';
import type { VoxelGrid } from './voxel-grid.js';

/** The box around a mask in the coordinates of its grid: the lowest and highest x, y and z. */
function boundsOf(mask: Mask, boxes: SliceBox[]): { low: Vec3; high: Vec3 } {
  const low: Vec3 = [Infinity, Infinity, Infinity];
  const high: Vec3 = [-Infinity, -Infinity, -Infinity];
  boxes.forEach((box, k) => {
    const extent = extentOf(mask, k);
    if (!extent) return;
    low[0] = Math.min(low[0], box.x + extent.left);
    low[1] = Math.min(low[1], box.y + extent.top);
    low[2] = Math.min(low[2], box.low);
    high[0] = Math.max(high[0], box.x + extent.right + 1);
    high[1] = Math.max(high[1], box.y + extent.bottom + 1);
    high[2] = box.high;
  });
  return { low, high };
}

/** The last whole i at which `start + i * step` has not yet left the range from `low` up to `high`. */
function lastWithin(start: number, step: number, low: number, high: number): number {
  return step > 0 ? Math.ceil((high - start) / step) - 1 : step < 0 ? Math.floor((low - start) / step) : Infinity;
}

/** The runs that a line of pixels meets, from `from` to `to`. It takes each stretch in one row of the mask at once. */
function runsAlong(mask: Mask, boxes: SliceBox[], [x, y, z]: Vec3, [dx, dy, dz]: Vec3, from: number, to: number): Row {
  const result: unknown[] = [];
  let k = Math.min(boxes.length - 1, boxFrom(boxes, z + from * dz));
  for (let i = from, end: number; i <= to; i = end + 1) {
    const height = z + i * dz;
    while (k < boxes.length - 1 && height >= boxes[k].high) k++;
    while (k > 0 && height < boxes[k - 1].high) k--;
    const box = boxes[k];
    end = i;
    if (height < box.low || height >= box.high) continue;
    const j = Math.floor(y - box.y + i * dy);
    // Where each step changes the row or the slice, there is no stretch to look for.
    if (dy < 0.9 && dy > -0.9 && height + dz < box.high && height + dz >= box.low) {
      end = Math.max(i, Math.min(to, lastWithin(z, dz, box.low, box.high), lastWithin(y - box.y, dy, j, j + 1)));
    }
    const row = mask.rowAt(j, k);
    if (row.length === 0) continue;
    const start = x - box.x;
    const column = Math.floor(start + i * dx);
    let at = runFrom(row, column);
    const inside = at < row.length && firstOf(row, at) <= column;
    if (end === i || column === Math.floor(start + end * dx)) {
      if (inside) append(result, i, end, true);
      continue;
    }
    if (dx < 0 && !inside) at -= 3;
    for (; at >= 0 && at < row.length; at += dx > 0 ? 3 : -3) {
      const left = firstOf(row, at);
      const right = lastOf(row, at) + 1;
      const first = Math.max(i, lastWithin(start, dx, right, left) + 1);
      if (first > end) break;
      append(result, first, Math.min(end, lastWithin(start, dx, left, right)), true);
    }
  }
  return result;
}

/** Prepares a mask for cutting by many planes. Each cut gives rows as `planeRows` does. */
export function cutterOf(mask: Mask, grid: VoxelGrid): (plane: Plane) => Rows | undefined {
  const { boxes, place, step } = coordinatesOf(grid);
  let bounds: ReturnType<typeof boundsOf> | undefined;
  return (plane) => {
    const { columns, rows } = plane;
    const origin = place(plane.origin);
    const across = step(scale(plane.right, plane.pixelWidth));
    const down = step(scale(plane.down, plane.pixelHeight));

    const k = boxAt(boxes, origin[2]);
    const isOwn = (i: number, j: number): boolean => {
      const [x, y, z] = addScaled(addScaled(origin, across, i), down, j);
      if (k === undefined || boxAt(boxes, z) !== k) return false;
      return Math.floor(x - boxes[k].x) === i && Math.floor(y - boxes[k].y) === j;
    };
    if (k !== undefined && columns === grid.columns && rows === grid.rows) {
      if ([0, columns - 1].every((i) => isOwn(i, 0) && isOwn(i, rows - 1))) return mask.planeRows(k);
    }

    const { low, high } = (bounds ??= boundsOf(mask, boxes));
    const misses = (axis: number): boolean => {
      const wide = across[axis] * (columns - 1);
      const tall = down[axis] * (rows - 1);
      const least = origin[axis] + Math.min(0, wide) + Math.min(0, tall);
      return least > high[axis] || least + Math.abs(wide) + Math.abs(tall) < low[axis];
    };
    if ([0, 1, 2].some(misses)) return undefined;
    const section = new RunLengthMap(columns, rows, 1, false);
    for (let j = 0; j < rows; j++) {
      const start = addScaled(origin, down, j);
      let from = 0;
      let to = columns - 1;
      for (let axis = 0; axis < 3; axis++) {
        const [enters, leaves] = solveBetween(start[axis], across[axis], low[axis], high[axis]);
        from = Math.max(from, Math.floor(enters));
        to = Math.min(to, Math.ceil(leaves));
      }
      if (from <= to) section.setRow(j, 0, runsAlong(mask, boxes, start, across, from, to));
    }
    return section.planeRows(0);
  };
}

/** The mask on a plane: each pixel takes the voxel that holds its centre. A plane of the grid shares the mask's rows. */
export function crossSectionOf(mask: Mask, grid: VoxelGrid, plane: Plane): Mask {
  const section = new RunLengthMap(plane.columns, plane.rows, 1, false);
  section.setPlane(0, cutterOf(mask, grid)(plane));
  return section;
}
