import { sameItems } from '../base/lists.js';
import { DicomError, type Warning } from '../base/problem.js';
import { inputsOf } from '../image/display-table.js';
import type { Picture } from '../rendering/drawable.js';
import type { PaintCosts } from '../rendering/renderer.js';
import type { View } from './view.js';

const CPU_ONLY = new DicomError(
  'no-webgl',
  '3D needs WebGL, which renderer="cpu" rules out. Use "auto", or show a plane.',
);

const TOO_LARGE = new DicomError(
  'too-large',
  'This volume is too large for the GPU to show in 3D. Set a larger decimation.',
);

/** Pixels of an image past which looking each one up, for every step of a window, stutters. */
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
  /** Set while what is on screen is sparse. */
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
    const status = !wanted ? true : renderer === 'cpu' ? CPU_ONLY : scene.engine.renderer.gpuStatus(is3d);
    const failure = typeof status === 'object' ? status : undefined;
    this.waiting = status === false;
    const tooLarge = scene?.image && scene.image === this.tooLargeFor;
    this.error = is3d ? (failure ?? (tooLarge ? TOO_LARGE : undefined)) : undefined;
    const message = 'WebGL is not available, so the CPU paints in place of the GPU.';
    this.warnings =
      failure && !is3d ? (this.warnings.length ? this.warnings : [{ code: failure.code, message, source: '' }]) : [];
  }

  invalidate(): void {
    this.dirty = true;
    const { plane, scene } = this.view;
    if (plane) scene!.engine.renderLoop.request(this.paint, scene!.load.reading && !this.dragging);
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

  /** The picture on a canvas of its own, which works while hidden too. */
  snapshot(): HTMLCanvasElement | undefined {
    if (!this.view.plane) return undefined;
    const { width, height } = this.view.host.size();
    const canvas = document.createElement('canvas');
    [canvas.width, canvas.height] = [width, height].map((length) => Math.ceil(length * devicePixelRatio));
    this.draw(canvas, { draft: false, sparse: false }, () => undefined);
    this.view.scene!.engine.renderer.flush();
    const context = canvas.getContext('2d')!;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    for (const drawing of this.view.layers.parts('drawing')) drawing.paintOver?.(context);
    return canvas;
  }

  private readonly paint = (): void => {
    const { view } = this;
    const canvas = this.dirty && view.plane && view.host.canvas();
    if (!canvas) return;
    const { shownSlice: slice, load } = view.scene!;
    this.dirty = false;
    this.drafted = this.dragging || !load.complete;
    const sparse = this.windowIsMoving();
    clearTimeout(this.restTimer);
    this.restTimer = sparse ? setTimeout(() => this.invalidate(), REST) : undefined;
    this.draw(canvas, { draft: this.drafted, sparse }, (renderer) => {
      if (this.last?.windowedAt) this.last.windowedAt = performance.now();
      if (renderer) return view.events.emit('render', { slice, renderer });
      // With the GPU ready, 3D fails only for want of room.
      if (view.scene?.engine.renderer.gpuStatus(true) === true) this.tooLargeFor = view.scene.image;
      view.refreshSoon(true);
    });
  };

  /** Whether this paint and the one just before it both change the window of one large image. Scrolling never counts. */
  private windowIsMoving(): boolean {
    const { last, view } = this;
    const { image, plane } = view;
    if (view.volumetric || plane!.columns * plane!.rows < LARGE_IMAGE) return false;
    const inputs = inputsOf(view.appearance!);
    const windowed = last !== undefined && last.image === image && !sameItems(last.inputs, inputs);
    this.last = { image: image!, inputs, windowedAt: windowed ? performance.now() : 0 };
    return windowed && last.windowedAt > 0 && performance.now() - last.windowedAt < REST;
  }

  private draw(
    canvas: HTMLCanvasElement,
    quality: Pick<Picture, 'draft' | 'sparse'>,
    done: (renderer?: 'cpu' | 'gpu') => void,
  ): void {
    const { view } = this;
    const { interpolation, renderer = 'auto' } = view.settings.current;
    const drawings = view.layers.parts('drawing');
    const drawables = [view.scene!.drawable(), ...drawings.flatMap((drawing) => drawing.drawable?.() ?? [])];
    const smooth = interpolation !== 'nearest';
    const picture = { canvas, size: view.host.size(), camera: view.camera!, drawables, smooth, ...quality };
    // Paints are slow while files arrive, which is no reason to start a GPU, and the worst time for it.
    const choice = renderer === 'auto' && !this.costs.gpu && !view.load!.complete ? 'cpu' : renderer;
    view.scene!.engine.renderer.draw(picture, choice, this.costs, (used) => {
      const context = used && drawings.length > 0 && view.plane && canvas.getContext('2d');
      if (context) {
        context.setTransform(canvas.width / picture.size.width, 0, 0, canvas.height / picture.size.height, 0, 0);
        context.globalAlpha = 1;
        for (const drawing of drawings) drawing.paint?.(context);
      }
      done(used);
    });
  }
}
