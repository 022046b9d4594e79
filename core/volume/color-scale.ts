import { sameItems } from '../base/lists.js';
import { colorsOf, packColor } from '../image/colormaps.js';
import { inputsOf, type Appearance } from '../image/display-table.js';
import { brightnessFunction, linearBounds } from '../image/voi.js';

/** Sixteen steps for each grey level. It fits the smallest texture that WebGL 2 allows, as 64 by 64. */
export const SCALE_STEPS = 4096;

/** The two colours that hatch a missing slice. They cannot be mistaken for a colour map. */
export const MISSING_COLORS = [packColor(204, 140, 0), packColor(48, 32, 0)];

/** Colours for values that have been interpolated. Both renderers take entry `round((value − low) × gain)`. */
export interface ColorScale {
  low: number;
  gain: number;
  colors: Uint32Array;
}

/** The share of a layer's window over which it fades in, so that its background does not veil what is under it.
 * Colours with a transparency of their own do not fade. */
const FADE = 0.1;

function build({ voi, invert, colormap }: Appearance, fadeIn: boolean): ColorScale {
  const { center, width, shape } = voi;
  const reach = shape === 'SIGMOID' ? 2 * width : width / 2;
  const [low, high] =
    shape === 'LINEAR' || shape === 'LINEAR_EXACT' ? linearBounds(voi) : [center - reach, center + reach];
  // A window of width 1 is a threshold, with no range at all.
  const gain = (SCALE_STEPS - 1) / Math.max(high - low, width / 1024);
  const brightness = brightnessFunction(voi);
  const map = colorsOf(colormap);
  const fades = fadeIn && map.every((color) => color >>> 24 === 255);
  const colors = new Uint32Array(SCALE_STEPS);
  for (let step = 0; step < SCALE_STEPS; step++) {
    const level = brightness(low + step / gain);
    const color = map[Math.round(255 * (invert ? 1 - level : level))];
    colors[step] = fades ? (color & 0xffffff) | (Math.round(255 * Math.min(1, level / FADE)) << 24) : color;
  }
  return { low, gain, colors };
}

/** Keeps the scale of one viewport or layer until its appearance changes. */
export class ColorScales {
  private last?: { inputs: unknown[]; scale: ColorScale };

  get(appearance: Appearance, fadeIn: boolean): ColorScale {
    const inputs = [fadeIn, ...inputsOf(appearance)];
    if (!this.last || !sameItems(inputs, this.last.inputs)) this.last = { inputs, scale: build(appearance, fadeIn) };
    return this.last.scale;
  }
}
