import type { Plane } from '../geometry/plane.js';
import { addScaled, scale, type Vec3 } from '../geometry/vector.js';
import { extentOf } from './extent.js';
import { latticeOf, slabAt, slabFrom, solveBetween, type SliceBox } from './lattice.js';
import { append, firstOf, lastOf, runFrom, type Row, type Rows } from './rows.js';
import { RunLengthMap } from './run-length-map.js';
import type { Mask } from './segment.js';
import type { VoxelGrid } from './voxel-grid.js';

/** The box around a mask in its lattice's coordinates: the lowest and highest x, y and z. */
function boxOf(mask: Mask, slabs: SliceBox[]): { low: Vec3; high: Vec3 } {
  const low: Vec3 = [Infinity, Infinity, Infinity];
  const high: Vec3 = [-Infinity, -Infinity, -Infinity];
  slabs.forEach((slab, k) => {
    const extent = extentOf(mask, k);
    if (!extent) return;
    low[0] = Math.min(low[0], slab.x + extent.left);
    low[1] = Math.min(low[1], slab.y + extent.top);
    low[2] = Math.min(low[2], slab.low);
    high[0] = Math.max(high[0], slab.x + extent.right + 1);
    high[1] = Math.max(high[1], slab.y + extent.bottom + 1);
    high[2] = slab.high;
  });
  return { low, high };
}

/** The last whole i at which `start + i * step` has not yet left the range from `low` up to `high`. */
function lastWithin(start: number, step: number, low: number, high: number): number {
  return step > 0 ? Math.ceil((high - start) / step) - 1 : step < 0 ? Math.floor((low - start) / step) : Infinity;
}

/** The runs that a line of pixels meets, from `from` to `to`. It takes each stretch in one row of the mask at once. */
function runsAlong(mask: Mask, slabs: SliceBox[], [x, y, z]: Vec3, [dx, dy, dz]: Vec3, from: number, to: number): Row {
  const result: unknown[] = [];
  let k = Math.min(slabs.length - 1, slabFrom(slabs, z + from * dz));
  for (let i = from, end: number; i <= to; i = end + 1) {
    const height = z + i * dz;
    while (k < slabs.length - 1 && height >= slabs[k].high) k++;
    while (k > 0 && height < slabs[k - 1].high) k--;
    const slab = slabs[k];
    end = i;
    if (height < slab.low || height >= slab.high) continue;
    const j = Math.floor(y - slab.y + i * dy);
    // Where each step changes the row or the slice, there is no stretch to look for.
    if (dy < 0.9 && dy > -0.9 && height + dz < slab.high && height + dz >= slab.low) {
      end = Math.max(i, Math.min(to, lastWithin(z, dz, slab.low, slab.high), lastWithin(y - slab.y, dy, j, j + 1)));
    }
    const row = mask.rowAt(j, k);
    if (row.length === 0) continue;
    const start = x - slab.x;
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
  const { slabs, place, step } = latticeOf(grid);
  let box: ReturnType<typeof boxOf> | undefined;
  return (plane) => {
    const { columns, rows } = plane;
    const origin = place(plane.origin);
    const across = step(scale(plane.right, plane.pixelWidth));
    const down = step(scale(plane.down, plane.pixelHeight));

    const k = slabAt(slabs, origin[2]);
    const isOwn = (i: number, j: number): boolean => {
      const [x, y, z] = addScaled(addScaled(origin, across, i), down, j);
      return slabAt(slabs, z) === k && Math.floor(x - slabs[k!].x) === i && Math.floor(y - slabs[k!].y) === j;
    };
    if (k !== undefined && columns === grid.columns && rows === grid.rows) {
      if ([0, columns - 1].every((i) => isOwn(i, 0) && isOwn(i, rows - 1))) return mask.planeRows(k);
    }

    const { low, high } = (box ??= boxOf(mask, slabs));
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
      if (from <= to) section.setRow(j, 0, runsAlong(mask, slabs, start, across, from, to));
    }
    return section.planeRows(0);
  };
}

/** A mask as it cuts a plane: each pixel has the voxel that holds its centre. One of the grid's own planes is shared. */
export function sectionOf(mask: Mask, grid: VoxelGrid, plane: Plane): Mask {
  const section = new RunLengthMap(plane.columns, plane.rows, 1, false);
  section.setPlane(0, cutterOf(mask, grid)(plane));
  return section;
}
