import { chain, invert, scaling, translation } from '../../geometry/affine.js';
import { clamp, type Vec2 } from '../../geometry/vector.js';
import { element, type Child } from '../../viewport/dom/elements.js';
import { css } from '../../viewport/dom/styles.js';
import type { Overlay } from '../../viewport/layer.js';
import type { View } from '../../viewport/view.js';
import type { ToolDefinition, ToolEvent } from '../extension.js';

const FACTOR = 3;

/** CSS pixels across the glass, in a viewport that has room for it. */
const DIAMETER = 200;

const magnifierStyles = css`
  .magnifier {
    position: absolute;
    z-index: 3;
    overflow: hidden;
    border-radius: 50%;
    background: var(--dicom-background, #000);
    box-shadow:
      0 0 0 1.5px #e6eaf0,
      0 2px 12px 2px #000a;
    pointer-events: none;
  }
`;

/** A round glass that follows a press. It paints the picture anew, so it shows detail that the screen has no room for. */
export class Magnifier implements ToolDefinition<unknown>, Overlay {
  readonly name = 'magnify';
  readonly styles = [magnifierStyles];

  private shown?: { center: Vec2; diameter: number };
  private canvas?: HTMLCanvasElement;

  constructor(private readonly view: View) {}

  start(event: ToolEvent<unknown>): void {
    this.move(event);
  }

  move({ canvas: [x, y], view: { width, height } }: ToolEvent<unknown>): void {
    const diameter = Math.round(Math.min(DIAMETER, 0.6 * Math.min(width, height)));
    // A finger would cover the middle of the glass.
    const lift = matchMedia('(pointer: coarse)').matches ? 0.7 * diameter : 0;
    const raised = y - lift < diameter / 2 ? y + lift : y - lift;
    const inside = (at: number, length: number): number => clamp(at, diameter / 2, length - diameter / 2);
    this.shown = { center: [inside(x, width), inside(raised, height)], diameter };
    this.paint([x, y], diameter);
  }

  end(): void {
    this.shown = undefined;
  }

  cancel(): void {
    this.shown = undefined;
  }

  render(): Child {
    if (!this.shown) return undefined;
    const { center, diameter } = this.shown;
    const [left, top] = center.map((at) => at - diameter / 2);
    const style = `left:${left}px;top:${top}px;width:${diameter}px;height:${diameter}px`;
    return element('div', { class: 'magnifier', part: 'magnifier', style }, this.canvas);
  }

  private paint([x, y]: Vec2, diameter: number): void {
    const { projection, layers, settings } = this.view;
    this.canvas ??= document.createElement('canvas');
    const { canvas } = this;
    const context = canvas.getContext('2d');
    if (!projection || !context) return;
    const { camera, scene } = projection;
    canvas.width = Math.round(diameter * devicePixelRatio);
    canvas.height = canvas.width;
    const enlarge = chain(translation(-x, -y), scaling(FACTOR, FACTOR), translation(diameter / 2, diameter / 2));
    const toCanvas = chain(camera.toCanvas, enlarge);
    const drawings = layers.parts('drawing');
    const picture = {
      canvas,
      size: { width: diameter, height: diameter },
      camera: {
        ...camera,
        toCanvas,
        toPixel: invert(toCanvas),
        scale: FACTOR * camera.scale,
        zoom: FACTOR * camera.zoom,
      },
      drawables: [scene, ...drawings].flatMap((each) => each.drawable?.() ?? []),
      smooth: settings.current.interpolation !== 'nearest',
      draft: false,
      sparse: false,
    };
    scene.engine.renderer.draw(picture, 'cpu', { cpu: 0, gpu: 0, last: 0 }, () => undefined);
    context.setTransform(...chain(enlarge, scaling(canvas.width / diameter, canvas.width / diameter)));
    context.globalAlpha = 1;
    for (const part of ['paint', 'paintLast', 'paintOver'] as const)
      for (const drawing of drawings) drawing[part]?.(context);
  }
}
