import { property } from 'lit/decorators.js';
import type { Vec2 } from '../../../core/geometry/vector.js';
import type { DisplayArea } from '../../../core/viewport/properties.js';
import type { ViewState } from '../../../core/viewport/view-state.js';
import type { Viewport } from '../../../core/viewport/viewport.js';
import { ImageElement } from './image-element.js';

/**
 * The properties of a viewport that are settings of its view. Each getter gives the live value. None is reflected: as
 * with a form control, the attributes are what `reset()` returns to.
 */
export abstract class ViewAttributes extends ImageElement {
  /** @internal */
  protected abstract readonly viewport: Viewport;

  /** The whole view as versioned JSON. Setting it, as an object or as text, restores the view. */
  @property({ attribute: false })
  get state(): ViewState {
    return this.read('state');
  }

  set state(value: ViewState | string | null | undefined) {
    this.viewport.setState(value);
  }

  /** The slice shown, from 0. One past the end shows the last. */
  @property()
  get slice(): number {
    return this.read('slice');
  }

  set slice(value: number | null | undefined) {
    this.set('slice', value);
  }

  /** How pixels are scaled: `linear` or `nearest`. */
  @property()
  get interpolation(): 'linear' | 'nearest' {
    return this.read('interpolation');
  }

  set interpolation(value: 'linear' | 'nearest' | null | undefined) {
    this.set('interpolation', value);
  }

  /** Hides the file's overlay planes. */
  @property({ attribute: 'hide-overlays' })
  get hideOverlays(): boolean {
    return this.read('hideOverlays');
  }

  set hideOverlays(value: boolean | null | undefined) {
    this.set('hideOverlays', value);
  }

  /** 1 fits the whole image, at its physical aspect, with no margin. */
  @property()
  get zoom(): number {
    return this.read('zoom');
  }

  set zoom(value: number | null | undefined) {
    this.set('zoom', value);
  }

  /** The fractions of the image's width and height that must show: `0.5 0.5` is 200%. */
  @property({ attribute: 'image-area' })
  get imageArea(): Vec2 {
    return this.read('imageArea');
  }

  set imageArea(value: Vec2 | string | null | undefined) {
    this.set('imageArea', value);
  }

  /** The point of the image that sits on `canvas-point`, as fractions from its top left as stored. Panning moves it. */
  @property({ attribute: 'image-point' })
  get imagePoint(): Vec2 {
    return this.read('imagePoint');
  }

  set imagePoint(value: Vec2 | string | null | undefined) {
    this.set('imagePoint', value);
  }

  /** The point of the canvas that `image-point` sits on, as fractions from its top left. */
  @property({ attribute: 'canvas-point' })
  get canvasPoint(): Vec2 {
    return this.read('canvasPoint');
  }

  set canvasPoint(value: Vec2 | string | null | undefined) {
    this.set('canvasPoint', value);
  }

  /** Degrees clockwise, applied before any flip. */
  @property()
  get rotation(): number {
    return this.read('rotation');
  }

  set rotation(value: number | null | undefined) {
    this.set('rotation', value);
  }

  /** Mirrors the picture from left to right. */
  @property({ attribute: 'flip-horizontal' })
  get flipHorizontal(): boolean {
    return this.read('flipHorizontal');
  }

  set flipHorizontal(value: boolean | null | undefined) {
    this.set('flipHorizontal', value);
  }

  /** Mirrors the picture from top to bottom. */
  @property({ attribute: 'flip-vertical' })
  get flipVertical(): boolean {
    return this.read('flipVertical');
  }

  set flipVertical(value: boolean | null | undefined) {
    this.set('flipVertical', value);
  }

  /** The tool of the primary button and of one finger: `window`, `pan`, `zoom`, `scroll`, `rotate`, `probe`, `crosshairs`, `orbit`, `crop` or `none`. */
  @property()
  get tool(): string {
    return this.read('tool');
  }

  set tool(value: string | null | undefined) {
    this.set('tool', value);
  }

  /** Plays the slices in a loop. */
  @property()
  get playing(): boolean {
    return this.read('playing');
  }

  set playing(value: boolean | null | undefined) {
    this.set('playing', value);
  }

  /** Frames a second while playing. The default is the file's, else 15. */
  @property({ attribute: 'frame-rate' })
  get frameRate(): number {
    return this.read('frameRate');
  }

  set frameRate(value: number | null | undefined) {
    this.set('frameRate', value);
  }

  /** `auto`, `cpu` or `gpu`. With `auto` the GPU takes 3D, and 2D where it is real hardware and the CPU is slow. */
  @property()
  get renderer(): 'auto' | 'cpu' | 'gpu' {
    return this.read('renderer');
  }

  set renderer(value: 'auto' | 'cpu' | 'gpu' | null | undefined) {
    this.set('renderer', value);
  }

  /** Draws a line where the plane of each linked viewport crosses this one's. */
  @property({ attribute: 'reference-lines' })
  get referenceLines(): boolean {
    return this.read('referenceLines');
  }

  set referenceLines(value: boolean | null | undefined) {
    this.set('referenceLines', value);
  }

  /** Sets the whole display area at once. With `keep`, it is also the one that `reset()` returns to. */
  setDisplayArea(area: DisplayArea, { keep = false }: { keep?: boolean } = {}): void {
    this.viewport.setDisplayArea(area, keep);
  }

  /** Returns window, colours and camera to what the attributes say, or the display area that was kept, or the default. */
  reset(): void {
    this.viewport.reset();
  }
}
