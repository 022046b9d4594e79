import { dot, type Vec3 } from '../geometry/vector.js';
import { coordinatesOf, solveBetween } from './grid-coordinates.js';
import type { VoxelGrid } from './voxel-grid.js';

/** Where a plane passes through a grid's voxels. Ranges are not clipped to the grid, and are empty if they descend. */
export interface PlaneCut {
  /** The range of x over which it passes through a box that has no ends in x. */
  across(top: number, bottom: number, low: number, high: number): [number, number];
  /** The first and last voxel of a row that it passes through. */
  columns(j: number, k: number): [number, number];
}

/** `normal` is a unit vector. */
export function planeCut(grid: VoxelGrid, point: Vec3, normal: Vec3): PlaneCut {
  const coordinates = coordinatesOf(grid);
  const [x, y, z] = coordinates.place(point);
  const perX = grid.pixelWidth * dot(normal, grid.right);
  const perY = grid.pixelHeight * dot(normal, grid.down);
  const perZ = dot(normal, coordinates.normal);
  const across: PlaneCut['across'] = (top, bottom, low, high) => {
    const middle = perY * ((top + bottom) / 2 - y) + perZ * ((low + high) / 2 - z);
    const half = (Math.abs(perY) * (bottom - top) + Math.abs(perZ) * (high - low)) / 2;
    const [from, to] = solveBetween(middle, perX, -half, half);
    return [x + from, x + to];
  };
  return {
    across,
    columns(j, k) {
      const box = coordinates.boxes[k];
      const [from, to] = across(box.y + j, box.y + j + 1, box.low, box.high);
      return [Math.floor(from - box.x), Math.floor(to - box.x)];
    },
  };
}

/** Visits the rows that may have a voxel within `margin` mm of the box around some points. */
export function forEachRowNear(
  grid: VoxelGrid,
  points: Vec3[],
  margin: number,
  visit: (j: number, k: number) => void,
): void {
  const { boxes, place } = coordinatesOf(grid);
  let top = Infinity;
  let bottom = -Infinity;
  let low = Infinity;
  let high = -Infinity;
  for (const [, y, z] of points.map(place)) {
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
    low = Math.min(low, z);
    high = Math.max(high, z);
  }
  boxes.forEach((box, k) => {
    if (box.high < low - margin - voxelSize(grid, k) || box.low > high + margin + voxelSize(grid, k)) return;
    const rows = (margin + voxelSize(grid, k)) / grid.pixelHeight;
    const last = Math.min(grid.rows - 1, bottom - box.y + rows);
    for (let j = Math.max(0, Math.floor(top - box.y - rows)); j <= last; j++) visit(j, k);
  });
}

/** No part of a voxel is further than this many mm from its centre. */
const voxelSize = (grid: VoxelGrid, k: number): number =>
  grid.pixelWidth + grid.pixelHeight + Math.max(grid.reaches[k][0], grid.reaches[k][1]);
