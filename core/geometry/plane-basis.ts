import { addScaled, cross, dot, normalize, subtract, type Vec2, type Vec3 } from './vector.js';

/** Flat coordinates, in millimetres along axes at right angles, on a plane in patient space. */
export interface PlaneBasis {
  origin: Vec3;
  across: Vec3;
  down: Vec3;
  normal: Vec3;
}

/** The basis through a point whose first axis is as near to `hint` as the normal allows. */
export function basisAt(origin: Vec3, normal: Vec3, hint: Vec3): PlaneBasis {
  const across = normalize(addScaled(hint, normal, -dot(hint, normal)));
  return { origin, across, down: cross(normal, across), normal };
}

/** Projects along the normal. */
export function flatten({ origin, across, down }: PlaneBasis, point: Vec3): Vec2 {
  const offset = subtract(point, origin);
  return [dot(offset, across), dot(offset, down)];
}

export const lift = ({ origin, across, down }: PlaneBasis, [x, y]: Vec2): Vec3 =>
  addScaled(addScaled(origin, across, x), down, y);

export const apart = (a: Vec2, b: Vec2): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
