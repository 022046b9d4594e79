import type { Vec2 } from '../../../core/geometry/vector.js';

/** Two sizes above zero. A lone value counts for both. */
export function sizes([vertical, horizontal = vertical]: number[]): Vec2 | undefined {
  return [vertical, horizontal].every((size) => size > 0 && size < Infinity) ? [vertical, horizontal] : undefined;
}
