import { clamp, type Vec2 } from '../vector.js';

export const gap = (a: Vec2, b: Vec2): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** Twice the signed area of a triangle: positive where it turns from x towards y. */
export const turn = (a: Vec2, b: Vec2, c: Vec2): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** The point a share of the way from `a` to `b`. At 0 and 1 it is that end itself. */
export const between = (a: Vec2, b: Vec2, share: number): Vec2 =>
  share <= 0 ? a : share >= 1 ? b : [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];

/** The share of the way from `a` to `b` that is nearest to a point. */
export function shareNearest(a: Vec2, b: Vec2, point: Vec2): number {
  const x = b[0] - a[0];
  const y = b[1] - a[1];
  return clamp(((point[0] - a[0]) * x + (point[1] - a[1]) * y) / (x * x + y * y) || 0, 0, 1);
}

export const gapToSegment = (a: Vec2, b: Vec2, point: Vec2): number =>
  gap(between(a, b, shareNearest(a, b, point)), point);

/** The shares along ab and cd at which they cross or touch. Segments on one line give nothing. */
export function meeting(a: Vec2, b: Vec2, c: Vec2, d: Vec2): [number, number] | undefined {
  const sideA = turn(c, d, a);
  const sideB = turn(c, d, b);
  const sideC = turn(a, b, c);
  const sideD = turn(a, b, d);
  if (sideA * sideB > 0 || sideC * sideD > 0 || sideA === sideB || sideC === sideD) return undefined;
  const first = sideA / (sideA - sideB);
  const second = sideC / (sideC - sideD);
  // If the segments are collinear apart from rounding, the sides are noise and the two shares give different points.
  const agree = gap(between(a, b, first), between(c, d, second)) <= 1e-7 * (gap(a, b) + gap(c, d));
  return agree ? [first, second] : undefined;
}

export const segmentCount = (points: Vec2[], closed: boolean): number =>
  closed ? points.length : Math.max(0, points.length - 1);

/** The longer side of the box around some points. */
export function sizeOf(points: Vec2[]): number {
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const point of points) {
    left = Math.min(left, point[0]);
    right = Math.max(right, point[0]);
    top = Math.min(top, point[1]);
    bottom = Math.max(bottom, point[1]);
  }
  return Math.max(0, right - left, bottom - top);
}

/** Places nearer than this are one: far above rounding, and far below anything that can be drawn. */
export const toleranceFor = (points: Vec2[]): number => 1e-9 * sizeOf(points);

type Visit = (segment: number, from: Vec2, to: Vec2) => void;

/**
 * Gives a search for the segments whose boxes come within `margin` of the box of a to b. Neighbours on a line are
 * neighbours in space, so a tree of boxes over the segments in their own order needs no sorting.
 */
export function indexSegments(points: Vec2[], closed: boolean, margin = 0): (a: Vec2, b: Vec2, visit: Visit) => void {
  const count = segmentCount(points, closed);
  const leaves = 2 ** Math.ceil(Math.log2(count || 1));
  const [left, top] = [0, 1].map(() => new Float64Array(2 * leaves).fill(Infinity));
  const [right, bottom] = [0, 1].map(() => new Float64Array(2 * leaves).fill(-Infinity));
  for (let segment = 0; segment < count; segment++) {
    const from = points[segment];
    const to = points[(segment + 1) % points.length];
    left[leaves + segment] = Math.min(from[0], to[0]) - margin;
    right[leaves + segment] = Math.max(from[0], to[0]) + margin;
    top[leaves + segment] = Math.min(from[1], to[1]) - margin;
    bottom[leaves + segment] = Math.max(from[1], to[1]) + margin;
  }
  for (let node = leaves - 1; node > 0; node--) {
    left[node] = Math.min(left[2 * node], left[2 * node + 1]);
    right[node] = Math.max(right[2 * node], right[2 * node + 1]);
    top[node] = Math.min(top[2 * node], top[2 * node + 1]);
    bottom[node] = Math.max(bottom[2 * node], bottom[2 * node + 1]);
  }
  return (a, b, visit) => {
    const x0 = Math.min(a[0], b[0]);
    const x1 = Math.max(a[0], b[0]);
    const y0 = Math.min(a[1], b[1]);
    const y1 = Math.max(a[1], b[1]);
    const pending = [1];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (left[node] > x1 || right[node] < x0 || top[node] > y1 || bottom[node] < y0) continue;
      if (node < leaves) pending.push(2 * node + 1, 2 * node);
      else visit(node - leaves, points[node - leaves], points[(node - leaves + 1) % points.length]);
    }
  };
}

/** The shares along ab at which cd crosses it, or an end of cd lies on it. */
export function intersectionsOf(a: Vec2, b: Vec2, c: Vec2, d: Vec2, tolerance: number): number[] {
  const touches = [c, d].filter((end) => gapToSegment(a, b, end) <= tolerance);
  if (touches.length) return touches.map((end) => shareNearest(a, b, end));
  if (gapToSegment(c, d, a) <= tolerance) return [0];
  if (gapToSegment(c, d, b) <= tolerance) return [1];
  return meeting(a, b, c, d)?.slice(0, 1) ?? [];
}

/** Drops each point that repeats the one before it. */
export function withoutRepeats(points: Vec2[], closed: boolean): Vec2[] {
  const kept = points.filter((point, index) => index === 0 || gap(point, points[index - 1]) > 0);
  if (closed && kept.length > 1 && gap(kept[0], kept[kept.length - 1]) === 0) kept.pop();
  return kept;
}
