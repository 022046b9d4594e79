// Loads a slice and its neighbours, and no more, for as long as the files that have been read show that this is safe.

import { ELSEWHERE } from '../data/cache.js';
import { hasImages, isPending, type Entry } from '../data/collection.js';
import { HELD } from '../data/request-queue.js';
import type { ReadContext, Source } from '../data/source.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import { orderFiles } from './order.js';
import type { Restraint, SeriesLoad } from './series-load.js';
import { errorOf, hasImage } from './slice.js';

/** Slices on each side of the one shown. */
export const NEIGHBOURS = 2;

/** Milliseconds that a picture waits for the other files of the sample, if its own number agrees with its place. */
const PATIENCE = 1000;

/** Reads only the header of a file. Undefined if it has to be read whole. */
export type Survey = (source: Source, context: ReadContext) => Promise<ImageMetadata[] | undefined>;

interface Stack {
  load: SeriesLoad;
  /** The slice asked for. */
  index: number;
  /** It is not on screen yet. */
  waiting: boolean;
}

/**
 * Whether the files that have been read suggest that a list is one series, in order, with one slice in each file. Their
 * instance numbers must count up as the list does.
 */
function isInOrder(entries: Entry[]): boolean {
  const read = entries.filter(hasImages);
  const places = entries.flatMap((entry, place) => (entry.images ? place : []));
  const offsets = read.map(({ images }, at) => (images[0].instanceNumber ?? NaN) - places[at]);
  const isSlice = ({ images: [image, second] }: (typeof read)[0]): boolean =>
    // SUV depends on the earliest acquisition time among all the files.
    !second && !image.pet && image.seriesUid === read[0].images[0].seriesUid;
  // Nothing but their positions orders images without numbers.
  const unordered = read.every(({ images: [image] }) => image.instanceNumber === undefined && !image.position);
  return (
    entries.every((entry) => entry.images ?? isPending(entry)) &&
    read.every(isSlice) &&
    (unordered || offsets.every((offset) => offset === offsets[0])) &&
    orderFiles(read).every((entry, at) => entry === read[at])
  );
}

/**
 * Without an index, the order of a list is judged from a sample: the slices nearby, and the first and last files. If that
 * leaves a doubt, the header of every file is read.
 */
export class Nearby implements Restraint {
  /** Which files may be read: those of the sample, all as far as their headers, or all of them whole. */
  private reach: 'sample' | 'headers' | 'all' = 'sample';
  private patience?: ReturnType<typeof setTimeout>;
  private impatient = false;

  constructor(
    private readonly stack: Stack,
    private readonly survey: Survey,
    private readonly onChange: () => void,
  ) {
    stack.load.restraint = this;
  }

  get isSampling(): boolean {
    return this.reach === 'sample' && this.stack.load.seriesUid !== undefined;
  }

  /** The series is so short that nothing is held back. */
  get isAll(): boolean {
    const { load } = this.stack;
    return !load.reading && load.slices.every((_, at) => this.isNear(at, at));
  }

  /** The slice shown, its number or its values could be wrong until the other files are read. */
  get isInDoubt(): boolean {
    const { load } = this.stack;
    const isOtherSeries = load.seriesList.length > 0 && load.seriesUid === undefined;
    return this.reach !== 'sample' || isOtherSeries || !isInOrder(load.collection.entries);
  }

  get done(): boolean {
    const { load, index, waiting } = this.stack;
    const shown = load.slices[index];
    if (!load.reading) return !waiting;
    if (waiting || !hasImage(shown) || errorOf(shown) || this.isInDoubt) return false;
    if (this.isSampleRead) return true;
    if (!this.seemsInPlace) return false;
    this.patience ??= setTimeout(() => {
      this.impatient = true;
      this.onChange();
    }, PATIENCE);
    return this.impatient;
  }

  limit(priority: number, entry: Entry, first: number, last: number): number {
    if (entry.images)
      return priority === 0 || (this.isNear(first, last) && this.knowsNeighbours) ? priority : ELSEWHERE;
    if (this.reach === 'sample' && !this.isSampled(first)) return HELD;
    entry.file.survey ??= async (context) => {
      const place = this.stack.load.indexOf({ entry, frame: 0 }) ?? Infinity;
      const isWanted =
        this.reach === 'all' || (this.reach === 'sample' && this.isNear(place, place) && this.seemsInPlace);
      return isWanted ? undefined : this.survey(entry.source, context);
    };
    // Until the order is certain, the file in the place on screen is only a guess.
    return this.reach === 'sample' ? priority : 1 + priority;
  }

  readHeaders(): void {
    if (this.reach !== 'sample') return;
    this.reach = 'headers';
    this.stack.load.replan();
    this.onChange();
  }

  /** Lets the whole series load. */
  lift(): void {
    const { load } = this.stack;
    this.reach = 'all';
    clearTimeout(this.patience);
    load.restraint = undefined;
    load.replan();
  }

  private get isSampleRead(): boolean {
    return !this.stack.load.slices.some(({ entry }, at) => this.isSampled(at) && isPending(entry));
  }

  /** Until then, the files beside the slice on screen may turn out to be from elsewhere in the series. */
  private get knowsNeighbours(): boolean {
    if (!this.stack.load.reading) return true;
    return this.reach === 'sample' && (this.seemsInPlace || (this.isSampleRead && !this.isInDoubt));
  }

  /** The number of the slice asked for agrees with its place in the list. */
  private get seemsInPlace(): boolean {
    const { load, index } = this.stack;
    return load.slices[index]?.metadata?.instanceNumber === index + 1;
  }

  private isNear(first: number, last: number): boolean {
    const { index } = this.stack;
    return first <= index + NEIGHBOURS && last >= index - NEIGHBOURS;
  }

  private isSampled(place: number): boolean {
    return place === 0 || place === this.stack.load.slices.length - 1 || this.isNear(place, place);
  }
}
