import { normalOf, type Plane } from '../../geometry/plane.js';
import { addScaled, type Vec3 } from '../../geometry/vector.js';
import type { Frame } from '../../image/frame.js';
import { toValue } from '../../image/value-scale.js';
import type { SlicePixels } from '../../labelmap/slice-values.js';
import { imagesOn, isPlaced, targetOf, type MaskTarget } from '../../labelmap/target.js';
import { planeAt } from '../../labelmap/voxel-grid.js';
import { calibrationKeyOf, spaceKeyOf } from '../../series/frame-of-reference.js';
import { readPixel } from '../../series/probe.js';
import { acquiredOf, openImageOf, shownSliceOf, type Acquired } from '../../series/series-geometry.js';
import { hasImage, type ImageSlice, type Slice } from '../../series/slice.js';
import type { View } from '../../viewport/view.js';
import { scopeOf } from '../scope.js';
import { stageOf } from '../view-plane.js';

/** A name for some images, in any order. */
function keyOf(slices: readonly Slice[]): string {
  const names = slices
    .filter(hasImage)
    .map(({ metadata, frame }) => `${metadata.sopInstanceUid ?? metadata.digest}#${frame}`);
  return names.sort().join();
}

/** The acquired voxels of a view's series, as masks see them. Images without a position are stacked in their order. */
export class Ground {
  readonly target: MaskTarget;
  /** What its masks belong to. */
  readonly space: string;
  readonly placed: boolean;
  /** For each slice of the grid. */
  readonly slices: ImageSlice[];
  /** The same for every time point of a series, and each time that the series is opened. */
  readonly seriesKey: string;
  /** The same each time that these very images are opened. */
  readonly key: string;

  constructor(
    readonly acquired: Acquired,
    candidates: ImageSlice[],
  ) {
    const byImage = new Map(candidates.map((slice) => [openImageOf(slice), slice]));
    this.target = targetOf([...byImage.keys()]);
    this.placed = isPlaced(this.target);
    this.slices = imagesOn(this.target.grid, this.target).map((image) => byImage.get(image!)!);
    [this.seriesKey, this.key] = [keyOf(acquired.stack), keyOf(this.slices)];
    const spaces = this.target.images.map(spaceKeyOf);
    this.space = this.placed ? spaces[0] : spaces.join();
  }

  /** Whether masks made on one belong on the other. Anonymizers have given two patients one frame of reference. */
  sharesSpace(other: Ground): boolean {
    const [one, another] = [this, other].map(({ slices }) => slices[0].metadata.patientId);
    return this.space === other.space && (!one || !another || one === another);
  }

  get unit(): string {
    return this.slices[0].scale.unit;
  }

  /** The key of the calibration that holds for it. */
  get calibrationKey(): string {
    return calibrationKeyOf(spaceKeyOf(this.target.images[0]));
  }

  /** Undefined if the slice has to be fetched first. */
  valuesNow(k: number): SlicePixels | undefined {
    const frame = this.acquired.series.cachedFrame(this.slices[k]);
    return frame && valuesOf(this.slices[k], frame);
  }

  readonly values = async (k: number): Promise<SlicePixels> =>
    this.valuesNow(k) ?? valuesOf(this.slices[k], await this.acquired.frame(this.slices[k]));
}

function valuesOf(slice: ImageSlice, frame: Frame): SlicePixels {
  const { kind, columns, rows } = slice.metadata;
  if (kind === 'grey') return { pixels: frame.pixels, toValue: (stored) => toValue(slice.scale, stored) };
  const at = (_: unknown, index: number): number =>
    readPixel(slice, frame, [index % columns, Math.floor(index / columns)]).value;
  return { pixels: Float64Array.from({ length: columns * rows }, at), toValue: Number };
}

/** By time point. */
const grounds = new WeakMap<Acquired, Ground[]>();

/** Undefined until the series is read. Where a stack repeats its positions, it is the time point shown. */
export function groundOf(view: View): Ground | undefined {
  const acquired = view.load?.reading === false ? acquiredOf(view) : undefined;
  if (!acquired) return undefined;
  const shown = shownSliceOf(view);
  const place = shown && acquired.placeOf(shown);
  const time = Math.max(0, place ? place.pile.levels[place.index].timePoints.indexOf(shown) : 0);
  const known = grounds.get(acquired) ?? grounds.set(acquired, []).get(acquired)!;
  if (known[time]) return known[time];
  const atTime = (slice: ImageSlice): boolean => {
    const { pile, index } = acquired.placeOf(slice)!;
    const { timePoints } = pile.levels[index];
    return slice === timePoints[timePoints.length > 1 ? time : 0];
  };
  return (known[time] = new Ground(acquired, acquired.slices.filter(atTime)));
}

/**
 * Where the values of a mask made on `own` come from. A view of the same series gives the time point that it shows. A series
 * that was opened again serves in place of the closed one, whose files would have to be fetched.
 */
export function valuesFor(own: Ground, view: View | undefined): Ground {
  if (!view) return own;
  const shown = groundOf(view);
  if (shown?.seriesKey === own.seriesKey && shown.sharesSpace(own)) return shown;
  const open = own.acquired.series.closed ? [...scopeOf(view).views].map(groundOf) : [];
  return open.find((each) => each?.key === own.key && each.sharesSpace(own)) ?? own;
}

/** The plane that a view shows, in the coordinates of its masks. */
export interface MaskStage {
  ground: Ground;
  plane: Plane;
  normal: Vec3;
  /** From a point of the view to one of the masks. */
  lift: (point: Vec3) => Vec3;
}

/** Undefined while nothing is shown, in 3D, and on an image that is not of the ground's space. */
export function maskStageOf(view: View): MaskStage | undefined {
  const [ground, stage] = [groundOf(view), stageOf(view)];
  if (!ground || !stage) return undefined;
  const { plane, normal, space, slice } = stage;
  if (ground.placed) return space === ground.space ? { ground, plane, normal, lift: (point) => point } : undefined;
  const k = ground.slices.indexOf(slice!);
  if (k < 0) return undefined;
  const own = planeAt(ground.target.grid, k);
  return { ground, plane: own, normal: normalOf(own), lift: (point) => addScaled(point, [0, 0, 1], k) };
}
