import { addScaled, cross, dot, normalize, subtract, type Vec3 } from '../../geometry/vector.js';

/** Millimetres within which two points of a section are one. */
const SAME = 1e-6;

/** Bit 0 of a corner's index chooses its x, bit 1 its y and bit 2 its z. */
export const boxCorners = (ends: Vec3[]): Vec3[] =>
  Array.from({ length: 8 }, (_, corner) => [0, 1, 2].map((axis) => ends[(corner >> axis) & 1][axis]) as Vec3);

/** Along x, y and z. */
export const boxSides = ([from, to]: Vec3[]): Vec3 => subtract(to, from).map(Math.abs) as Vec3;

/** Where the plane at `offset` along `normal` cuts a box: the corners in order. Undefined if it misses the box. */
export function boxSection(ends: Vec3[], normal: Vec3, offset: number): Vec3[] | undefined {
  const corners = boxCorners(ends);
  const heights = corners.map((corner) => dot(corner, normal) - offset);
  const found = corners.filter((_, corner) => Math.abs(heights[corner]) <= SAME);
  for (const [corner, height] of heights.entries()) {
    for (const other of [corner | 1, corner | 2, corner | 4]) {
      if (Math.min(height, heights[other]) >= -SAME || Math.max(height, heights[other]) <= SAME) continue;
      found.push(
        addScaled(corners[corner], subtract(corners[other], corners[corner]), height / (height - heights[other])),
      );
    }
  }
  const points = found.filter(
    (point, at) => found.findIndex((each) => Math.hypot(...subtract(each, point)) <= SAME) === at,
  );
  if (points.length < 2) return undefined;
  const middle = points.reduce<Vec3>((sum, point) => addScaled(sum, point, 1 / points.length), [0, 0, 0]);
  const across = normalize(subtract(points[0], middle));
  const down = cross(normal, across);
  const angleOf = (point: Vec3): number =>
    Math.atan2(dot(subtract(point, middle), down), dot(subtract(point, middle), across));
  return points.sort((a, b) => angleOf(a) - angleOf(b));
}

/** The box of a rectangle that the user has dragged on a plane. With `deep`, it is as deep as its other sides are long. */
export function boxAround(from: Vec3, to: Vec3, normal: Vec3, deep: boolean): Vec3[] {
  const axis = [0, 1, 2].reduce((best, each) => (Math.abs(normal[each]) > Math.abs(normal[best]) ? each : best));
  const sides = boxSides([from, to]);
  const depth = deep ? Math.max(sides[axis], (sides[0] + sides[1] + sides[2] - sides[axis]) / 2) : sides[axis];
  const middle = (from[axis] + to[axis]) / 2;
  return [from, to].map((end, at) => end.with(axis, middle + (at - 0.5) * depth) as Vec3);
}
