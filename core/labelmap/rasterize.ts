import { PARALLEL, worldToPixel } from '../geometry/plane.js';
import { containsTest } from '../geometry/polygons/polygon.js';
import { forEachSpan } from '../geometry/polygons/spans.js';
import { cross, dot, normalize, type Vec2, type Vec3 } from '../geometry/vector.js';
import { coordinatesOf, boxAt } from './grid-coordinates.js';
import { forEachRowNear, planeCut } from './plane-cut.js';
import { append } from './rows.js';
import type { Mask } from './segment.js';
import { centreOf, emptyMask, planeAt, type VoxelGrid } from './voxel-grid.js';

/** Rounds away what arithmetic adds, so that an edge through pixel centres takes all of them or none. */
const tidy = ([x, y]: Vec2): Vec2 => [Math.round(x * 2 ** 30) / 2 ** 30, Math.round(y * 2 ** 30) / 2 ** 30];

/** The pixels of slice `k` whose centres are inside some rings, as seen along the normal. */
export function fillSlice(grid: VoxelGrid, rings: Vec3[][], k: number): Mask {
  const mask = emptyMask(grid);
  const plane = planeAt(grid, k);
  const flat = rings.map((ring) => ring.map((point) => tidy(worldToPixel(plane, point))));
  forEachSpan(flat, grid.columns, grid.rows, (j, first, last) => mask.setRun(first, last, j, k, true));
  return mask;
}

function fillAcrossSlices(grid: VoxelGrid, rings: Vec3[][], normal: Vec3): Mask {
  const mask = emptyMask(grid);
  const points = rings.flat();
  const up = normalize(cross(normal, Math.abs(dot(normal, grid.right)) < 0.7 ? grid.right : grid.down));
  const along = cross(up, normal);
  const flatten = (point: Vec3): Vec2 => tidy([dot(point, along), dot(point, up)]);
  const tests = rings.map((ring) => containsTest(ring.map(flatten)));
  const cut = planeCut(grid, points[0], normal);
  forEachRowNear(grid, points, 0, (j, k) => {
    const [first, last] = cut.columns(j, k);
    const row: unknown[] = [];
    for (let i = Math.max(0, first); i <= Math.min(grid.columns - 1, last); i++) {
      const centre = flatten(centreOf(grid, [i, j, k]));
      if (tests.reduce((inside, test) => inside !== test(centre), false)) append(row, i, i, true);
    }
    mask.setRow(j, k, row);
  });
  return mask;
}

/**
 * The voxels of a planar contour in patient space, by the even-odd rule over its rings: of the slice that it lies in,
 * or of all that its plane passes through, those whose centres are inside as seen along `normal`.
 */
export function fillRings(grid: VoxelGrid, rings: Vec3[][], normal: Vec3): Mask {
  const coordinates = coordinatesOf(grid);
  const heights = rings.flat().map((point) => coordinates.place(point)[2]);
  if (heights.length === 0) return emptyMask(grid);
  const low = heights.reduce((a, b) => Math.min(a, b));
  const high = heights.reduce((a, b) => Math.max(a, b));
  const k = boxAt(coordinates.boxes, (low + high) / 2);
  const unit = normalize(normal);
  // Files round their points, so a contour on a slice is never quite level.
  const isLevel =
    k !== undefined &&
    Math.abs(dot(unit, coordinates.normal)) > PARALLEL &&
    high - low < (coordinates.boxes[k].high - coordinates.boxes[k].low) / 2;
  return isLevel ? fillSlice(grid, rings, k) : fillAcrossSlices(grid, rings, unit);
}
