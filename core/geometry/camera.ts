import type { Affine } from './affine.js';

/** In CSS pixels. */
export interface CanvasSize {
  width: number;
  height: number;
}

export interface Camera {
  /** From column and row, with 0 0 at the centre of the top-left pixel, to CSS pixels. */
  toCanvas: Affine;
  toPixel: Affine;
  /** The rotation and flips alone. */
  turn: Affine;
  /** 1 is the whole image. */
  zoom: number;
  /** CSS pixels a millimetre, or a pixel's width where the image has no spacing. */
  scale: number;
}
