import { t } from '../../base/text/translate.js';
import type { CommandOptions } from '../../engine/commands.js';
import { apart } from '../../geometry/plane-basis.js';
import { clamp, distance, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { EdgeMap } from '../../image/edge-paths.js';
import type { Painter, PainterView, ToolDefinition, ToolEvent } from '../extension.js';

interface Viewport {
  windowCenter: number | null;
  windowWidth: number | null;
  run(command: string, options: CommandOptions): void;
}

/** CSS pixels within which a click goes to an edge, and within which it is on the first or the last point. */
const SNAP = 5;
const CLOSE = 9;

/** The most cells along a side of the map. A picture with more pixels in view is sampled. */
const MOST_CELLS = 700;

/** The part of the picture that was in view at the first click, as the window showed it. */
class Ground {
  readonly edges: EdgeMap;
  /** Cells in a CSS pixel. */
  readonly density: number;

  private readonly origin: Vec2;
  private readonly step: number;

  constructor(private readonly view: PainterView<Viewport>) {
    const corners = [0, view.width].flatMap((x) => [0, view.height].map((y) => view.canvasToPixel([x, y])));
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
      const along = corners.map((corner) => corner[axis]);
      return [Math.floor(Math.min(...along)), Math.ceil(Math.max(...along))];
    });
    const step = Math.ceil(Math.max(right - left, bottom - top) / MOST_CELLS);
    const width = view.viewport.windowWidth ?? 255;
    const low = (view.viewport.windowCenter ?? width / 2) - width / 2;
    const read = (x: number, y: number): number =>
      clamp(((view.valueAt([left + x * step, top + y * step]) ?? low) - low) / width, 0, 1);
    this.origin = [left, top];
    this.step = step;
    this.density = apart(corners[0], corners[2]) / view.width / step;
    this.edges = new EdgeMap(Math.ceil((right - left) / step) + 1, Math.ceil((bottom - top) / step) + 1, read);
  }

  nodeNear(world: Vec3): Vec2 {
    const pixel = this.view.canvasToPixel(this.view.worldToCanvas(world));
    const [x, y] = pixel.map((at, axis) => (at - this.origin[axis]) / this.step + 0.5);
    return this.edges.snap([x, y], Math.max(1, Math.round(SNAP * this.density)));
  }

  toWorld([x, y]: Vec2): Vec3 {
    return this.view.pixelToWorld([this.origin[0] + (x - 0.5) * this.step, this.origin[1] + (y - 0.5) * this.step]);
  }
}

/** The middles of the steps, which have no staircase, so that the perimeter is near the true one. */
function smoothed(nodes: Vec2[], closed: boolean): Vec2[] {
  const middles = nodes.slice(1).map(([x, y], at): Vec2 => [(x + nodes[at][0]) / 2, (y + nodes[at][1]) / 2]);
  const line = closed ? middles : [nodes[0], ...middles, ...nodes.slice(-1)];
  return line.filter(([x, y], at) => {
    const before = line[at - 1];
    const after = line[at + 1];
    return !before || !after || (x - before[0]) * (after[1] - y) !== (y - before[1]) * (after[0] - x);
  });
}

/** A contour that follows the edges in the picture from one click to the next. */
export class Livewire implements ToolDefinition<Viewport>, Painter<Viewport> {
  readonly name = 'livewire';
  readonly id = this.name;

  /** `nodes` run through all the clicks, and `loose` goes on from the last click to the pointer. */
  private wire?: { ground: Ground; clicks: Vec2[]; nodes: Vec2[]; loose: Vec2[]; pressedAt: Vec3; closing?: boolean };

  constructor(private readonly color: () => string) {}

  start(event: ToolEvent<Viewport>): void {
    const { view, world } = event;
    if (this.wire) {
      this.wire.pressedAt = world;
      this.click(event);
    } else {
      const ground = new Ground(view);
      const node = ground.nodeNear(world);
      this.wire = { ground, clicks: [node], nodes: [node], loose: [], pressedAt: world };
      event.say(t('Click along the edge. To close the contour, click its first point, or click twice.'));
    }
    if (!this.wire.closing) event.keepOpen();
  }

  move({ world }: ToolEvent<Viewport>): void {
    const { wire } = this;
    if (wire && !wire.closing) wire.loose = this.pathTo(wire.ground.nodeNear(world));
  }

  end(event: ToolEvent<Viewport>): void {
    const { wire } = this;
    if (!wire) return;
    // A drag sets a point where it ends too.
    if (!event.interrupted && !wire.closing && distance(event.world, wire.pressedAt) > 0) this.click(event, true);
    if (!wire.closing && !event.interrupted) return;
    const closed = Boolean(wire.closing);
    const nodes = closed ? [...wire.nodes, ...this.pathTo(wire.clicks[0]).slice(1)] : wire.nodes;
    this.wire = undefined;
    event.say('');
    if (nodes.length < 2) return;
    const points = smoothed(nodes, closed).map((node) => wire.ground.toWorld(node));
    const encloses = !closed || new Set(nodes.map(String)).size > nodes.length / 2 + 2;
    if (encloses) event.viewport.run('add-annotation', { type: 'freehand', points, closed, select: true });
    else event.say(t('The contour encloses nothing. Set more points around the region.'));
  }

  cancel(): void {
    this.wire = undefined;
  }

  draw(context: CanvasRenderingContext2D, view: PainterView<Viewport>): void {
    if (!this.wire) return;
    const { ground, clicks, nodes, loose } = this.wire;
    const onCanvas = (node: Vec2): Vec2 => view.worldToCanvas(ground.toWorld(node));
    for (const node of [...nodes, ...loose]) context.lineTo(...onCanvas(node));
    for (const [x, y] of clicks.map(onCanvas)) context.rect(x - 2.5, y - 2.5, 5, 5);
    Object.assign(context, { strokeStyle: '#0009', lineWidth: 3.5, lineJoin: 'round' }).stroke();
    Object.assign(context, { strokeStyle: this.color(), lineWidth: 1.5 }).stroke();
  }

  private pathTo(node: Vec2): Vec2[] {
    const { wire } = this;
    return wire ? wire.ground.edges.path(wire.clicks[wire.clicks.length - 1], node) : [];
  }

  private click({ view, canvas, world }: ToolEvent<Viewport>, dragged: boolean = false): void {
    const { wire } = this;
    if (!wire) return;
    const { ground, clicks } = wire;
    const node = ground.nodeNear(world);
    const isOn = (click: Vec2): boolean => apart(view.worldToCanvas(ground.toWorld(click)), canvas) <= CLOSE;
    const isAgain = String(node) === String(clicks.at(-1));
    wire.loose = [];
    wire.closing = !dragged && (isAgain || (clicks.length > 2 && isOn(clicks[0])));
    if (wire.closing || isAgain) return;
    wire.nodes.push(...this.pathTo(node).slice(1));
    clicks.push(node);
  }
}
