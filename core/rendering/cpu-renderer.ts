import { sameItems } from '../base/lists.js';
import { chain, scaling, translation } from '../geometry/affine.js';
import { DisplayTables, inputsOf } from '../image/display-table.js';
import type { Region } from '../image/frame.js';
import { colorize } from './colorize.js';
import type { ImageDrawable, Picture } from './drawable.js';
import { visibleRegion } from './region.js';

/** Colours for a block of a view's plane: `width` by `height` cells from the corner of the pixel at `left`, `top`. */
export interface Raster {
  left: number;
  top: number;
  width: number;
  height: number;
  /** The size of a cell in pixels of the plane. */
  stepX: number;
  stepY: number;
  /** All that the colours depend on. */
  inputs: unknown[];
  fill(out: Uint32Array): void;
}

interface Scratch {
  context: CanvasRenderingContext2D;
  image: ImageData;
  /** What the image holds now. */
  inputs: unknown[];
  /** The canvas holds the same. */
  current?: boolean;
}

/** Clears a picture's canvas, and returns its context. */
export function startPicture({ canvas }: Picture): CanvasRenderingContext2D {
  const context = canvas.getContext('2d')!;
  context.resetTransform();
  context.clearRect(0, 0, canvas.width, canvas.height);
  return context;
}

/** Looks pixels up into scratch canvases that the whole page shares, and lets the browser scale those onto a viewport. */
export class CpuRenderer {
  readonly tables = new DisplayTables();
  /** Two scratch canvases for each layer of a picture, so that a draft does not resize the one for full paints. */
  private scratches: Scratch[] = [];

  draw(picture: Picture): void {
    const { canvas, size, camera } = picture;
    const context = startPicture(picture);
    picture.drawables.forEach((drawable, depth) => {
      if (drawable.kind === 'rays') return;
      const raster = drawable.kind === 'image' ? this.rasterOf(drawable, picture) : drawable.raster(picture);
      if (!raster) return;
      const transform = chain(
        scaling(raster.stepX, raster.stepY),
        translation(raster.left - 0.5, raster.top - 0.5),
        camera.toCanvas,
        scaling(canvas.width / size.width, canvas.height / size.height),
      );
      const scratch = this.prepare(raster, 2 * depth + Number(picture.sparse));
      const [a, b, c, d, x, y] = transform;
      const left = Math.round(x);
      const top = Math.round(y);
      // Pixel for pixel, and with nothing under it, there is nothing to scale or blend.
      if (depth === 0 && Math.hypot(a - 1, b, c, d - 1, x - left, y - top) < 1e-9)
        return context.putImageData(scratch.image, left, top);
      if (!scratch.current) scratch.context.putImageData(scratch.image, 0, 0);
      scratch.current = true;
      context.setTransform(...transform);
      context.globalAlpha = drawable.opacity ?? 1;
      context.imageSmoothingEnabled = picture.smooth;
      // "low" is bilinear, which skips pixels when shrinking by more than half; "medium" averages them first.
      context.imageSmoothingQuality = Math.max(Math.hypot(a, b), Math.hypot(c, d)) < 0.5 ? 'medium' : 'low';
      context.drawImage(scratch.context.canvas, 0, 0);
    });
  }

  /** Frees what was kept from the last picture. */
  release(): void {
    this.scratches = [];
    this.tables.clear();
  }

  /** The colours of the visible part of an image, with its shutter and overlays. */
  rasterOf(image: ImageDrawable, { camera, canvas, size, sparse }: Picture, maxSide?: number): Raster | undefined {
    const { frame, metadata, appearance, overlays } = image;
    const [a, b, c, d] = camera.toCanvas;
    const toScreenPixel = size.width / canvas.width / Math.max(Math.hypot(a, b), Math.hypot(c, d));
    const leastStep = sparse ? Math.floor(toScreenPixel) : 1;
    const region = visibleRegion(metadata.columns, metadata.rows, camera.toPixel, size, maxSide, leastStep);
    if (!region) return undefined;
    const { left, top, step } = region;
    const inputs = [frame, metadata, overlays, left, top, step, ...inputsOf(appearance)];
    return { ...region, stepX: step, stepY: step, inputs, fill: (out) => this.fill(out, image, region) };
  }

  private fill(out: Uint32Array, { frame, metadata, appearance, overlays }: ImageDrawable, region: Region): void {
    colorize(out, frame.pixels, metadata.columns, region, appearance, this.tables.get(frame.pixels, appearance));
    metadata.paintGraphics?.(out, region, metadata, overlays);
  }

  private prepare(raster: Raster, slot: number): Scratch {
    const { width, height } = raster;
    let scratch: Scratch | undefined = this.scratches[slot];
    if (scratch?.image.width !== width || scratch.image.height !== height) {
      const canvas = Object.assign(scratch?.context.canvas ?? document.createElement('canvas'), { width, height });
      scratch = { context: canvas.getContext('2d')!, image: new ImageData(width, height), inputs: [] };
      this.scratches[slot] = scratch;
    }
    if (!sameItems(raster.inputs, scratch.inputs)) {
      raster.fill(new Uint32Array(scratch.image.data.buffer));
      scratch.current = false;
      scratch.inputs = raster.inputs;
    }
    return scratch;
  }
}
