import type { Vec2 } from '../../geometry/vector.js';

/** CSS pixels for a press of an arrow key, and with Shift. */
export const STEP = 10;
export const FINE_STEP = 1;

export const ARROWS: Record<string, Vec2 | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
