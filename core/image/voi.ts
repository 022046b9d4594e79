import { clamp, type Vec2 } from '../geometry/vector.js';
import type { LookupTable } from './image-metadata.js';
import { lookUp } from './value-scale.js';

/** The values of interest: a window, or a table whose input range is given as one (PS3.3 C.11.2). */
export interface Voi {
  center: number;
  width: number;
  shape: 'LINEAR' | 'LINEAR_EXACT' | 'SIGMOID' | LookupTable;
}

/** The values that a linear window shows as black and as white. */
export function linearBounds({ center, width, shape }: Voi): Vec2 {
  // LINEAR counts whole values, and is not defined for a width under 1.
  return [center - width / 2, center + width / 2 - (shape === 'LINEAR' && width >= 1 ? 1 : 0)];
}

/** The function from a value to a brightness between 0 and 1. */
export function brightnessFunction(voi: Voi): (value: number) => number {
  const { center, width, shape } = voi;
  if (shape === 'SIGMOID') return (value) => 1 / (1 + Math.exp((-4 * (value - center)) / width));
  if (typeof shape === 'object') {
    const step = width / shape.entries.length;
    const white = 2 ** shape.bits - 1;
    return (value) => clamp(lookUp(shape, shape.first + (value - (center - width / 2)) / step) / white, 0, 1);
  }
  const [black, white] = linearBounds(voi);
  return (value) => (value <= black ? 0 : value >= white ? 1 : (value - black) / (white - black));
}
