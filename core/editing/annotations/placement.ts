import { addScaled, dot, subtract, type Vec2, type Vec3 } from '../../geometry/vector.js';
import type { ViewPlane } from '../view-plane.js';
import { boxCorners, boxSection } from './box.js';
import { ellipsoidSection, isSpot, meanOf, pathsOf, type Path } from './figures.js';
import { isOfOtherPatient } from './own-series.js';
import type { Shape } from './shape.js';

/** Millimetres off a slice from which a point is said to be projected. Less is rounding. */
const PROJECTED = 0.05;

/** The cosine of 8°. A small region that is tilted more may fit in a thick slice, but is not of its plane. */
const NEARLY_PARALLEL = 0.99;

export interface Dot {
  index: number;
  /** Millimetres from the slice. 0 for one that is on it. */
  away: number;
}

/** What shows of a shape on one slice. */
export interface Placed {
  shape: Shape;
  paths: Path[];
  dots: Dot[];
  /** It runs through several slices, and this is the part in one. */
  partial?: boolean;
}

/** A cache of how far a shape's points reach along a normal. Scrolling asks for the same normal again and again. */
const extents = new WeakMap<Vec3[], { normal: Vec3; low: number; high: number }[]>();

function extentOf({ points, type }: Shape, normal: Vec3): { low: number; high: number } {
  const known = extents.get(points);
  const found = known?.find((extent) => extent.normal === normal);
  if (found) return found;
  const extent = { normal, low: Infinity, high: -Infinity };
  for (const point of type === 'box' ? boxCorners(points) : points) {
    extent.low = Math.min(extent.low, dot(point, normal));
    extent.high = Math.max(extent.high, dot(point, normal));
  }
  if (type === 'ellipsoid') {
    // It bulges past the ends of its axes, by no more than a factor of √3.
    const spread = extent.high - extent.low;
    extent.low = extent.low - spread / 2;
    extent.high = extent.high + spread / 2;
  }
  extents.set(points, [extent, ...(known?.slice(0, 3) ?? [])]);
  return extent;
}

/** The pieces of a path between two offsets. */
function clipped({ points, closed }: Path, normal: Vec3, [low, high]: Vec2): Path[] {
  return points.flatMap((to, at) => {
    if (at === 0 && !closed) return [];
    const from = points.at(at - 1)!;
    const start = dot(from, normal);
    const end = dot(to, normal);
    if (Math.max(start, end) < low || Math.min(start, end) > high) return [];
    const shares = start === end ? [0, 1] : [low, high].map((offset) => (offset - start) / (end - start));
    const ends = shares.map((share) => addScaled(from, subtract(to, from), Math.max(0, Math.min(1, share))));
    return [{ points: ends, closed: false }];
  });
}

export function place(shape: Shape, viewPlane: ViewPlane): Placed | undefined {
  if (shape.hidden || shape.frameOfReference !== viewPlane.frameOfReference) return undefined;
  const { normal, offset, band, nearest } = viewPlane;
  const { low, high } = extentOf(shape, normal);
  const [from, to] = isSpot(shape.type) ? nearest : band;
  if (high < from - 1e-6 || low > to + 1e-6 || isOfOtherPatient(shape, viewPlane.seriesGeometry)) return undefined;
  if (shape.type === 'box') {
    // A box that is thinner than a slice must still show on one slice. Any other shows where a plane's middle is in it.
    const middle = (low + high) / 2;
    const holdsMiddle = middle >= from && middle < to;
    const ring = boxSection(shape.points, normal, offset) ?? (holdsMiddle && boxSection(shape.points, normal, middle));
    return ring ? { shape, paths: [{ points: ring, closed: true }], dots: [] } : undefined;
  }
  if (isSpot(shape.type)) {
    const dots = shape.points.flatMap((point, index) => {
      const at = dot(point, normal);
      const away = Math.abs(at - offset);
      return at >= from && at < to ? [{ index, away: away < PROJECTED ? 0 : away }] : [];
    });
    return dots.length > 0 ? { shape, paths: [], dots } : undefined;
  }
  if (shape.type === 'ellipsoid') {
    const middle = dot(meanOf(shape.points), normal);
    // An ellipsoid that is thinner than a slice must still show on one slice.
    const ring = ellipsoidSection(shape.points, normal, middle >= from && middle <= to ? middle : offset);
    return ring && { shape, paths: [{ points: ring, closed: true }], dots: [] };
  }
  if (low >= from - 1e-6 && high <= to + 1e-6) {
    const isLine = shape.points.length === 2;
    const tilted = !isLine && shape.normal && Math.abs(dot(shape.normal, normal)) < NEARLY_PARALLEL;
    return tilted ? undefined : { shape, paths: pathsOf(shape), dots: [] };
  }
  // A flat shape is seen in its own plane. One that has none, or is nearly of this one, shows a piece on each slice.
  if (shape.normal && Math.abs(dot(shape.normal, normal)) < NEARLY_PARALLEL) return undefined;
  const paths = pathsOf(shape).flatMap((path) => clipped(path, normal, band));
  return paths.length > 0 ? { shape, paths, dots: [], partial: true } : undefined;
}
