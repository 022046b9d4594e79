import { t } from '../../base/text/translate.js';
import type { CommandOptions } from '../../engine/commands.js';
import type { Vec2, Vec3 } from '../../geometry/vector.js';
import type { Painter, PainterView, ToolDefinition, ToolEvent } from '../extension.js';

interface Viewport {
  run(command: string, options: CommandOptions): void;
}

/** The most pixels that are read along a side. A larger region is sampled evenly. */
const MOST_SAMPLES = 512;

/** The lowest and highest value whose pixel is in a rectangle of the canvas. */
function rangeIn(view: PainterView<Viewport>, [left, top]: Vec2, [right, bottom]: Vec2): Vec2 {
  const corners = [left, right].flatMap((x) => [top, bottom].map((y) => view.canvasToPixel([x, y])));
  const [columns, rows] = [0, 1].map((axis) => {
    const first = Math.ceil(Math.min(...corners.map((corner) => corner[axis])));
    const last = Math.floor(Math.max(...corners.map((corner) => corner[axis])));
    const step = Math.ceil((last - first + 1) / MOST_SAMPLES);
    return Array.from({ length: step && Math.floor((last - first) / step) + 1 }, (_, at) => first + at * step);
  });
  const range: Vec2 = [Infinity, -Infinity];
  for (const row of rows) {
    for (const column of columns) {
      // The picture may be turned, and then its rows do not run along the rectangle.
      const [x, y] = view.worldToCanvas(view.pixelToWorld([column, row]));
      const value = (x - left) * (x - right) <= 0 && (y - top) * (y - bottom) <= 0 ? view.valueAt([column, row]) : NaN;
      if (value === undefined || !Number.isFinite(value)) continue;
      range[0] = Math.min(range[0], value);
      range[1] = Math.max(range[1], value);
    }
  }
  return range;
}

/** Fits the window to the values in a rectangle that the user drags. */
export class WindowRegion implements ToolDefinition<Viewport>, Painter<Viewport> {
  readonly name = 'window-region';
  readonly id = this.name;

  private corners?: [Vec3, Vec3];

  start({ world }: ToolEvent<Viewport>): void {
    this.corners = [world, world];
  }

  move({ world }: ToolEvent<Viewport>): void {
    if (this.corners) this.corners[1] = world;
  }

  end(event: ToolEvent<Viewport>): void {
    const { viewport, view, canvas, world, interrupted } = event;
    const from = this.corners?.[0];
    this.corners = undefined;
    if (!from || interrupted || String(from) === String(world)) return;
    const [low, high] = rangeIn(view, view.worldToCanvas(from), canvas);
    if (high > low) viewport.run('set', { windowCenter: (low + high) / 2, windowWidth: high - low });
    else event.say(low === high ? t('The region has only one value.') : t('There are no acquired values there.'));
  }

  cancel(): void {
    this.corners = undefined;
  }

  draw(context: CanvasRenderingContext2D, view: PainterView<Viewport>): void {
    if (!this.corners) return;
    const [[left, top], [right, bottom]] = this.corners.map((corner) => view.worldToCanvas(corner));
    context.rect(left, top, right - left, bottom - top);
    context.strokeStyle = '#000';
    context.stroke();
    context.setLineDash([4, 4]);
    context.strokeStyle = '#fff';
    context.stroke();
  }
}
