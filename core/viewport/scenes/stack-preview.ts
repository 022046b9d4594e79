// Shows a lower resolution of a stack's first picture while the picture is on its way. The scene never holds the preview,
// so no probe, measurement or export can reach it: to them the view has no picture yet.

import type { Warning } from '../../base/problem.js';
import { t } from '../../base/text/translate.js';
import type { Preview } from '../../data/source.js';
import { chain, scaling, translation } from '../../geometry/affine.js';
import { appearanceOf } from '../../image/appearance.js';
import { valueRange } from '../../image/value-scale.js';
import { colorize } from '../../rendering/colorize.js';
import type { ImageSlice } from '../../series/slice.js';
import { cameraOf } from '../camera.js';
import type { Layer } from '../layer.js';
import type { View } from '../view.js';
import type { Scene, SliceChoice } from './scene.js';

type Stack = Scene & SliceChoice;

const mark = (): Warning => ({
  code: 'reduced',
  message: 'This is a preview at a lower resolution. The image is still loading.',
  source: '',
  badge: t('Preview'),
});

/** The preview in colours, with the shutter and overlays of its image. */
function colorsOf(
  view: View,
  { metadata, scale }: ImageSlice,
  { frame, columns, rows, step }: Preview,
): HTMLCanvasElement {
  const settings = view.settings.current;
  const appearance = appearanceOf({ frame, metadata, scale }, settings, () => valueRange(frame, metadata, scale));
  const table = view.engine.renderer.cpu.tables.get(frame.pixels, appearance);
  const image = new ImageData(columns, rows);
  const out = new Uint32Array(image.data.buffer);
  const region = { left: 0, top: 0, width: columns, height: rows, step: 1 };
  colorize(out, frame.pixels, columns, region, appearance, table);
  metadata.paintGraphics?.(out, { ...region, step }, metadata, !settings.hideOverlays);
  const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  canvas.getContext('2d')!.putImageData(image, 0, 0);
  return canvas;
}

/** Returns whether the view has a canvas to paint. */
function paint(view: View, slice: ImageSlice, preview: Preview): boolean {
  const canvas = view.host.canvas();
  if (!canvas) return false;
  const size = view.host.size();
  const { step } = preview;
  const context = canvas.getContext('2d')!;
  context.resetTransform();
  context.clearRect(0, 0, canvas.width, canvas.height);
  // A sample of a lower resolution lies on the first pixel of those that it stands for.
  context.setTransform(
    ...chain(
      translation(-0.5, -0.5),
      scaling(step, step),
      cameraOf(view.settings.current, slice.plane, size).toCanvas,
      scaling(canvas.width / size.width, canvas.height / size.height),
    ),
  );
  context.drawImage(colorsOf(view, slice, preview), 0, 0);
  return true;
}

/** Keeps the preview and its badge up until the picture has been painted, or is no longer the one asked for. */
function keepShown(view: View, slice: ImageSlice, preview: Preview, isWanted: () => boolean): void {
  const layer: Layer = { status: { problems: () => (isWanted() || view.plane ? [mark()] : []) } };
  let isAnnounced = false;
  const end = (): void => {
    for (const stop of stops) stop();
    view.layers.delete(layer);
    view.requestUpdate();
  };
  const stops = [
    // The viewport clears its canvas at each update while it has no picture, and hears of the update first.
    view.events.on('update', () => {
      if (view.plane) return;
      if (!isWanted()) return end();
      if (!paint(view, slice, preview) || isAnnounced) return;
      isAnnounced = true;
      view.events.emit('render', { slice: view.slice, renderer: 'cpu', preview: true });
    }),
    view.events.on('render', (detail) => detail.preview || end()),
    view.events.on('scene-change', end),
  ];
  view.layers.add(layer);
  view.requestUpdate();
  view.flushUpdate();
}

/** Resolves once the preview is on screen, or there will be none. */
export async function showPreview(
  view: View,
  scene: Stack,
  slice: ImageSlice,
  load: (scale: number) => Promise<Preview | undefined>,
): Promise<void> {
  const isWanted = (): boolean =>
    view.scene === scene && !scene.image && !scene.error && scene.load.slices[scene.index] === slice;
  // A poster covers the canvas, and the indices of a palette cannot be averaged.
  if (!isWanted() || !view.host.element || view.presentation.poster || slice.metadata.palette) return;
  const [a, b, c, d] = cameraOf(view.settings.current, slice.plane, view.host.size()).toCanvas;
  const preview = await load(Math.max(Math.hypot(a, b), Math.hypot(c, d)));
  if (preview && isWanted()) keepShown(view, slice, preview, isWanted);
}
