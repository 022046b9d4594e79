import { apply, type Affine } from '../geometry/affine.js';
import type { CanvasSize } from '../geometry/camera.js';
import { clamp, type Vec2 } from '../geometry/vector.js';
import type { Region } from '../image/frame.js';

/** The largest canvas that every browser, on phones too, will make. */
const MAX_AREA = 4096 * 4096;
const MAX_SIDE = 16_384;

/** Edges fall on multiples of this, so that small pans reuse the block. */
const GRID = 64;

/** The pixels of a plane that a canvas shows, out to multiples of `grid`. Undefined if it is all out of view. */
export function visibleBounds(
  columns: number,
  rows: number,
  toPixel: Affine,
  size: CanvasSize,
  grid: number,
): { left: number; top: number; wide: number; tall: number } | undefined {
  const corners = [0, size.width].flatMap((x) => [0, size.height].map((y) => apply(toPixel, [x, y])));
  const span = (axis: number, count: number): Vec2 => {
    const along = corners.map((corner) => corner[axis]);
    // Interpolation reads a pixel beyond the edge.
    const low = Math.floor((Math.min(...along) - 1) / grid);
    const high = Math.ceil((Math.max(...along) + 2) / grid);
    return [clamp(low * grid, 0, count), clamp(high * grid, 0, count)];
  };
  const [left, right] = span(0, columns);
  const [top, bottom] = span(1, rows);
  const wide = right - left;
  const tall = bottom - top;
  return wide > 0 && tall > 0 ? { left, top, wide, tall } : undefined;
}

export function visibleRegion(
  columns: number,
  rows: number,
  toPixel: Affine,
  size: CanvasSize,
  maxSide: number = MAX_SIDE,
  leastStep: number = 1,
): Region | undefined {
  const bounds = visibleBounds(columns, rows, toPixel, size, GRID);
  if (!bounds) return undefined;
  const { left, top, wide, tall } = bounds;
  const step = Math.ceil(Math.max(leastStep, Math.sqrt((wide * tall) / MAX_AREA), wide / maxSide, tall / maxSide));
  return { left, top, width: Math.ceil(wide / step), height: Math.ceil(tall / step), step };
}
