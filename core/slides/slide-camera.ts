import { DicomError } from '../base/problem.js';
import {
  apply,
  applyToDirection,
  chain,
  invert,
  rotation,
  scaling,
  translation,
  type Affine,
} from '../geometry/affine.js';
import type { CanvasSize } from '../geometry/camera.js';
import { clamp, type Vec2 } from '../geometry/vector.js';
import { coarsestLevel, type Box, type PyramidLevel, type Slide, type Tile } from './slide.js';

/** Limits on what one view may fetch of a level: its pixels (160 MB as RGBA), and its number of tiles. */
const MAX_PIXELS = 40e6;
const MAX_TILES = 2048;

/** A finer level is fetched once a level's pixel covers more screen pixels than this. */
const MAX_STRETCH = 1.25;

/** Limits on zooming in: CSS pixels for each pixel of the finest level, and the zoom factor. */
const MAX_SCALE = 8;
const MIN_ZOOM = 0.5;

const capacityOf = (level: PyramidLevel): number =>
  Math.min(MAX_PIXELS, MAX_TILES * level.tileColumns * level.tileRows);

function boundsOf(transform: Affine, [left, top, right, bottom]: Box): Box {
  const corners = [left, right].flatMap((x) => [top, bottom].map((y) => apply(transform, [x, y])));
  const xs = corners.map(([x]) => x);
  const ys = corners.map(([, y]) => y);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** A view of a slide, as JSON. */
export interface SlideState {
  version: 1;
  /** 1 fits the whole slide. */
  zoom: number;
  /** Degrees clockwise. */
  rotation: number;
  /** What is in the middle of the view, as fractions of the slide from its top left. */
  imagePoint: Vec2;
}

/** Which part of a slide is in view. Slide units are square, and as wide as a pixel of the finest level. */
export class SlideCamera {
  /** Degrees clockwise. */
  rotation = 0;
  readonly extent: Vec2;

  private readonly aspect: number;
  private center: Vec2;
  /** The scale that the user has chosen. Until then it follows the size of the view. */
  private chosen?: number;
  /** Kept as a zoom, since the view may have no size yet. */
  private restoredZoom = 1;

  constructor(
    private readonly slide: Slide,
    private readonly size: () => CanvasSize,
  ) {
    const [across, down] = slide.spacing ?? [1, 1];
    this.aspect = down / across;
    this.extent = [slide.levels[0].columns, slide.levels[0].rows * this.aspect];
    this.center = [this.extent[0] / 2, this.extent[1] / 2];
  }

  /** CSS pixels to a slide unit. */
  get scale(): number {
    return Math.max(this.chosen ?? this.limited(this.restoredZoom * this.fit), this.floor);
  }

  /** 1 fits the whole slide. */
  get zoom(): number {
    return this.scale / this.fit;
  }

  /** What is in the middle of the view, as fractions of the slide from its top left. */
  get imagePoint(): Vec2 {
    return [this.center[0] / this.extent[0], this.center[1] / this.extent[1]];
  }

  get state(): SlideState {
    return { version: 1, zoom: this.zoom, rotation: this.rotation, imagePoint: this.imagePoint };
  }

  /** Whether the slide lacks a level coarse enough to show all of it. */
  get confined(): boolean {
    return this.floor > this.fit;
  }

  /** From slide units to CSS pixels. */
  get toCanvas(): Affine {
    const { scale, center } = this;
    const { width, height } = this.size();
    const middle = translation(width / 2, height / 2);
    return chain(translation(-center[0], -center[1]), scaling(scale, scale), rotation(this.rotation), middle);
  }

  private get fit(): number {
    const [left, top, right, bottom] = boundsOf(rotation(this.rotation), [0, 0, ...this.extent]);
    const { width, height } = this.size();
    return Math.min(width / (right - left), height / (bottom - top));
  }

  private get floor(): number {
    return this.leastScaleOf(coarsestLevel(this.slide));
  }

  /** The width and height of a level's pixel, in slide units. */
  pixelOf({ factor }: PyramidLevel): Vec2 {
    return [factor[0], factor[1] * this.aspect];
  }

  restore({ version, zoom, rotation, imagePoint }: SlideState): void {
    const isPair = Array.isArray(imagePoint) && imagePoint.length === 2;
    if (version !== 1 || !isPair || ![zoom, rotation, ...imagePoint].every(Number.isFinite) || zoom <= 0)
      throw new DicomError(
        'invalid-state',
        "A slide's state must be an object of version 1 with zoom, rotation and imagePoint. This one was ignored.",
      );
    this.chosen = undefined;
    this.restoredZoom = zoom;
    this.rotation = 0;
    this.rotateBy(rotation);
    this.center = this.extent.map((length, axis) => length * clamp(imagePoint[axis], 0, 1)) as Vec2;
  }

  /** What is at the canvas point `about` stays there. */
  zoomBy(factor: number, about: Vec2): void {
    const { scale, fit } = this;
    const fixed = apply(invert(this.toCanvas), about);
    this.chosen = clamp(scale * factor, Math.min(scale, MIN_ZOOM * fit), Math.max(scale, MAX_SCALE, 2 * fit));
    const [x, y] = apply(this.toCanvas, fixed);
    this.panBy([about[0] - x, about[1] - y]);
  }

  /** Moves the picture by CSS pixels. The middle of the view always stays on the slide. */
  panBy(step: Vec2): void {
    const moved = applyToDirection(invert(this.toCanvas), step);
    this.center = this.center.map((at, axis) => clamp(at - moved[axis], 0, this.extent[axis])) as Vec2;
  }

  rotateBy(degrees: number): void {
    this.rotation = (((this.rotation + degrees) % 360) + 360) % 360;
  }

  /** The coarsest level that is sharp on a screen with `density` pixels to a CSS pixel. */
  levelFor(density: number): PyramidLevel {
    const { scale } = this;
    const affordable = this.slide.levels.filter(
      (level, at, all) => at === all.length - 1 || this.leastScaleOf(level) <= scale,
    );
    return affordable.findLast(({ factor }) => factor[0] * scale * density <= MAX_STRETCH) ?? affordable[0];
  }

  /** The level's tiles that are in view, from the middle outwards. */
  visibleTiles(level: PyramidLevel): Tile[] {
    const { width, height } = this.size();
    const toCanvas = chain(scaling(...this.pixelOf(level)), this.toCanvas);
    return level
      .tilesIn(boundsOf(invert(toCanvas), [0, 0, width, height]))
      .map((tile) => ({ tile, box: boundsOf(toCanvas, [tile.x, tile.y, tile.x + tile.width, tile.y + tile.height]) }))
      .filter(({ box: [left, top, right, bottom] }) => right > 0 && bottom > 0 && left < width && top < height)
      .map(({ tile, box }) => ({ tile, distance: Math.hypot(box[0] + box[2] - width, box[1] + box[3] - height) }))
      .sort((a, b) => a.distance - b.distance)
      .map(({ tile }) => tile);
  }

  private limited(scale: number): number {
    return clamp(scale, MIN_ZOOM * this.fit, Math.max(MAX_SCALE, 2 * this.fit));
  }

  /** Below this scale, the view would hold more of a level than it may ask for. */
  private leastScaleOf(level: PyramidLevel): number {
    const capacity = capacityOf(level);
    if (level.columns * level.rows <= capacity) return 0;
    const { width, height } = this.size();
    const [across, down] = this.pixelOf(level);
    return Math.sqrt((width * height) / (capacity * across * down));
  }
}
