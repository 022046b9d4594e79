import { apply, chain, rotation, scaling } from '../geometry/affine.js';
import type { Vec2 } from '../geometry/vector.js';
import type { SlideCamera } from './slide-camera.js';
import type { Box, Slide } from './slide.js';
import type { StoredTile } from './tile-store.js';

type Rectangle = [x: number, y: number, width: number, height: number];

/**
 * Paints the tiles of the level in view. Where one has not arrived, the `others` of any level stand in, but never where the
 * level has no tile. `density` is the canvas's pixels to a CSS pixel.
 */
export function paintSlide(
  context: CanvasRenderingContext2D,
  density: Vec2,
  { background }: Slide,
  camera: SlideCamera,
  tiles: StoredTile[],
  others: () => StoredTile[],
): void {
  // Edges are rounded to whole pixels of the turned canvas, since two that share a pixel would leave a seam.
  const upright = chain(camera.toCanvas, scaling(...density), rotation(-camera.rotation));
  const overlap = camera.rotation % 90 === 0 ? 0 : 1;
  const place = ([left, top, right, bottom]: Box, more: number = 0): Rectangle => {
    const [x, y, endX, endY] = [...apply(upright, [left, top]), ...apply(upright, [right, bottom])].map(Math.round);
    return [x, y, endX - x + more, endY - y + more];
  };
  const rectangleOf = ({ level, tile: { x, y, width, height } }: StoredTile): Rectangle => {
    const [across, down] = camera.pixelOf(level);
    return place([x * across, y * down, (x + width) * across, (y + height) * down], overlap);
  };
  const clipTo = (rectangles: Rectangle[]): void => {
    context.beginPath();
    for (const rectangle of rectangles) context.rect(...rectangle);
    context.clip();
  };
  const draw = (held: StoredTile): void => {
    if (held.picture) context.drawImage(held.picture, ...rectangleOf(held));
  };

  context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  context.save();
  context.setTransform(...rotation(camera.rotation));
  const whole = place([0, 0, ...camera.extent]);
  clipTo([whole]);
  context.fillStyle = background;
  context.fillRect(...whole);

  const missing = tiles.filter(({ picture }) => !picture);
  if (missing.length > 0) {
    context.save();
    clipTo(missing.map(rectangleOf));
    // Left clear, so that what has not arrived is not taken for empty glass.
    context.clearRect(...whole);
    for (const held of others().sort((a, b) => b.level.factor[0] - a.level.factor[0])) draw(held);
    context.restore();
  }
  // Overlapping tiles keep one order, wherever the view is.
  for (const held of [...tiles].sort((a, b) => a.tile.frame - b.tile.frame)) draw(held);
  context.restore();
}
