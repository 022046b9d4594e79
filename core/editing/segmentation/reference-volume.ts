import type { Attachment } from '../../base/attachments.js';
import { normalOf, type Plane } from '../../geometry/plane.js';
import { addScaled, type Vec3 } from '../../geometry/vector.js';
import type { Frame } from '../../image/frame.js';
import { toValue } from '../../image/value-scale.js';
import type { SlicePixels } from '../../labelmap/slice-values.js';
import { imagesOn, isPlaced, targetOf, type MaskTarget } from '../../labelmap/target.js';
import { planeAt } from '../../labelmap/voxel-grid.js';
import { frameOfReferenceKeyOf, openImageOf } from '../../series/frame-of-reference.js';
import { readPixel } from '../../series/probe.js';
import type { SeriesGeometry } from '../../series/series-geometry.js';
import { hasImage, type ImageSlice, type Slice } from '../../series/slice.js';
import { geometryOf, shownSliceOf } from '../../viewport/shown-series.js';
import type { View } from '../../viewport/view.js';
import { targetOfImage, type CalibrationTarget } from '../calibration-keys.js';
import { ensureScope } from '../scope-membership.js';
import { viewPlaneOf, type ViewPlane } from '../view-plane.js';

/** A name for some images, in any order. */
function keyOf(slices: readonly Slice[]): string {
  const names = slices
    .filter(hasImage)
    .map(({ metadata, frame }) => `${metadata.sopInstanceUid ?? metadata.digest}#${frame}`);
  return names.sort().join();
}

/** The acquired voxels of a view's series, as masks see them. Images without a position are stacked in their order. */
export class ReferenceVolume {
  readonly target: MaskTarget;
  /** What its masks belong to. */
  readonly frameOfReference: string;
  readonly placed: boolean;
  /** For each slice of the grid. */
  readonly slices: ImageSlice[];
  /** The same for every time point of a series, and each time that the series is opened. */
  readonly seriesKey: string;
  /** The same each time that these very images are opened. */
  readonly key: string;

  constructor(
    readonly seriesGeometry: SeriesGeometry,
    candidates: ImageSlice[],
  ) {
    const byImage = new Map(candidates.map((slice) => [openImageOf(slice), slice]));
    this.target = targetOf([...byImage.keys()], seriesGeometry.incomplete || seriesGeometry.lacksTimePoints);
    this.placed = isPlaced(this.target);
    this.slices = imagesOn(this.target.grid, this.target).map((image) => byImage.get(image!)!);
    this.seriesKey = keyOf(seriesGeometry.stackOrder);
    this.key = keyOf(this.slices);
    const framesOfReference = this.target.images.map(frameOfReferenceKeyOf);
    this.frameOfReference = this.placed ? framesOfReference[0] : framesOfReference.join();
  }

  /** Whether masks made on one belong on the other. Anonymizers have given two patients one frame of reference. */
  sharesFrameOfReference(other: ReferenceVolume): boolean {
    const [one, another] = [this, other].map(({ slices }) => slices[0].metadata.patientId);
    return this.frameOfReference === other.frameOfReference && (!one || !another || one === another);
  }

  get unit(): string {
    return this.slices[0].scale.unit;
  }

  get calibrationTarget(): CalibrationTarget {
    return targetOfImage(this.target.images[0]);
  }

  /** Undefined if the slice has to be fetched first. */
  valuesNow(k: number): SlicePixels | undefined {
    const frame = this.seriesGeometry.series.cachedFrame(this.slices[k]);
    return frame && valuesOf(this.slices[k], frame);
  }

  readonly values = async (k: number): Promise<SlicePixels> =>
    this.valuesNow(k) ?? valuesOf(this.slices[k], await this.seriesGeometry.frame(this.slices[k]));
}

function valuesOf(slice: ImageSlice, frame: Frame): SlicePixels {
  const { kind, columns, rows } = slice.metadata;
  if (kind === 'grey') return { pixels: frame.pixels, toValue: (stored) => toValue(slice.scale, stored) };
  const at = (_: unknown, index: number): number =>
    readPixel(slice, frame, [index % columns, Math.floor(index / columns)]).value;
  return { pixels: Float64Array.from({ length: columns * rows }, at), toValue: Number };
}

const BY_TIME_POINT: Attachment<SeriesGeometry, ReferenceVolume[]> = { name: 'reference volumes', create: () => [] };

/** Undefined until the series is read. Where a stack repeats its positions, it is the time point shown. */
export function referenceVolumeOf(view: View): ReferenceVolume | undefined {
  const seriesGeometry = view.load?.reading === false ? geometryOf(view) : undefined;
  if (!seriesGeometry) return undefined;
  const shown = shownSliceOf(view);
  const place = shown && seriesGeometry.placeOf(shown);
  const time = Math.max(0, place ? place.stack.positions[place.index].timePoints.indexOf(shown) : 0);
  return referenceVolumeAt(seriesGeometry, time);
}

/** Each time point of a series. */
export function referenceVolumesIn(seriesGeometry: SeriesGeometry): ReferenceVolume[] {
  const [{ positions }] = [...seriesGeometry.stacks.values()][0];
  const times = [...positions[0].timePoints.keys()].filter((time) =>
    positions.some(({ timePoints }) => timePoints[time]),
  );
  return times.map((time) => referenceVolumeAt(seriesGeometry, time));
}

function referenceVolumeAt(seriesGeometry: SeriesGeometry, time: number): ReferenceVolume {
  const known = seriesGeometry.attachments.get(BY_TIME_POINT);
  if (known[time]) return known[time];
  const atTime = (slice: ImageSlice): boolean => {
    const { stack, index } = seriesGeometry.placeOf(slice)!;
    const { timePoints } = stack.positions[index];
    return slice === timePoints[timePoints.length > 1 ? time : 0];
  };
  return (known[time] = new ReferenceVolume(seriesGeometry, seriesGeometry.slices.filter(atTime)));
}

/**
 * Where the values of a mask made on `own` come from. A view of the same series gives the time point that it shows. A series
 * that was opened again serves in place of the closed one, whose files would have to be fetched.
 */
export function valuesFor(own: ReferenceVolume, view: View | undefined): ReferenceVolume {
  if (!view) return own;
  const shown = referenceVolumeOf(view);
  if (shown?.seriesKey === own.seriesKey && shown.sharesFrameOfReference(own)) return shown;
  const open = own.seriesGeometry.series.closed ? [...ensureScope(view).views].map(referenceVolumeOf) : [];
  return open.find((each) => each?.key === own.key && each.sharesFrameOfReference(own)) ?? own;
}

/** The plane that a view shows, in the coordinates of its masks. */
export interface MaskPlane {
  /** The same plane in the view's own coordinates. */
  viewPlane: ViewPlane;
  referenceVolume: ReferenceVolume;
  plane: Plane;
  normal: Vec3;
  /** From a point of the view to one of the masks. */
  lift: (point: Vec3) => Vec3;
}

/** Undefined while nothing is shown, in 3D, and on an image that is not in the reference volume's frame of reference. */
export function maskPlaneOf(view: View): MaskPlane | undefined {
  const referenceVolume = referenceVolumeOf(view);
  const viewPlane = viewPlaneOf(view);
  if (!referenceVolume || !viewPlane) return undefined;
  const { plane, normal, frameOfReference, slice } = viewPlane;
  if (referenceVolume.placed)
    return frameOfReference === referenceVolume.frameOfReference
      ? { viewPlane, referenceVolume, plane, normal, lift: (point) => point }
      : undefined;
  const k = slice ? referenceVolume.slices.indexOf(slice) : -1;
  if (k < 0) return undefined;
  const own = planeAt(referenceVolume.target.grid, k);
  return {
    viewPlane,
    referenceVolume,
    plane: own,
    normal: normalOf(own),
    lift: (point) => addScaled(point, [0, 0, 1], k),
  };
}
