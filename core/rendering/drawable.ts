import type { Camera, CanvasSize } from '../geometry/camera.js';
import type { Appearance } from '../image/display-table.js';
import type { Frame } from '../image/frame.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { RayCast, Reformat } from './volume-drawables.js';

/** An acquired image, pixel for pixel. */
export interface ImageDrawable {
  kind: 'image';
  frame: Frame;
  metadata: ImageMetadata;
  appearance: Appearance;
  overlays: boolean;
  opacity?: undefined;
}

export type Drawable = ImageDrawable | Reformat | RayCast;

/** One paint of one viewport. */
export interface Picture {
  canvas: HTMLCanvasElement;
  size: CanvasSize;
  camera: Camera;
  /** From the bottom up. */
  drawables: Drawable[];
  smooth: boolean;
  /** More paints are about to follow, so speed counts for more than quality. */
  draft: boolean;
  /** An acquired image may be looked up at the screen's pixels only, since a full paint follows in a moment. */
  sparse: boolean;
}
