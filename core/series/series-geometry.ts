// Where the acquired slices of a series are in the patient: their stacks, their positions, and the voxel at a point.
import { Attachments } from '../base/attachments.js';
import { groupAlike, sameItems } from '../base/lists.js';
import {
  areParallel,
  normalOf,
  offsetFrom,
  PARALLEL,
  pixelAt,
  pixelToWorld,
  samePositionWithin,
  worldToPixel,
} from '../geometry/plane.js';
import { distance, dot, type Vec2, type Vec3 } from '../geometry/vector.js';
import type { Frame } from '../image/frame.js';
import { isSpatial } from '../image/image-plane.js';
import { frameOfClosed } from './closed-series.js';
import { frameOfReferenceKeyOf, openImageOf } from './frame-of-reference.js';
import { readPixel, type Probe } from './probe.js';
import type { SeriesLoad } from './series-load.js';
import { positionsOf, reaches, ROUNDING, type StackPosition } from './slice-positions.js';
import { hasImage, type ImageSlice, type Slice } from './slice.js';
import { timePointsOf } from './time-points.js';
import { nameStacks } from './unnamed-stacks.js';

/** One position of a stack. Its `slices` are the time points in order, then any images that are in none. */
export interface SlicePosition extends StackPosition<ImageSlice> {
  /** The slice of each time point, numbered as a volume does. Undefined where this position lacks it. */
  timePoints: (ImageSlice | undefined)[];
}

/** Parallel slices in one frame of reference, in order of position. */
export interface SliceStack {
  frameOfReference: string;
  normal: Vec3;
  positions: SlicePosition[];
}

/** A slice's stack, and the index of its position there. */
export interface SlicePlace {
  stack: SliceStack;
  index: number;
}

export interface AcquiredVoxel {
  slice: ImageSlice;
  pixel: Vec2;
}

function numberCopies(slices: readonly Slice[]): void {
  const counts = new Map<string, number>();
  for (const { entry, frame, metadata } of slices) {
    if (frame > 0 || !metadata?.digest) continue;
    entry.copy = counts.get(metadata.digest) ?? 0;
    counts.set(metadata.digest, entry.copy + 1);
  }
}

function stackOf(frameOfReference: string, slices: ImageSlice[], incomplete: boolean): SliceStack {
  const normal = normalOf(slices[0].plane);
  const found = positionsOf(slices, normal, incomplete);
  const slicesByPosition = found.map((position) => position.slices);
  const repeats = slicesByPosition.some(({ length }) => length > 1);
  const volumes = repeats ? timePointsOf(slicesByPosition) : [slicesByPosition.flat()];
  const positions = found.map((position, index) => {
    const timePoints = volumes.map((volume) => volume[index]);
    return { ...position, timePoints, slices: [...new Set([...timePoints.filter(hasImage), ...position.slices])] };
  });
  return { frameOfReference, normal, positions };
}

/** One stack for each direction among the slices, the largest first. */
function stacksOf(frameOfReference: string, slices: ImageSlice[], incomplete: boolean): SliceStack[] {
  const groups = groupAlike(slices, (a, b) => areParallel(a.plane, b.plane));
  return groups.sort((a, b) => b.length - a.length).map((group) => stackOf(frameOfReference, group, incomplete));
}

function placesIn(stacks: SliceStack[]): Map<ImageSlice, SlicePlace> {
  const places = new Map<ImageSlice, SlicePlace>();
  for (const stack of stacks) {
    stack.positions.forEach(({ slices }, index) => {
      for (const slice of slices) places.set(slice, { stack, index });
    });
  }
  return places;
}

/** The stacks that answer probes. If one has most of the slices, the others are localisers and are left out. */
function probedStacksOf(spatial: ImageSlice[], incomplete: boolean): SliceStack[] {
  // A probe names no frame of reference. Some anonymizers give each slice its own, and those slices are still one stack.
  const stacks = stacksOf('', spatial, incomplete);
  return 2 * placesIn(stacks.slice(0, 1)).size > spatial.length ? stacks.slice(0, 1) : stacks;
}

/** The sine of the greatest angle between slices that count as parallel. */
const TILT = Math.sqrt(1 - PARALLEL ** 2);

/** The slices that could hold a point, even if they are tilted as far as a stack allows. */
function slicesNear(
  stack: SliceStack,
  point: Vec3,
): { slice: ImageSlice; stack: SliceStack; position: SlicePosition }[] {
  const { plane } = stack.positions[0].slices[0];
  const slack = TILT * Math.hypot(plane.columns * plane.pixelWidth, plane.rows * plane.pixelHeight) + 2 * ROUNDING;
  const along = dot(point, stack.normal);
  return stack.positions
    .filter(({ offset, before, after }) => along > offset - before - slack && along < offset + after + slack)
    .flatMap((position) => position.slices.map((slice) => ({ slice, stack, position })));
}

/** The acquired slices behind a view, by place. An edit may keep it after the view has moved on. */
export class SeriesGeometry {
  /** By the key of their frame of reference, the largest stack first. */
  readonly stacks = new Map<string, SliceStack[]>();

  /** What later layers have worked out from it. */
  readonly attachments = new Attachments<SeriesGeometry>(this);

  /** It was made before every file had been read. */
  readonly partial: boolean;

  private readonly places: Map<ImageSlice, SlicePlace>;
  private probedStacks?: SliceStack[];

  /**
   * `incomplete` says that slices of the series are missing. `stackOrder` is the whole series in the order of a stack.
   * `timePoint` is given where the slices are one time point of several.
   */
  constructor(
    readonly series: SeriesLoad,
    readonly slices: ImageSlice[],
    readonly incomplete: boolean,
    readonly stackOrder: readonly Slice[] = series.slices,
    readonly timePoint?: number,
  ) {
    this.partial = series.reading;
    numberCopies(stackOrder);
    if (!this.partial) nameStacks(stackOrder);
    const groups = new Map<string, ImageSlice[]>();
    for (const slice of slices) {
      const key = frameOfReferenceKeyOf(openImageOf(slice));
      const group = groups.get(key);
      if (group) group.push(slice);
      else groups.set(key, [slice]);
    }
    for (const [key, group] of groups) this.stacks.set(key, stacksOf(key, group, incomplete));
    this.places = placesIn([...this.stacks.values()].flat());
  }

  /** Some position has no slice for one of the time points. */
  get lacksTimePoints(): boolean {
    const positions = [...this.stacks.values()].flatMap(([largest]) => largest.positions);
    return positions.some(({ timePoints }) => timePoints.includes(undefined));
  }

  placeOf(slice: ImageSlice): SlicePlace | undefined {
    return this.places.get(slice);
  }

  /** The acquired voxel that holds a point, or undefined outside the data. Of slices at one position, `shown` wins. */
  voxelAt(point: Vec3, shown?: ImageSlice): AcquiredVoxel | undefined {
    const found = [];
    for (const { slice, stack, position } of this.stacksFor(point, shown).flatMap((each) => slicesNear(each, point))) {
      const { plane } = slice;
      // The slices of a stack may be a little out of parallel, so the point is measured from the slice's own plane.
      const direction = Math.sign(dot(normalOf(plane), stack.normal));
      const offset = dot(plane.origin, stack.normal) + direction * offsetFrom(plane, point);
      const pixel = reaches(position, offset) && pixelAt(plane, worldToPixel(plane, point));
      if (!pixel) continue;
      // Rounding in their positions must not decide between time points: the one shown wins, and then the first.
      const headStart = (slice === shown ? 2 : slice === position.slices[0] ? 1 : 0) * samePositionWithin(plane);
      const away = distance(point, pixelToWorld(plane, pixel)) - headStart;
      const onFarFace = slice !== shown && offset > position.offset + position.after - ROUNDING;
      found.push({ slice, pixel, away, onFarFace });
    }
    found.sort((a, b) => a.away - b.away);
    // A point on the face between two slices belongs to the later one, as it does in a mask.
    return found.find(({ onFarFace }) => !onFarFace) ?? found.at(0);
  }

  /** The acquired value at a point, or null outside the data. */
  async probe(point: Vec3, shown?: ImageSlice): Promise<Probe | null> {
    const voxel = this.voxelAt(point, shown);
    return voxel ? readPixel(voxel.slice, await this.series.frame(voxel.slice), voxel.pixel) : null;
  }

  /** Fetches a frame, also after the series has been closed. Read the slice's metadata and scale after it, not before. */
  async frame(slice: ImageSlice): Promise<Frame> {
    const { series } = this;
    try {
      if (!series.closed) return await series.frame(slice);
    } catch (error) {
      if (!series.closed) throw error;
    }
    return frameOfClosed(series, slice);
  }

  /** The stacks that may answer a probe. A localiser answers while it is shown, and only for points on it. */
  private stacksFor(point: Vec3, shown: ImageSlice | undefined): SliceStack[] {
    const hasPosition = ({ metadata }: ImageSlice): boolean => isSpatial(metadata);
    const alone = (slice: ImageSlice | undefined): SliceStack[] => (slice ? [stackOf('', [slice], false)] : []);
    this.probedStacks ??= probedStacksOf(this.slices.filter(hasPosition), this.incomplete);
    if (this.probedStacks.length === 0) return alone(shown ?? this.slices.at(0));
    const isOnShown =
      shown && hasPosition(shown) && Math.abs(offsetFrom(shown.plane, point)) < samePositionWithin(shown.plane);
    const isAside = isOnShown && !this.probedStacks[0].positions.some(({ slices }) => slices.includes(shown));
    return isAside ? alone(shown) : this.probedStacks;
  }
}

const known = new WeakMap<SeriesLoad, { inputs: unknown[]; geometry: SeriesGeometry }>();

/** The geometry of all the slices of a series. It is the same object for as long as they stay as they are. */
export function geometryOfSeries(series: SeriesLoad): SeriesGeometry {
  const inputs = [series.slices, series.keyChanges];
  const last = known.get(series);
  if (last && sameItems(inputs, last.inputs)) return last.geometry;
  const geometry = new SeriesGeometry(series, series.slices.filter(hasImage), series.lostFiles);
  known.set(series, { inputs, geometry });
  return geometry;
}
