import { mat2d } from 'gl-matrix';
import type { Vec2 } from './vector.js';

/** A 2D transform in the order of canvas `setTransform`: x' = a x + c y + e, y' = b x + d y + f. */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

const identity = (): Affine => [1, 0, 0, 1, 0, 0];

export const translation = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y: number): Affine => [x, 0, 0, y, 0, 0];

/** Clockwise on a screen. Right angles are exact, so that they leave pixels sharp. */
export function rotation(degrees: number): Affine {
  const radians = (degrees * Math.PI) / 180;
  const snap = degrees % 90 === 0 ? Math.round : Number;
  const cos = snap(Math.cos(radians));
  const sin = snap(Math.sin(radians));
  return [cos, sin, -sin, cos, 0, 0];
}

/** The transform that applies `steps` from first to last. */
export const chain = (...steps: Affine[]): Affine =>
  steps.reduce((sofar, step) => mat2d.multiply(identity(), step, sofar) as Affine);

export const invert = (transform: Affine): Affine => (mat2d.invert(identity(), transform) ?? identity()) as Affine;

export const apply = ([a, b, c, d, e, f]: Affine, [x, y]: Vec2): Vec2 => [a * x + c * y + e, b * x + d * y + f];

export const applyToDirection = ([a, b, c, d]: Affine, [x, y]: Vec2): Vec2 => [a * x + c * y, b * x + d * y];
