import { addScaled, cross, dot, scale, type Vec3 } from './vector.js';

/** Turns a vector about a unit axis, by the right-hand rule. */
export function rotated(vector: Vec3, axis: Vec3, degrees: number): Vec3 {
  const radians = (degrees * Math.PI) / 180;
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  return addScaled(addScaled(scale(vector, cos), cross(axis, vector), sin), axis, dot(axis, vector) * (1 - cos));
}
