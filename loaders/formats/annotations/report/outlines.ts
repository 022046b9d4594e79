import {
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../../../core/geometry/vector.js';

/** Millimetres off a plane that still count as in it. Reports hold coordinates as 32-bit floats. */
export const IN_PLANE = 0.01;

/** Along the normal of a closed outline, and twice as long as its area is large. */
function areaVector(points: Vec3[]): Vec3 {
  const spokes = points.map((point) => subtract(point, points[0]));
  return spokes.reduce((sum, spoke, at) => addScaled(sum, cross(spokes.at(at - 1)!, spoke), 1), [0, 0, 0]);
}

const longest = (vectors: Vec3[]): Vec3 => vectors.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));

/** Undefined if the points are on one line, or in no one plane. */
export function normalThrough(points: Vec3[]): Vec3 | undefined {
  const spokes = points.map((point) => subtract(point, points[0]));
  const along = normalize(longest(spokes));
  const across = longest(spokes.map((spoke) => cross(along, spoke)));
  if (Math.hypot(...across) < 1e-4) return undefined;
  const normal = normalize(across);
  // Other writers round their coordinates.
  return spokes.every((spoke) => Math.abs(dot(spoke, normal)) < 10 * IN_PLANE) ? normal : undefined;
}

/** One outline that reaches each hole by a channel of no width, and goes round it the other way (PS3.3 C.8.8.6.3). */
export function withKeyholes(outer: Vec3[], holes: Vec3[][]): Vec3[] {
  const turn = areaVector(outer);
  const detours = outer.map((): Vec3[][] => []);
  for (const hole of holes) {
    const [start, ...rest] = hole;
    if (dot(areaVector(hole), turn) > 0) rest.reverse();
    const gaps = outer.map((point) => distance(point, start));
    const nearest = gaps.reduce((best, gap, at) => (gap < gaps[best] ? at : best), 0);
    detours[nearest].push([start, ...rest, start, outer[nearest]]);
  }
  return outer.flatMap((point, at) => [point, ...detours[at].flat()]);
}

function encloses(outline: Vec3[], point: Vec3, normal: Vec3): boolean {
  let angle = 0;
  for (const [at, vertex] of outline.entries()) {
    const from = subtract(outline.at(at - 1)!, point);
    const to = subtract(vertex, point);
    angle += Math.atan2(dot(cross(from, to), normal), dot(from, to));
  }
  return Math.abs(angle) > Math.PI;
}

/** Takes the channels out of a closed outline. One whose loops are not holes is left as it is. */
export function withoutKeyholes(points: Vec3[]): { points: Vec3[]; holes: Vec3[][] } {
  const path: Vec3[] = [];
  const places = new Map<string, number>();
  const loops: Vec3[][] = [];
  for (const point of points) {
    const place = places.get(String(point));
    if (place === undefined) places.set(String(point), path.push(point) - 1);
    else {
      loops.push(path.slice(place));
      for (const left of path.splice(place + 1)) places.delete(String(left));
    }
  }
  const rings = [path, ...loops].filter((loop) => loop.length > 2);
  if (rings.length < 2) return { points, holes: [] };
  const areas = rings.map(areaVector);
  const largest = longest(areas);
  const outer = rings[areas.indexOf(largest)];
  const holes = rings.filter((ring) => ring !== outer);
  const inside = (hole: Vec3[]): boolean =>
    hole.slice(0, 3).some((point) => encloses(outer, point, normalize(largest)));
  return holes.every(inside) ? { points: outer, holes } : { points, holes: [] };
}

/**
 * The ends of an ellipse's long axis, then its short. Axes at right angles in pixels that are not square are only
 * conjugate diameters in the patient.
 */
export function principalAxes(ends: Vec3[]): Vec3[] {
  const [a, b, c, d] = ends;
  const u = scale(subtract(b, a), 0.5);
  const v = scale(subtract(d, c), 0.5);
  if (Math.abs(dot(normalize(u), normalize(v))) < 1e-3) return dot(v, v) > 1.0001 * dot(u, u) ? [c, d, a, b] : ends;
  const center = addScaled(a, u, 1);
  const turn = Math.atan2(2 * dot(u, v), dot(u, u) - dot(v, v)) / 2;
  const at = (angle: number): Vec3 => addScaled(addScaled(center, u, Math.cos(angle)), v, Math.sin(angle));
  return [2, 0, 3, 1].map((quarters) => at(turn + (quarters * Math.PI) / 2));
}

export function isRectangle(corners: Vec3[]): boolean {
  const sides = corners.map((corner, at) => normalize(subtract(corner, corners.at(at - 1)!)));
  return corners.length === 4 && sides.every((side, at) => Math.abs(dot(side, sides.at(at - 1)!)) < 1e-3);
}
