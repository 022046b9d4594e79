import type { Vec2 } from '../geometry/vector.js';

export type PixelArray =
  | Uint8Array
  | Uint8ClampedArray
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array;

/** The stored values of one image, row by row. Never changed once made: viewports share it. */
export interface Frame {
  pixels: PixelArray;
  /** The bits of a sample that are in use, which set the white of a colour image. */
  bits: number;
}

export const isFloat = (pixels: PixelArray): boolean =>
  pixels instanceof Float32Array || pixels instanceof Float64Array;

const ranges = new WeakMap<Frame, Vec2>();

/** The least and greatest finite stored value outside `padding`. The least is Infinity if there is none. */
export function storedRange(frame: Frame, padding: Vec2 = [Infinity, -Infinity]): Vec2 {
  let range = ranges.get(frame);
  if (!range) {
    const { pixels } = frame;
    const [padLow, padHigh] = padding;
    let min = Infinity;
    let max = -Infinity;
    for (let i = 0; i < pixels.length; i++) {
      const value = pixels[i];
      if ((value >= min && value <= max) || (value >= padLow && value <= padHigh) || !Number.isFinite(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    ranges.set(frame, (range = [min, max]));
  }
  return range;
}

/** A block of an image: `width` by `height` samples from `left`, `top`, taking every `step`th pixel. */
export interface Region {
  left: number;
  top: number;
  width: number;
  height: number;
  step: number;
}
