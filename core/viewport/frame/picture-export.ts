import { DicomError } from '../../base/problem.js';
import type { View } from '../view.js';

/** The picture on a canvas of its own, which works while hidden too. */
function snapshot(view: View): HTMLCanvasElement | undefined {
  const { projection } = view;
  if (!projection) return undefined;
  const { width, height } = projection.size;
  const canvas = document.createElement('canvas');
  canvas.width = Math.ceil(width * devicePixelRatio);
  canvas.height = Math.ceil(height * devicePixelRatio);
  view.painter.draw(canvas, projection, { draft: false, sparse: false }, () => undefined);
  projection.scene.engine.renderer.flush();
  const context = canvas.getContext('2d')!;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  for (const drawing of view.layers.parts('drawing')) drawing.paintOver?.(context);
  return canvas;
}

/** The canvas over a background, as a PNG. */
function toPng(picture: HTMLCanvasElement, background: string): Promise<Blob> {
  const { width, height } = picture;
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { alpha: false })!;
  context.fillStyle = background;
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0);
  return canvas.convertToBlob({ type: 'image/png' });
}

/** Waits for the picture that is asked for. `measure` brings the view's size up to date. */
export async function pngOf(view: View, element: HTMLElement, measure: () => void): Promise<Blob> {
  if (!view.plane) await view.loaded();
  await view.until(() => !view.waiting);
  measure();
  if (view.error) throw view.error;
  const picture = snapshot(view);
  if (!picture) throw new DicomError('no-image', 'There is no picture to save. Give the viewport a source first.');
  return toPng(picture, getComputedStyle(element).backgroundColor);
}

export function download(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();
  // Long enough for a browser that first asks where to save it.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
