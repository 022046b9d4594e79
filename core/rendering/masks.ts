import { clamp, type Vec2 } from '../geometry/vector.js';
import { packColor } from '../image/colormaps.js';
import type { Region } from '../image/frame.js';
import type { Bitmap, ImageMetadata, Shutter } from '../image/image-metadata.js';
import { planeOf } from '../image/image-plane.js';

/** Paints the set bits of an overlay plane over the colours of a region. */
function paintBitmap(out: Uint32Array, region: Region, bitmap: Bitmap, color: number): void {
  const { left, top, width, height, step } = region;
  for (let y = 0; y < height; y++) {
    const row = top + y * step - bitmap.top;
    if (row < 0 || row >= bitmap.rows) continue;
    for (let x = 0; x < width; x++) {
      const column = left + x * step - bitmap.left;
      const bit = bitmap.firstBit + row * bitmap.columns + column;
      if (column >= 0 && column < bitmap.columns && (bitmap.bits[bit >>> 3] >> (bit & 7)) & 1)
        out[y * width + x] = color;
    }
  }
}

/** The stretches of a row that lie inside a polygon or on its outline. */
function polygonSpans(polygon: Vec2[], row: number): Vec2[] {
  // Just above and just below the row, so that a vertex or a level edge on it counts as inside.
  return [row - 1e-9, row + 1e-9].flatMap((y) => {
    const crossings = polygon
      .flatMap(([x1, y1], index) => {
        const [x2, y2] = polygon[(index + 1) % polygon.length];
        return y1 < y === y2 < y ? [] : x1 + ((row - y1) * (x2 - x1)) / (y2 - y1);
      })
      .sort((a, b) => a - b);
    return crossings.flatMap((x, index): Vec2[] => (index % 2 ? [[crossings[index - 1], x]] : []));
  });
}

/** The stretches of a row that a shutter leaves open, from left to right. `aspect` is a pixel's height over its width. */
function openSpans({ rectangle, circle, polygon }: Shutter, row: number, aspect: number): Vec2[] {
  let low = -Infinity;
  let high = Infinity;
  if (rectangle) {
    if (row < rectangle.top || row > rectangle.bottom) return [];
    low = rectangle.left;
    high = rectangle.right;
  }
  if (circle) {
    const reach = Math.sqrt(circle.radius ** 2 - ((row - circle.center[1]) * aspect) ** 2);
    low = Math.max(low, circle.center[0] - reach);
    high = Math.min(high, circle.center[0] + reach);
  }
  return (polygon ? polygonSpans(polygon, row) : [[low, high]])
    .map(([from, to]): Vec2 => [Math.max(from, low), Math.min(to, high)])
    .filter(([from, to]) => from <= to)
    .sort((a, b) => a[0] - b[0]);
}

/** Covers what a display shutter hides. */
function paintShutter(out: Uint32Array, region: Region, shutter: Shutter, aspect: number): void {
  const { left, top, width, height, step } = region;
  const color = packColor(shutter.level, shutter.level, shutter.level);
  for (let y = 0; y < height; y++) {
    let hiddenFrom = 0;
    for (const [from, to] of openSpans(shutter, top + y * step, aspect)) {
      out.fill(color, y * width + hiddenFrom, y * width + clamp(Math.ceil((from - left) / step), 0, width));
      hiddenFrom = clamp(Math.floor((to - left) / step) + 1, hiddenFrom, width);
    }
    out.fill(color, y * width + hiddenFrom, (y + 1) * width);
  }
  if (shutter.bitmap) paintBitmap(out, region, shutter.bitmap, color);
}

export function paintGraphics(out: Uint32Array, region: Region, metadata: ImageMetadata, showsOverlays: boolean): void {
  const { pixelWidth, pixelHeight } = planeOf(metadata);
  if (metadata.shutter) paintShutter(out, region, metadata.shutter, pixelHeight / pixelWidth);
  if (!showsOverlays) return;
  for (const overlay of metadata.overlays ?? []) paintBitmap(out, region, overlay, packColor(255, 255, 255));
}
