import { flatten, lift, basisAt } from '../../geometry/plane-basis.js';
import { normalOf, PARALLEL, pixelAt, pixelToWorld, worldToPixel, type Plane } from '../../geometry/plane.js';
import { forEachSpan } from '../../geometry/polygons/spans.js';
import { dot, type Vec2, type Vec3 } from '../../geometry/vector.js';
import type { SlicePosition, SliceStack } from '../../series/series-geometry.js';
import { nearestPosition, reaches } from '../../series/slice-positions.js';
import type { ImageSlice } from '../../series/slice.js';
import { boxCorners, boxSection } from './box.js';
import { isSpot, meanOf, semiAxesOf } from './figures.js';
import { isDrawnOn } from './own-series.js';
import type { Shape } from './shape.js';

/** Samples in a plane that was not acquired, past which a region has no values. 8,000 by 8,000. */
const MAX_SAMPLES = 64e6;

/** Which acquired pixels a shape's values come from. */
export interface Samples {
  /** For each slice, pairs of a first pixel's index and the index after the last. */
  runs: Map<ImageSlice, number[]>;
  /** Why there can be no values, or why they do not cover the whole shape. */
  flaw?: 'missing' | 'outside' | 'too-large';
}

type Visit = (row: number, first: number, last: number) => void;

/** Of slices at one position, the preferred one, else the one that the shape was drawn on, else the first. */
function chooseSlice(
  { slices, timePoints }: SlicePosition,
  shape: Shape,
  preferred: ImageSlice | undefined,
): ImageSlice {
  const { timePoint } = shape.image ?? {};
  const own = timePoint === undefined ? slices.find((slice) => isDrawnOn(shape, slice)) : timePoints[timePoint];
  return slices.find((slice) => slice === preferred) ?? own ?? slices[0];
}

/** The acquired slice that a shape lies in. Where several stacks have one, the nearest. */
export function homeOf(shape: Shape, stacks: SliceStack[], preferred?: ImageSlice): ImageSlice | undefined {
  const homes = stacks.flatMap(({ normal, positions }, order) => {
    if (shape.points.length === 0) return [];
    if (shape.closed && Math.abs(dot(normal, shape.normal ?? normal)) < PARALLEL) return [];
    const ends = shape.type === 'box' ? boxCorners(shape.points) : shape.points;
    const offsets = ends.map((point) => dot(point, normal));
    const slicePosition = positions[nearestPosition(positions, offsets[0])];
    const away = Math.abs(offsets[0] - slicePosition.offset);
    // A localiser is a projection, and answers only for what is exactly on it.
    const aside = order > 0 && positions.length === 1 && away > 0.05;
    if (aside || !offsets.every((offset) => reaches(slicePosition, offset))) return [];
    const slice = chooseSlice(slicePosition, shape, preferred);
    return [{ slice, away: slice === preferred ? -1 : away }];
  });
  return homes.sort((a, b) => a.away - b.away)[0]?.slice;
}

/** Whether all of a shape is past one end of the series. A point is projected onto the nearest slice instead. */
export function isBeyond({ type, points }: Shape, stacks: SliceStack[]): boolean {
  if (isSpot(type) || points.length === 0) return false;
  const ends = type === 'box' ? boxCorners(points) : points;
  return stacks.every(({ normal, positions }) => {
    const [low, high] = rangeOf(ends.map((point) => dot(point, normal)));
    const first = positions[0];
    const last = positions.at(-1)!;
    return high < first.offset - first.before - 1e-6 || low > last.offset + last.after + 1e-6;
  });
}

/** Exact, rather than by a polygon: solves for where each row enters and leaves. */
function forEachEllipseSpan(ends: Vec2[], columns: number, rows: number, visit: Visit): void {
  const points = ends.map((end): Vec3 => [...end, 0]);
  const [x, y] = meanOf(points);
  const [[a, b], [c, d]] = semiAxesOf(points);
  const height = Math.hypot(b, d);
  for (let row = Math.max(0, Math.ceil(y - height)); row <= Math.min(rows - 1, y + height); row++) {
    const middle = x + ((row - y) * (a * b + c * d)) / height ** 2;
    const half = (Math.abs(a * d - b * c) * Math.sqrt(height ** 2 - (row - y) ** 2)) / height ** 2;
    const first = Math.max(0, Math.ceil(middle - half));
    const last = Math.min(columns - 1, Math.floor(middle + half));
    if (first <= last) visit(row, first, last);
  }
}

function forEachSpanOf(
  shape: Shape,
  toPixel: (point: Vec3) => Vec2,
  columns: number,
  rows: number,
  visit: Visit,
): void {
  const rings = [shape.points, ...shape.holes].map((ring) => ring.map(toPixel));
  if (shape.type === 'ellipse') forEachEllipseSpan(rings[0], columns, rows, visit);
  else forEachSpan(rings, columns, rows, visit);
}

function inSlice(shape: Shape, slice: ImageSlice): Samples {
  const { plane } = slice;
  const toPixel = (point: Vec3): Vec2 => worldToPixel(plane, point);
  const runs: number[] = [];
  const add: Visit = (row, first, last) => runs.push(row * plane.columns + first, row * plane.columns + last + 1);
  if (shape.closed) forEachSpanOf(shape, toPixel, plane.columns, plane.rows, add);
  else {
    const pixel = pixelAt(plane, toPixel(shape.points[0]));
    if (pixel) add(pixel[1], pixel[0], pixel[0]);
  }
  const within = shape.points.map(toPixel).every(([x, y]) => x > -1 && y > -1 && x < plane.columns && y < plane.rows);
  return { runs: new Map([[slice, runs]]), flaw: within ? undefined : 'outside' };
}

const rangeOf = (values: number[]): Vec2 =>
  values.reduce<Vec2>(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

const cornersOf = (plane: Plane): Vec3[] =>
  [-0.5, plane.columns - 0.5].flatMap((x) => [-0.5, plane.rows - 0.5].map((y) => pixelToWorld(plane, [x, y])));

/**
 * Samples the shape's own plane at the finest voxel spacing. The grid is tied to the acquired voxels, and not to any
 * viewport, so that every view of the series gives the same numbers.
 */
function acrossSlices(shape: Shape, normal: Vec3, { positions, normal: upward }: SliceStack): Samples {
  const slices = positions.map((slicePosition) => chooseSlice(slicePosition, shape, undefined));
  // A slice of another time point only stands in for the place of one that is missing.
  const lacking = positions.map(({ timePoints }) => timePoints.length > 1 && !timePoints[shape.image?.timePoint ?? 0]);
  const { plane } = slices[0];
  const step = positions.reduce(
    (least, { before, after }) => Math.min(least, before + after),
    Math.min(plane.pixelWidth, plane.pixelHeight),
  );
  const hint = Math.abs(dot(plane.right, normal)) < 0.75 ? plane.right : plane.down;
  const own = basisAt(meanOf(shape.points), normal, hint);
  // Either sign of the normal gives the same points, since the grid is symmetric about its origin.
  const basis = { ...own, origin: lift(own, flatten(own, plane.origin)) };
  const toSteps = (point: Vec3): Vec2 => flatten(basis, point).map((length) => length / step) as Vec2;

  const corners = [plane, slices.at(-1)!.plane].flatMap(cornersOf).map(toSteps);
  const margin = Math.max(positions[0].before, positions.at(-1)!.after) / step + 2;
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const [low, high] = rangeOf(corners.map((corner) => corner[axis]));
    return [Math.floor(low - margin), Math.ceil(high + margin)];
  });
  const toPixel = (point: Vec3): Vec2 => toSteps(point).map((at, axis) => at - [left, top][axis]) as Vec2;
  const spans: Vec3[] = [];
  forEachSpanOf(shape, toPixel, right - left + 1, bottom - top + 1, (...span) => spans.push(span));
  const within = shape.points.map(toPixel).every(([x, y]) => x > 0 && y > 0 && x < right - left && y < bottom - top);
  const samples: Samples = { runs: new Map(), ...(!within && { flaw: 'outside' }) };
  if (spans.reduce((sum, [, first, last]) => sum + last - first + 1, 0) > MAX_SAMPLES)
    return { ...samples, flaw: 'too-large' };

  // Each of these is linear in the sample's column and row.
  const linear = (of: (point: Vec3) => number): Vec3 => {
    const at = (x: number, y: number): number => of(lift(basis, [(left + x) * step, (top + y) * step]));
    return [at(0, 0), at(1, 0) - at(0, 0), at(0, 1) - at(0, 0)];
  };
  const height = linear((point) => dot(point, upward));
  const maps = new Map<number, { across: Vec3; down: Vec3; runs: number[] }>();
  for (const [row, first, last] of spans) {
    for (let column = first; column <= last; column++) {
      // The nudge sends a sample that is half-way between two voxels the same way whatever the rounding.
      const offset = height[0] + column * height[1] + row * height[2] + 1e-7;
      const k = nearestPosition(positions, offset);
      const { plane: here } = slices[k];
      let map = maps.get(k);
      if (!map) {
        const [across, down] = [0, 1].map((axis) => linear((point) => worldToPixel(here, point)[axis] + 0.5 + 1e-7));
        maps.set(k, (map = { across, down, runs: [] }));
      }
      const x = Math.floor(map.across[0] + column * map.across[1] + row * map.across[2]);
      const y = Math.floor(map.down[0] + column * map.down[1] + row * map.down[2]);
      const inPlane = x >= 0 && y >= 0 && x < here.columns && y < here.rows;
      if (inPlane && lacking[k]) samples.flaw = 'missing';
      else if (inPlane && reaches(positions[k], offset)) map.runs.push(y * here.columns + x, y * here.columns + x + 1);
      else if (inPlane && offset > positions[0].offset && offset < positions.at(-1)!.offset) samples.flaw = 'missing';
      else samples.flaw ??= 'outside';
    }
  }
  for (const [k, { runs }] of maps) if (runs.length > 0) samples.runs.set(slices[k], runs);
  return samples;
}

/** The voxels whose centres are in a box. */
function inBox(shape: Shape, { positions, normal }: SliceStack): Samples {
  const samples: Samples = { runs: new Map() };
  const [low, high] = rangeOf(boxCorners(shape.points).map((corner) => dot(corner, normal)));
  for (const [index, position] of positions.entries()) {
    const { offset, before, after, timePoints } = position;
    const next = positions.at(index + 1);
    const gapFrom = offset + after + 0.01;
    if (next && gapFrom < next.offset - next.before && low < next.offset - next.before && high > gapFrom)
      samples.flaw = 'missing';
    if ((index === 0 && low < offset - before - 0.01) || (!next && high > gapFrom)) samples.flaw ??= 'outside';
    const points = boxSection(shape.points, normal, offset);
    if (!points) continue;
    if (timePoints.length > 1 && !timePoints[shape.image?.timePoint ?? 0]) samples.flaw = 'missing';
    const slice = chooseSlice(position, shape, undefined);
    const { runs, flaw } = inSlice({ ...shape, points, closed: true }, slice);
    samples.runs.set(slice, runs.get(slice) ?? []);
    samples.flaw ??= flaw;
  }
  return samples;
}

export const hasValues = ({ type, closed, points }: Shape): boolean =>
  closed || type === 'box' || (type === 'point' && points.length === 1);

/** Undefined for a shape that has no values. */
export function samplesOf(shape: Shape, stacks: SliceStack[], home: ImageSlice | undefined): Samples | undefined {
  if (!hasValues(shape)) return undefined;
  if (shape.type === 'box') {
    // A box that lies within one slice takes that slice's pixels, as a rectangle does.
    const normal = home && normalOf(home.plane);
    const points = normal && boxSection(shape.points, normal, dot(meanOf(shape.points), normal));
    return home && points ? inSlice({ ...shape, points, closed: true }, home) : inBox(shape, stacks[0]);
  }
  if (home) return inSlice(shape, home);
  return shape.closed && shape.normal && stacks[0].positions.length > 1
    ? acrossSlices(shape, shape.normal, stacks[0])
    : { runs: new Map(), flaw: 'outside' };
}
