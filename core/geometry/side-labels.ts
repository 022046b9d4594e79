import { applyToDirection, invert, type Affine } from './affine.js';
import { LETTERS } from './side-letters.js';
import { addScaled, normalize, scale, type Vec2, type Vec3 } from './vector.js';

export type SideLabels = Record<'top' | 'right' | 'bottom' | 'left', string>;

/** A direction earns a further letter once it leans about 15° that way. */
const LEAN = 0.25;

function lettersOf(direction: Vec3): string {
  return [0, 1, 2]
    .filter((axis) => Math.abs(direction[axis]) > LEAN)
    .sort((a, b) => Math.abs(direction[b]) - Math.abs(direction[a]))
    .map((axis) => LETTERS[axis][direction[axis] > 0 ? 0 : 1])
    .join('');
}

/** The patient's sides at the edges of the screen, where `turn` is the rotation and flips from image to screen. */
export function sideLabels([right, down]: [Vec3, Vec3], turn: Affine): SideLabels {
  const toImage = invert(turn);
  const label = (screen: Vec2): string => {
    const [x, y] = applyToDirection(toImage, screen);
    return lettersOf(normalize(addScaled(scale(right, x), down, y)));
  };
  return { top: label([0, -1]), right: label([1, 0]), bottom: label([0, 1]), left: label([-1, 0]) };
}
