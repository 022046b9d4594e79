import type { Entry } from '../data/collection.js';
import { areParallel, normalOf } from '../geometry/plane.js';
import { dot, type Vec3 } from '../geometry/vector.js';
import type { Frame } from '../image/frame.js';
import { frameOfClosed } from './closed-series.js';
import { frameOfReferenceOf, type OpenImage } from './frame-of-reference.js';
import { HOLE, lowerMedian, median, SAME_POSITION } from './order.js';
import type { SeriesLoad } from './series-load.js';
import { hasImage, type ImageSlice, type Slice } from './slice.js';
import { timePointsOf } from './time-points.js';

/** One position of a pile. */
export interface SlicePosition {
  /** Millimetres along the pile's normal from the origin of its space. */
  offset: number;
  /** How far it reaches each way: half-way to its neighbour, unless there is a hole between them. */
  before: number;
  after: number;
  /** More than one where a position is repeated: the time points in order, then any images that are in none. */
  slices: ImageSlice[];
  /** The slice of each time point, numbered as a volume does. Undefined where this position lacks it. */
  timePoints: (ImageSlice | undefined)[];
}

/** Parallel slices in one space, in order of position. */
export interface SliceStack {
  frameOfReference: string;
  normal: Vec3;
  positions: SlicePosition[];
}

/** See `OpenImage.copy`. */
const copies = new WeakMap<Entry, number>();

function numberCopies(slices: readonly Slice[]): void {
  const counts = new Map<string, number>();
  for (const { entry, frame, metadata } of slices) {
    if (frame > 0 || !metadata?.digest) continue;
    const count = counts.get(metadata.digest) ?? 0;
    copies.set(entry, count);
    counts.set(metadata.digest, count + 1);
  }
}

export function openImageOf({ metadata, frame, entry }: Pick<ImageSlice, 'metadata' | 'frame' | 'entry'>): OpenImage {
  return { metadata, frame, frameCount: entry.images?.length ?? 1, name: entry.source.name, copy: copies.get(entry) };
}

/** The index of the level nearest to an offset. */
export function nearestPosition(positions: readonly { offset: number }[], offset: number): number {
  let low = 0;
  let high = positions.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (2 * offset < positions[middle].offset + positions[middle + 1].offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const reaches = (
  { offset, before, after }: Pick<SlicePosition, 'offset' | 'before' | 'after'>,
  at: number,
): boolean => at >= offset - before - 1e-6 && at <= offset + after + 1e-6;

/** Puts the slices at each position in the order of their time points. `stackOrder` has them all, in the stack's order. */
function orderRepeats(positions: SlicePosition[], stackOrder: ImageSlice[]): void {
  const order = new Map(stackOrder.map((slice, index) => [slice, index]));
  const slicesByPosition = positions.map(({ slices }) => slices.sort((a, b) => order.get(a)! - order.get(b)!));
  const repeats = slicesByPosition.some(({ length }) => length > 1);
  const timePoints = repeats ? timePointsOf(slicesByPosition) : [slicesByPosition.flat()];
  positions.forEach((slicePosition, index) => {
    slicePosition.timePoints = timePoints.map((timePoint) => timePoint[index]);
    slicePosition.slices = [...new Set([...slicePosition.timePoints.filter(hasImage), ...slicePosition.slices])];
  });
}

function stackOf(frameOfReference: string, slices: ImageSlice[], incomplete: boolean): SliceStack {
  const normal = normalOf(slices[0].plane);
  const positions: SlicePosition[] = [];
  const placed = slices.map((slice) => ({ slice, offset: dot(slice.plane.origin, normal) }));
  for (const { slice, offset } of placed.sort((a, b) => a.offset - b.offset)) {
    const last = positions.at(-1);
    if (last && offset - last.offset < SAME_POSITION) last.slices.push(slice);
    else positions.push({ offset, before: 0, after: 0, slices: [slice], timePoints: [] });
  }
  orderRepeats(positions, slices);
  const gaps = positions.slice(1).map(({ offset }, index) => offset - positions[index].offset);
  // With files lost, any gap that stands out may be where one belongs.
  const widest = incomplete ? 1.5 * lowerMedian(gaps) : HOLE * median(gaps);
  positions.forEach((slicePosition, index) => {
    const beside = [gaps[index - 1], gaps[index]];
    const usable = (gap: number): boolean =>
      gap <= widest && !(incomplete && beside.some((other) => gap > 1.5 * other));
    const own = beside.find(usable) ?? (lowerMedian(gaps) || (slicePosition.slices[0].metadata.sliceThickness ?? 1));
    [slicePosition.before, slicePosition.after] = beside.map((gap) => (usable(gap) ? gap : own) / 2);
  });
  return { frameOfReference, normal, positions };
}

/** The acquired slices behind a view, by place. An edit may keep it after the view has moved on. */
export class SeriesGeometry {
  /** For each space, the largest pile first. */
  readonly stacks = new Map<string, SliceStack[]>();

  /** It was made before every file had been read. */
  readonly partial: boolean;

  private readonly places = new Map<ImageSlice, { stack: SliceStack; index: number }>();

  /** `stackOrder` is the whole series in the order of a stack. `timePoint` is given where the slices are one of several. */
  constructor(
    readonly series: SeriesLoad,
    readonly slices: ImageSlice[],
    incomplete: boolean,
    readonly stackOrder: readonly Slice[] = series.slices,
    readonly timePoint?: number,
  ) {
    this.partial = series.reading;
    numberCopies(stackOrder);
    const groups = new Map<string, ImageSlice[][]>();
    for (const slice of slices) {
      const frameOfReference = frameOfReferenceOf(openImageOf(slice));
      const inFrameOfReference =
        groups.get(frameOfReference) ?? groups.set(frameOfReference, []).get(frameOfReference)!;
      const group = inFrameOfReference.find(([other]) => areParallel(other.plane, slice.plane));
      if (group) group.push(slice);
      else inFrameOfReference.push([slice]);
    }
    for (const [frameOfReference, inFrameOfReference] of groups) {
      const stacks = inFrameOfReference
        .sort((a, b) => b.length - a.length)
        .map((group) => stackOf(frameOfReference, group, incomplete));
      this.stacks.set(frameOfReference, stacks);
      for (const stack of stacks)
        stack.positions.forEach((slicePosition, index) =>
          slicePosition.slices.forEach((slice) => this.places.set(slice, { stack, index })),
        );
    }
  }

  placeOf(slice: ImageSlice): { stack: SliceStack; index: number } | undefined {
    return this.places.get(slice);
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
}
