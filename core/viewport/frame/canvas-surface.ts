import type { CanvasSize } from '../../geometry/camera.js';

/** What a viewport that has never been visible is taken to measure, in CSS pixels. */
export const DEFAULT_SIZE: CanvasSize = { width: 512, height: 512 };

/** A canvas that keeps one pixel for each of the screen's, through resizing, zooming and moves between screens. */
export class CanvasSurface {
  readonly canvas = document.createElement('canvas');

  /** The last size that it had while visible. */
  private known: CanvasSize = DEFAULT_SIZE;
  private visible = false;
  private measured = false;
  private devicePixels?: ResizeObserverSize;
  private density?: MediaQueryList;
  private observer?: ResizeObserver;

  constructor(private readonly onResize: () => void) {
    this.clear();
  }

  get size(): CanvasSize {
    if (!this.measured) this.measure();
    return this.known;
  }

  /** `owner` is the window that the element is in, which need not be the one that this code was loaded in. */
  connect(owner: Window & typeof globalThis): void {
    this.observer = new owner.ResizeObserver((entries) => {
      this.devicePixels = entries.at(-1)!.devicePixelContentBoxSize?.[0];
      this.measured = false;
      this.onResize();
    });
    this.measured = false;
    this.watchDensity();
    try {
      this.observer.observe(this.canvas, { box: 'device-pixel-content-box' });
    } catch {
      // Safari has no such box.
      this.observer.observe(this.canvas);
    }
  }

  disconnect(): void {
    this.observer?.disconnect();
    if (this.density) this.density.onchange = null;
    this.visible = false;
  }

  /** Forces layout, so it is for callers that cannot wait for the observer. Returns whether a new paint is due. */
  measure(): boolean {
    const { canvas } = this;
    // The computed size has fractions of a pixel, and ignores transforms.
    const style = canvas.getClientRects().length > 0 ? getComputedStyle(canvas) : { width: '', height: '' };
    const width = parseFloat(style.width);
    const height = parseFloat(style.height);
    const changed = width !== this.known.width || height !== this.known.height;
    this.measured = true;
    this.visible = width > 0 && height > 0;
    if (this.visible) this.known = { width, height };
    return this.visible && (changed || this.bitmapSize().join() !== `${canvas.width},${canvas.height}`);
  }

  /** The canvas at the size of the screen's pixels, or undefined while it is hidden. */
  prepare(): HTMLCanvasElement | undefined {
    if (!this.measured) this.measure();
    if (!this.visible) return undefined;
    const [width, height] = this.bitmapSize();
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    return this.canvas;
  }

  /** Also frees the bitmap. */
  clear(): void {
    if (this.canvas.width > 0) this.canvas.width = this.canvas.height = 0;
  }

  private bitmapSize(): [number, number] {
    // The browser's own count knows how the edges were rounded, but may be from before the last change.
    const fit = (length: number, exact: number = NaN): number => {
      const estimate = length * devicePixelRatio;
      return Math.max(1, Math.abs(exact - estimate) < 1 ? exact : Math.round(estimate));
    };
    return [fit(this.known.width, this.devicePixels?.inlineSize), fit(this.known.height, this.devicePixels?.blockSize)];
  }

  private watchDensity(): void {
    if (this.density) this.density.onchange = null;
    this.density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    this.density.onchange = () => {
      this.watchDensity();
      this.onResize();
    };
  }
}
