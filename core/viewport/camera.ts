import { apply, chain, invert, rotation, scaling, translation } from '../geometry/affine.js';
import type { Camera, CanvasSize } from '../geometry/camera.js';
import type { Plane } from '../geometry/plane.js';
import type { Vec2 } from '../geometry/vector.js';
import type { Settings } from './settings.js';

export const CENTER: Vec2 = [0.5, 0.5];

/** The image turns first and flips after, as in a presentation state (PS3.3 C.10.6), both about the canvas point. */
export function cameraOf(settings: Settings, plane: Plane, { width, height }: CanvasSize): Camera {
  const { imageArea, imagePoint = CENTER, canvasPoint = CENTER, flipHorizontal, flipVertical } = settings;
  const { columns, rows, pixelWidth, pixelHeight } = plane;
  const turn = chain(rotation(settings.rotation ?? 0), scaling(flipHorizontal ? -1 : 1, flipVertical ? -1 : 1));
  const [a, b, c, d] = turn.map(Math.abs);
  const fit = ([across, down]: Vec2): number => {
    const wide = across * columns * pixelWidth;
    const tall = down * rows * pixelHeight;
    return Math.min(width / (a * wide + c * tall), height / (b * wide + d * tall));
  };
  const whole = fit([1, 1]);
  const zoom = imageArea ? fit(imageArea) / whole : (settings.zoom ?? 1);
  const scale = zoom * whole;
  const toCanvas = chain(
    translation(0.5 - imagePoint[0] * columns, 0.5 - imagePoint[1] * rows),
    scaling(scale * pixelWidth, scale * pixelHeight),
    turn,
    translation(canvasPoint[0] * width, canvasPoint[1] * height),
  );
  return { toCanvas, toPixel: invert(toCanvas), turn, zoom, scale };
}

/** The image point that brings `pixel` under `target`, with the other settings as they are. */
export function imagePointPlacing(pixel: Vec2, target: Vec2, settings: Settings, plane: Plane, size: CanvasSize): Vec2 {
  const [x, y] = settings.imagePoint ?? CENTER;
  const there = apply(cameraOf(settings, plane, size).toPixel, target);
  return [x + (pixel[0] - there[0]) / plane.columns, y + (pixel[1] - there[1]) / plane.rows];
}
