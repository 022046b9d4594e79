import { addScaled, cross, distance, dot, normalize, scale, subtract, type Vec3 } from '../../geometry/vector.js';
import type { Shape } from './shape.js';

/** Millimetres by which the points of a flat shape may stray from its plane, as rounding in a file makes them. */
const FLAT = 0.05;

/** Sides of the polygon that an ellipse is drawn as. */
const ELLIPSE_SIDES = 96;

export interface Path {
  points: Vec3[];
  closed: boolean;
}

/** Shapes that are only a place. */
export const isSpot = (type: Shape['type']): boolean => type === 'point' || type === 'text';

export const hasNoPlane = (type: Shape['type']): boolean => isSpot(type) || type === 'box';

export const meanOf = (points: Vec3[]): Vec3 =>
  points.reduce((sum, point) => addScaled(sum, point, 1 / points.length), [0, 0, 0]);

export const pathLength = (points: Vec3[], closed: boolean): number =>
  points.reduce((sum, point, at) => sum + (at || closed ? distance(point, points.at(at - 1)!) : 0), 0);

/** Half the length of each axis of an ellipse or ellipsoid, as a vector. */
export const semiAxesOf = (points: Vec3[]): Vec3[] =>
  points.flatMap((end, at) => (at % 2 ? [scale(subtract(end, points[at - 1]), 0.5)] : []));

export function ringArea(ring: Vec3[]): number {
  const spokes = ring.map((point) => subtract(point, ring[0]));
  const twice = spokes.reduce((sum, spoke, at) => addScaled(sum, cross(spokes.at(at - 1)!, spoke), 1), [0, 0, 0]);
  return Math.hypot(...twice) / 2;
}

/** The unit normal of the plane that the points lie in. Undefined if they are in a line, or in no one plane. */
export function normalThrough(points: Vec3[]): Vec3 | undefined {
  const middle = meanOf(points);
  const spokes = points.map((point) => subtract(point, middle));
  const longest = (vectors: Vec3[]): Vec3 => vectors.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
  const first = longest(spokes);
  const widest = longest(spokes.map((spoke) => cross(first, spoke)));
  if (!(Math.hypot(...widest) > 1e-6 * dot(first, first))) return undefined;
  // The sum over every edge evens out the rounding of single points.
  const turned = spokes.map((spoke, at) => cross(spokes.at(at - 1)!, spoke));
  const normal = normalize(turned.reduce((sum, part) => addScaled(sum, part, dot(part, widest) < 0 ? -1 : 1), widest));
  return spokes.every((spoke) => Math.abs(dot(spoke, normal)) <= FLAT) ? normal : undefined;
}

export function ellipseRing(center: Vec3, first: Vec3, second: Vec3): Vec3[] {
  return Array.from({ length: ELLIPSE_SIDES }, (_, side) => {
    const angle = (2 * Math.PI * side) / ELLIPSE_SIDES;
    return addScaled(addScaled(center, first, Math.cos(angle)), second, Math.sin(angle));
  });
}

/** The lines that a shape is drawn with. */
export function pathsOf({ type, points, closed, holes }: Shape): Path[] {
  if (type === 'finding' || hasNoPlane(type) || type === 'ellipsoid') return [];
  if (type === 'axes' || type === 'cobb')
    return [points.slice(0, 2), points.slice(2)].map((ends) => ({ points: ends, closed }));
  if (type !== 'ellipse') return [points, ...holes].map((ring) => ({ points: ring, closed }));
  const [long, short] = semiAxesOf(points);
  return [{ points: ellipseRing(meanOf(points), long, short), closed }];
}

/** Where the plane at `offset` along `normal` cuts an ellipsoid: the image of a circle on the unit sphere. */
export function ellipsoidSection(points: Vec3[], normal: Vec3, offset: number): Vec3[] | undefined {
  const center = meanOf(points);
  const axes = semiAxesOf(points);
  const stretched = (direction: Vec3): Vec3 =>
    axes.reduce((sum, axis, at) => addScaled(sum, axis, direction[at]), [0, 0, 0]);
  const tilt = axes.map((axis) => dot(axis, normal)) as Vec3;
  const height = (offset - dot(center, normal)) / Math.hypot(...tilt);
  if (!(Math.abs(height) < 1)) return undefined;
  const pole = normalize(tilt);
  const first = normalize(cross(pole, Math.abs(pole[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]));
  const [a, b] = [first, cross(pole, first)].map((axis) => scale(stretched(axis), Math.sqrt(1 - height ** 2)));
  return ellipseRing(addScaled(center, stretched(pole), height), a, b);
}

/** The shape with other points. What its report said was of the old ones. */
export function reshaped(shape: Shape, changes: Partial<Shape>): Shape {
  return { ...shape, ...changes, reported: undefined };
}

export function translated(shape: Shape, by: Vec3): Shape {
  const move = (ring: Vec3[]): Vec3[] => ring.map((point) => addScaled(point, by, 1));
  return reshaped(shape, { points: move(shape.points), holes: shape.holes.map(move) });
}
