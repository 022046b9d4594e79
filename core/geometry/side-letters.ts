import { normalize, type Vec3 } from './vector.js';

/** For each axis of patient space, the letters of its positive and negative ends. */
export const LETTERS = ['LR', 'PA', 'HF'];

/** A direction that has the letters of a Patient Orientation value such as `PF` (PS3.3 C.7.6.1.1.1), if it is one. */
export function directionOf(letters: string): Vec3 | undefined {
  if (!/^[LRPAHF]{1,3}$/.test(letters)) return undefined;
  const direction: Vec3 = [0, 0, 0];
  [...letters].forEach((letter, order) => {
    const axis = LETTERS.findIndex((ends) => ends.includes(letter));
    direction[axis] = (LETTERS[axis][0] === letter ? 1 : -1) * [1, 0.5, 0.35][order];
  });
  return normalize(direction);
}
