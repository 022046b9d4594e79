import { sameItems } from '../base/lists.js';
import type { DicomError, Warning } from '../base/problem.js';
import { inputsOf } from '../image/display-table.js';
import type { Picture } from '../rendering/drawable.js';
import type { PaintCosts } from '../rendering/renderer.js';
import type { Projection } from './projection.js';
import type { View } from './view.js';

/** With more pixels than this, dragging the window/level would stutter if every pixel were looked up at each step. */
const LARGE_IMAGE = 2e6;

/** Milliseconds without a change after which a window is at rest. */
const REST = 100;

/** Paints one view when it has changed, with the renderer that it asks for. */
export class Painter {
  readonly costs: PaintCosts = { cpu: 0, gpu: 0, last: 0 };
  /** The renderer that is asked for is still being fetched, or is recovering. */
  waiting = false;
  /** Why what is asked for cannot be painted by any renderer. */
  error?: DicomError;
  warnings: Warning[] = [];

  private dirty = false;
  private dragging = false;
  private drafted = false;
  private tooLargeFor?: object;
  /** The last paint of a large image. */
  private last?: { image: object; inputs: unknown[]; windowedAt: number };
  /** Set while the picture is made from only some of the pixels. It ends with a full paint. */
  private restTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly view: View) {}

  /** A paint has been asked for, and is possible, but has not happened. */
  get due(): boolean {
    return this.dirty && Boolean(this.view.plane && this.view.host.canvas());
  }

  /** While it is set, paints that are slow are drafts. */
  get interacting(): boolean {
    return this.dragging;
  }

  set interacting(dragging: boolean) {
    this.dragging = dragging;
    if (!dragging && this.drafted) this.invalidate();
  }

  /** Finds out whether the GPU is needed and can be had. */
  prepare(): void {
    const { scene, is3d, settings } = this.view;
    const { renderer } = settings.current;
    const wanted = scene && (is3d || renderer === 'gpu');
    const status = !wanted
      ? true
      : renderer === 'cpu'
        ? scene.errors3d?.cpuOnly
        : scene.engine.renderer.gpuStatus(is3d);
    const failure = typeof status === 'object' ? status : undefined;
    this.waiting = status === false;
    const tooLarge = scene?.image && scene.image === this.tooLargeFor;
    this.error = is3d ? (failure ?? (tooLarge ? scene.errors3d?.tooLarge : undefined)) : undefined;
    const message = 'WebGL is not available, so the CPU paints in place of the GPU.';
    this.warnings =
      failure && !is3d ? (this.warnings.length ? this.warnings : [{ code: failure.code, message, source: '' }]) : [];
  }

  invalidate(): void {
    this.dirty = true;
    const { plane, scene } = this.view;
    if (scene && plane) scene.engine.renderLoop.request(this.paint, scene.load.reading && !this.dragging);
  }

  cancel(): void {
    this.last = undefined;
    this.view.scene?.engine.renderLoop.cancel(this.paint);
  }

  /** Paints without waiting for the next frame, if anything has changed. */
  paintNow(): void {
    if (this.last) this.last.windowedAt = 0;
    this.dirty ||= this.restTimer !== undefined;
    this.paint();
    this.view.scene?.engine.renderer.flush();
  }

  private readonly paint = (): void => {
    const { view } = this;
    const canvas = this.dirty && view.plane && view.host.canvas();
    const projection = canvas && view.projection;
    if (!projection) return;
    const { shownSlice: slice, load } = projection.scene;
    this.dirty = false;
    this.drafted = this.dragging || !load.complete;
    const sparse = this.windowIsMoving(projection);
    clearTimeout(this.restTimer);
    this.restTimer = sparse ? setTimeout(() => this.invalidate(), REST) : undefined;
    this.draw(canvas, projection, { draft: this.drafted, sparse }, (renderer) => {
      if (this.last?.windowedAt) this.last.windowedAt = performance.now();
      if (renderer) return view.events.emit('render', { slice, renderer });
      // With the GPU ready, 3D fails only for want of room.
      if (view.scene?.engine.renderer.gpuStatus(true) === true) this.tooLargeFor = view.scene.image;
      view.refreshSoon(true);
    });
  };

  /** Whether this paint and the one just before it both change the window of one large image. Scrolling never counts. */
  private windowIsMoving({ scene, plane }: Projection): boolean {
    if (this.view.volumetric || plane.columns * plane.rows < LARGE_IMAGE) return false;
    const { last } = this;
    const { image, appearance } = scene;
    if (!image || !appearance) return false;
    const inputs = inputsOf(appearance);
    const windowed = last !== undefined && last.image === image && !sameItems(last.inputs, inputs);
    this.last = { image, inputs, windowedAt: windowed ? performance.now() : 0 };
    return windowed && last.windowedAt > 0 && performance.now() - last.windowedAt < REST;
  }

  draw(
    canvas: HTMLCanvasElement,
    { scene, camera, size }: Projection,
    quality: Pick<Picture, 'draft' | 'sparse'>,
    done: (renderer?: 'cpu' | 'gpu') => void,
  ): void {
    const { view } = this;
    const { interpolation, renderer = 'auto' } = view.settings.current;
    const drawings = view.layers.parts('drawing');
    const drawables = [scene, ...drawings].flatMap((each) => each.drawable?.() ?? []);
    const smooth = interpolation !== 'nearest';
    const picture = { canvas, size, camera, drawables, smooth, ...quality };
    // Paints are slow while files arrive, which is no reason to start a GPU, and the worst time for it.
    const choice = renderer === 'auto' && !this.costs.gpu && !scene.load.complete ? 'cpu' : renderer;
    scene.engine.renderer.draw(picture, choice, this.costs, (used) => {
      const context = used && drawings.length > 0 && view.plane && canvas.getContext('2d');
      if (context) {
        context.setTransform(canvas.width / picture.size.width, 0, 0, canvas.height / picture.size.height, 0, 0);
        context.globalAlpha = 1;
        for (const drawing of drawings) drawing.paint?.(context);
        for (const drawing of drawings) drawing.paintLast?.(context);
      }
      done(used);
    });
  }
}
