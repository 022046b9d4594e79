import type { Entry } from '../data/collection.js';
import { areParallel, normalOf } from '../geometry/plane.js';
import { dot, type Vec3 } from '../geometry/vector.js';
import type { Frame } from '../image/frame.js';
import type { StackScene } from '../viewport/scenes/stack-scene.js';
import type { VolumeScene } from '../viewport/scenes/volume-scene.js';
import type { View } from '../viewport/view.js';
import { frameOfClosed } from './closed-series.js';
import { spaceKeyOf, type OpenImage } from './frame-of-reference.js';
import { HOLE, lowerMedian, median, SAME_POSITION } from './order.js';
import type { SeriesLoad } from './series-load.js';
import { hasImage, type ImageSlice, type Slice } from './slice.js';
import { timePointsOf } from './time-points.js';

/** One position of a pile. */
export interface Level {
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
export interface Pile {
  space: string;
  normal: Vec3;
  levels: Level[];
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
export function nearestLevel(levels: readonly { offset: number }[], offset: number): number {
  let [low, high] = [0, levels.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (2 * offset < levels[middle].offset + levels[middle + 1].offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const reaches = ({ offset, before, after }: Pick<Level, 'offset' | 'before' | 'after'>, at: number): boolean =>
  at >= offset - before - 1e-6 && at <= offset + after + 1e-6;

/** Puts the slices at each position in the order of their time points. `stack` has them all, in the stack's order. */
function orderRepeats(levels: Level[], stack: ImageSlice[]): void {
  const order = new Map(stack.map((slice, index) => [slice, index]));
  const positions = levels.map(({ slices }) => slices.sort((a, b) => order.get(a)! - order.get(b)!));
  const repeats = positions.some(({ length }) => length > 1);
  const timePoints = repeats ? timePointsOf(positions) : [positions.flat()];
  levels.forEach((level, index) => {
    level.timePoints = timePoints.map((timePoint) => timePoint[index]);
    level.slices = [...new Set([...level.timePoints.filter(hasImage), ...level.slices])];
  });
}

function pileOf(space: string, slices: ImageSlice[], incomplete: boolean): Pile {
  const normal = normalOf(slices[0].plane);
  const levels: Level[] = [];
  const placed = slices.map((slice) => ({ slice, offset: dot(slice.plane.origin, normal) }));
  for (const { slice, offset } of placed.sort((a, b) => a.offset - b.offset)) {
    const last = levels.at(-1);
    if (last && offset - last.offset < SAME_POSITION) last.slices.push(slice);
    else levels.push({ offset, before: 0, after: 0, slices: [slice], timePoints: [] });
  }
  orderRepeats(levels, slices);
  const gaps = levels.slice(1).map(({ offset }, index) => offset - levels[index].offset);
  // With files lost, any gap that stands out may be where one belongs.
  const widest = incomplete ? 1.5 * lowerMedian(gaps) : HOLE * median(gaps);
  levels.forEach((level, index) => {
    const beside = [gaps[index - 1], gaps[index]];
    const usable = (gap: number): boolean =>
      gap <= widest && !(incomplete && beside.some((other) => gap > 1.5 * other));
    const own = beside.find(usable) ?? (lowerMedian(gaps) || (level.slices[0].metadata.sliceThickness ?? 1));
    [level.before, level.after] = beside.map((gap) => (usable(gap) ? gap : own) / 2);
  });
  return { space, normal, levels };
}

/** The acquired slices behind a view, by place. An edit may keep it after the view has moved on. */
export class Acquired {
  /** For each space, the largest pile first. */
  readonly piles = new Map<string, Pile[]>();

  /** It was made before every file had been read. */
  readonly partial: boolean;

  private readonly places = new Map<ImageSlice, { pile: Pile; index: number }>();

  /** `stack` is the whole series in the order of a stack. `timePoint` is given where the slices are one of several. */
  constructor(
    readonly series: SeriesLoad,
    readonly slices: ImageSlice[],
    incomplete: boolean,
    readonly stack: readonly Slice[] = series.slices,
    readonly timePoint?: number,
  ) {
    this.partial = series.reading;
    numberCopies(stack);
    const groups = new Map<string, ImageSlice[][]>();
    for (const slice of slices) {
      const space = spaceKeyOf(openImageOf(slice));
      const inSpace = groups.get(space) ?? groups.set(space, []).get(space)!;
      const group = inSpace.find(([other]) => areParallel(other.plane, slice.plane));
      if (group) group.push(slice);
      else inSpace.push([slice]);
    }
    for (const [space, inSpace] of groups) {
      const piles = inSpace.sort((a, b) => b.length - a.length).map((group) => pileOf(space, group, incomplete));
      this.piles.set(space, piles);
      for (const pile of piles)
        pile.levels.forEach((level, index) => level.slices.forEach((slice) => this.places.set(slice, { pile, index })));
    }
  }

  placeOf(slice: ImageSlice): { pile: Pile; index: number } | undefined {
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

const known = new WeakMap<object, { from: unknown[]; acquired: Acquired }>();

/** The same object for as long as the view's slices stay as they are. Undefined while it has none. */
export function acquiredOf({ scene, volumetric }: View): Acquired | undefined {
  if (!scene) return undefined;
  const handle = volumetric ? (scene as VolumeScene).load : undefined;
  const series = handle ? handle.shared.series : (scene as StackScene).load;
  const from = [series.slices, handle?.shared.layout, handle?.shownTime];
  let entry = known.get(scene);
  if (!entry?.from.every((part, index) => part === from[index])) {
    const slices = handle ? handle.shared.slicesAt(handle.shownTime) : series.slices.filter(hasImage);
    const incomplete = handle ? handle.shared.incomplete : series.lostFiles;
    const isOneOfSeveral = handle?.shared.layout?.stations.some((station) => station.slices.length > 1);
    const timePoint = isOneOfSeveral ? handle!.shownTime : undefined;
    const acquired = new Acquired(series, slices, incomplete, series.slices, timePoint);
    known.set(scene, (entry = { from, acquired }));
  }
  return entry.acquired.slices.length > 0 ? entry.acquired : undefined;
}

/** The slice on the screen of a stack. */
export const shownSliceOf = ({ scene, volumetric }: View): ImageSlice | undefined =>
  volumetric ? undefined : (scene as StackScene | undefined)?.image?.slice;

/** Every image in the sources of some views, whichever series they show. */
export function imagesOfScope(views: View[]): OpenImage[] {
  const entries = views.flatMap((view) => acquiredOf(view)?.series.collection.entries ?? []);
  const files = new Map(entries.map((entry) => [entry.file, entry]));
  return [...files.values()].flatMap(
    (entry) => entry.images?.map((metadata, frame) => openImageOf({ metadata, frame, entry })) ?? [],
  );
}
