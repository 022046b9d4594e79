import { offsetFrom, pixelToWorld } from '../../geometry/plane.js';
import type { View } from '../../viewport/view.js';
import { extensionProblem } from '../extension-registry.js';
import type { Painter, PainterView } from '../extension.js';

/** More than a painter would ever nest. */
const SAVED_STATES = 64;

/** Undefined while the view shows no picture. */
export function painterViewOf(view: View): PainterView<unknown> | undefined {
  const { projection, host, is3d } = view;
  if (!projection) return undefined;
  const { plane, scene, size } = projection;
  return {
    viewport: host.handle ?? host.element,
    ...size,
    worldToCanvas: (point) => projection.toCanvas(point),
    canvasToWorld: (point) => projection.toWorld(point),
    distance: (point) => (is3d ? 0 : Math.abs(offsetFrom(plane, point))),
    canvasToPixel: (point) => projection.toPixel(point),
    pixelToWorld: (pixel) => pixelToWorld(plane, pixel),
    // The scene reads the picture that it shows now, which a kept view may no longer be of.
    valueAt: (pixel) => (scene.plane === plane ? scene.probeAt(pixel)?.value : undefined),
  };
}

/** Runs painters on one view. One that throws is reported once, and costs the others nothing. */
export class Painters {
  private readonly faulty = new WeakSet<object>();

  constructor(private readonly view: View) {}

  draw(painters: Painter<unknown>[], context: CanvasRenderingContext2D): void {
    const picture = painters.length > 0 && painterViewOf(this.view);
    if (!picture) return;
    for (const painter of painters) {
      context.save();
      context.beginPath();
      try {
        painter.draw(context, picture);
      } catch (thrown) {
        if (!this.faulty.has(painter)) this.view.warn(extensionProblem('painter', painter.id, thrown));
        this.faulty.add(painter);
      }
      // It may have saved more states than it restored.
      for (let count = 0; count < SAVED_STATES; count++) context.restore();
    }
  }
}
