import { apply } from '../geometry/affine.js';
import { worldToPixel } from '../geometry/plane.js';
import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { View } from './view.js';

export type Projector = (point: Vec3) => Vec2;

/** `worldToCanvas` for many points of a view that shows something. */
export function projectorOf(view: View): Projector {
  const { toCanvas } = view.camera!;
  const plane = view.plane!;
  const at = (point: Vec3): Vec2 => apply(toCanvas, worldToPixel(plane, point));
  const [x, y] = at([0, 0, 0]);
  const axes = [at([1, 0, 0]), at([0, 1, 0]), at([0, 0, 1])];
  const [a, b, c, d, e, f] = axes.flatMap((end) => [end[0] - x, end[1] - y]);
  return (point) => [x + a * point[0] + c * point[1] + e * point[2], y + b * point[0] + d * point[1] + f * point[2]];
}
