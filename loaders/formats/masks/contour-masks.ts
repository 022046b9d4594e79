import { worldToPixel, type Plane } from '../../../core/geometry/plane.js';
import { addScaled, cross, dot, normalize, scale, type Vec3 } from '../../../core/geometry/vector.js';
import { coordinatesOf, boxAt, boxFrom } from '../../../core/labelmap/grid-coordinates.js';
import { union } from '../../../core/labelmap/mask-sets.js';
import { fillRings, fillSlice } from '../../../core/labelmap/rasterize.js';
import { resample } from '../../../core/labelmap/resample.js';
import type { Mask } from '../../../core/labelmap/segment.js';
import { thicknessAt } from '../../../core/labelmap/target.js';
import { emptyMask, gridOf, planeAt, voxelAt, voxelCount, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import { rangeAlong, stacksOf, type ContourPlane, type ContourStack } from './contour-planes.js';
import { checkSliceCount, type Budget } from './limits.js';

/** The voxels of one ROI, and what happened on the way. */
export interface Filled {
  mask: Mask;
  /** Some of it is in the images; some is beyond them. */
  inside: boolean;
  outside: boolean;
  /** Its planes are not the slices, one for one. */
  approximate: boolean;
  /** The number of contours left out for being in no one plane. */
  crooked: number;
  /** The slice of each ring that the mask stands for. It means nothing if the rings were `sampled`. */
  slices: Map<Vec3[], number>;
  /** Its rings cross the slices, or each stands for several. */
  sampled: boolean;
  /** The slices whose rings reach past the images, or lie in several planes. */
  inexact: Set<number>;
}

/** Contours across the slices are first filled at this many pixels to a voxel, and at most this many a side. */
const FINENESS = 4;
const MAX_FINE_SIDE = 2048;

async function fillPlane(mask: Mask, grid: VoxelGrid, rings: Vec3[][], k: number, budget: Budget): Promise<void> {
  // Each row that an edge crosses is noted on the way, and a zigzag crosses very many.
  const rowOf = (point: Vec3): number => dot(point, grid.down) / grid.pixelHeight;
  const crossings = (ring: Vec3[]): number =>
    ring.reduce((sum, point, at) => sum + Math.min(grid.rows, Math.abs(rowOf(point) - rowOf(ring.at(at - 1)!))), 0);
  budget.spend(36 * rings.reduce((sum, ring) => sum + crossings(ring), 0));
  budget.spendOnPlane(grid.rows);
  mask.setPlane(k, fillSlice(grid, rings, k).planeRows(k));
  await budget.pause();
}

/**
 * Each slice takes the nearest plane of contours that lies in it. With `spread`, for contours drawn on other images,
 * a slice that has none takes the plane whose slab holds its centre.
 */
async function fillLevel(
  { normal, planes }: ContourStack,
  grid: VoxelGrid,
  spread: boolean,
  budget: Budget,
  result: Filled,
): Promise<void> {
  const { boxes, place } = coordinatesOf(grid);
  const base = dot(grid.positions[0], normal) - place(grid.positions[0])[2];
  const chosen = new Map<number, ContourPlane>();
  const away = ({ height }: ContourPlane, k: number): number => Math.abs(height - base - boxes[k].z);
  for (const plane of planes) {
    const k = boxAt(boxes, plane.height - base);
    if (k === undefined) result.outside = true;
    else {
      const rival = chosen.get(k);
      result.approximate ||= Boolean(rival);
      if (rival) result.inexact.add(k);
      for (const ring of plane.rings) result.slices.set(ring, k);
      if (!rival || away(plane, k) < away(rival, k)) chosen.set(k, plane);
    }
  }
  for (const plane of spread ? planes : []) {
    const low = plane.low - base;
    const high = plane.high - base;
    for (let k = boxFrom(boxes, low); k < boxes.length && boxes[k].z < high; k++) {
      if (chosen.has(k) || boxes[k].z <= low || high - low < 1.01 * thicknessAt(grid, k)) continue;
      chosen.set(k, plane);
      result.approximate = result.sampled = true;
      for (const ring of plane.rings) result.slices.set(ring, k);
    }
  }

  for (const [k, { rings }] of chosen) {
    const slice = planeAt(grid, k);
    for (const [x, y] of rings.flat().map((point) => worldToPixel(slice, point))) {
      // Up to a pixel beyond the outermost centres, a contour takes in no centre that the images lack.
      if (x > -1 && x < grid.columns && y > -1 && y < grid.rows) result.inside = true;
      else {
        result.outside = true;
        result.inexact.add(k);
      }
    }
    await fillPlane(result.mask, grid, rings, k, budget);
  }
}

/** Contours that cross the slices are filled on fine slices of their own, which the voxels' centres then sample. */
async function fillAcross({ normal, planes }: ContourStack, grid: VoxelGrid, budget: Budget): Promise<Mask> {
  if (planes.length === 1) return fillRings(grid, planes[0].rings, normal);
  checkSliceCount(planes.length);
  const down = normalize(cross(normal, Math.abs(dot(normal, grid.right)) < 0.7 ? grid.right : grid.down));
  const right = cross(down, normal);
  const points = planes.flatMap(({ rings }) => rings.flat());
  const [left, rightmost] = rangeAlong(points, right);
  const [top, bottom] = rangeAlong(points, down);
  const voxel = Math.min(grid.pixelWidth, grid.pixelHeight, thicknessAt(grid, 0) || Infinity);
  const pixel = Math.max(voxel / FINENESS, Math.max(rightmost - left, bottom - top) / MAX_FINE_SIDE);
  const [columns, rows] = [rightmost - left, bottom - top].map((length) => Math.ceil(length / pixel) + 1);
  const corner = addScaled(scale(right, left + pixel / 2), down, top + pixel / 2);
  const first: Plane = { columns, rows, right, down, pixelWidth: pixel, pixelHeight: pixel, origin: corner };
  const own: VoxelGrid = {
    ...gridOf([first]),
    positions: planes.map(({ height }) => addScaled(corner, normal, height)),
    reaches: planes.map(({ height, low, high }) => [height - low, high - height]),
  };
  const fine = emptyMask(own);
  for (const [k, { rings }] of planes.entries()) await fillPlane(fine, own, rings, k, budget);
  return resample(fine, own, grid);
}

/** The voxels whose centres are inside an ROI's closed contours, by the even-odd rule over those of each plane. */
export async function fillContours(rings: Vec3[][], grid: VoxelGrid, spread: boolean, budget: Budget): Promise<Filled> {
  const { normal } = coordinatesOf(grid);
  const { stacks, crooked } = stacksOf(rings, normal, Math.min(0.1, thicknessAt(grid, 0) / 4));
  const flags = { inside: false, outside: false, approximate: false, sampled: false };
  const result: Filled = { ...flags, mask: emptyMask(grid), crooked, slices: new Map(), inexact: new Set() };
  for (const stack of stacks) {
    if (stack.normal === normal) await fillLevel(stack, grid, spread, budget, result);
    else {
      result.mask = union(result.mask, await fillAcross(stack, grid, budget));
      result.approximate = result.sampled = true;
      for (const ring of stack.planes.flatMap((plane) => plane.rings)) result.slices.set(ring, 0);
      for (const point of stack.planes.flatMap((plane) => plane.rings.flat())) {
        result[voxelAt(grid, point) ? 'inside' : 'outside'] = true;
      }
    }
  }
  result.inside ||= voxelCount(result.mask) > 0;
  return result;
}
