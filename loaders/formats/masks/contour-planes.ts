import { lowerMedian } from '../../../core/base/typical.js';
import { addScaled, cross, dot, normalize, subtract, type Vec3 } from '../../../core/geometry/vector.js';

/** The contours of one ROI in one plane, and the slab that they stand for, in mm along the normal. */
export interface ContourPlane {
  rings: Vec3[][];
  height: number;
  low: number;
  high: number;
}

/** Parallel planes of contours, in ascending order. */
export interface ContourStack {
  normal: Vec3;
  planes: ContourPlane[];
}

/** Along a ring's normal, and twice as long as its area is large. */
function areaVector(ring: Vec3[]): Vec3 {
  const spokes = ring.map((point) => subtract(point, ring[0]));
  return spokes.reduce((sum, spoke, at) => addScaled(sum, cross(spokes.at(at - 1)!, spoke), 1), [0, 0, 0]);
}

export function rangeAlong(points: Vec3[], direction: Vec3): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (const point of points) {
    const height = dot(point, direction);
    if (height < low) low = height;
    if (height > high) high = height;
  }
  return [low, high];
}

/** Files round their points and their cosines, so a large contour may be further from flat than a small one. */
function isFlat(ring: Vec3[], normal: Vec3, tolerance: number): boolean {
  const [low, high] = rangeAlong(ring, normal);
  if (high - low <= tolerance) return true;
  const size = ring.reduce((most, point) => Math.max(most, Math.hypot(...subtract(point, ring[0]))), 0);
  return high - low <= tolerance + size / 1000;
}

/** A plane reaches half-way to a neighbour at about the usual step. A wider gap lies between separate parts. */
function planesOf(rings: Vec3[][], normal: Vec3, tolerance: number): ContourPlane[] {
  const planes: ContourPlane[] = [];
  const placed = rings.map((ring) => ({ ring, height: rangeAlong(ring, normal).reduce((a, b) => a + b) / 2 }));
  for (const { ring, height } of placed.sort((a, b) => a.height - b.height)) {
    const last = planes.at(-1);
    if (last && height - last.height <= tolerance) last.rings.push(ring);
    else planes.push({ rings: [ring], height, low: height, high: height });
  }
  const gaps = planes.slice(1).map(({ height }, at) => height - planes[at].height);
  const step = lowerMedian(gaps) || 0;
  const reach = (gap: number): number => (gap <= 1.5 * step ? gap : step) / 2;
  return planes.map((plane, at) => ({
    ...plane,
    low: plane.height - reach(gaps[at - 1]),
    high: plane.height + reach(gaps[at]),
  }));
}

/** More directions than this in one ROI are no stacks of slices. */
const MAX_DIRECTIONS = 16;

/**
 * Sorts closed contours by direction. Those that are flat along `preferred`, to `tolerance` mm, get that very object
 * for their normal. `crooked` counts those that are in no one plane.
 */
export function stacksOf(
  rings: Vec3[][],
  preferred: Vec3,
  tolerance: number,
): { stacks: ContourStack[]; crooked: number } {
  const level = rings.filter((ring) => isFlat(ring, preferred, tolerance));
  const groups = new Map([[preferred, level]]);
  const taken = new Set(level);
  // The largest rings go first, since rounding turns their normals the least.
  const others = rings
    .filter((ring) => !taken.has(ring))
    .map((ring) => ({ ring, area: areaVector(ring) }))
    .sort((a, b) => dot(b.area, b.area) - dot(a.area, a.area));
  let crooked = 0;
  for (const { ring, area } of others) {
    const own = groups.size <= MAX_DIRECTIONS && dot(area, area) > 0 ? [normalize(area)] : [];
    const normal = [...groups.keys(), ...own].find((each) => isFlat(ring, each, tolerance));
    if (!normal) crooked++;
    else if (!groups.get(normal)?.push(ring)) groups.set(normal, [ring]);
  }
  const stacks = [...groups]
    .filter(([, group]) => group.length > 0)
    .map(([normal, group]) => ({ normal, planes: planesOf(group, normal, tolerance) }));
  return { stacks, crooked };
}
