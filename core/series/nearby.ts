// Loads a slice and its neighbours, and no more, for as long as the files that have been read show that this is safe.

import { ELSEWHERE } from '../data/cache.js';
import { hasImages, isPending, type Entry } from '../data/collection.js';
import { HELD } from '../data/request-queue.js';
import { orderFiles } from './order.js';
import type { Restraint, SeriesLoad } from './series-load.js';
import { errorOf, hasImage } from './slice.js';

/** Slices on each side of the one shown. */
const NEIGHBOURS = 2;

/** Milliseconds that a picture waits for the other files of the sample, if its own number agrees with its place. */
const PATIENCE = 1000;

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

/** Without an index, the order of a list is judged from a sample: the slices nearby, and the first and last files. */
export class Nearby implements Restraint {
  private patience?: ReturnType<typeof setTimeout>;
  private impatient = false;

  constructor(
    private readonly stack: Stack,
    private readonly onChange: () => void,
  ) {
    stack.load.restraint = this;
  }

  /** The slice shown, its number or its values could be wrong until the other files are read. Or there are no others. */
  get needsAll(): boolean {
    const { load, index } = this.stack;
    if (!load.reading) return load.slices.every((_, at) => Math.abs(at - index) <= NEIGHBOURS);
    const { entries } = load.collection;
    const isOtherSeries = load.seriesList.length > 0 && load.seriesUid === undefined;
    return isOtherSeries || !isInOrder(entries);
  }

  get done(): boolean {
    const { load, index, waiting } = this.stack;
    const shown = load.slices[index];
    if (!load.reading) return !waiting;
    if (waiting || !hasImage(shown) || errorOf(shown) || this.needsAll) return false;
    if (!load.slices.some(({ entry }, at) => isPending(entry) && this.isSampled(at, at))) return true;
    if (shown.metadata.instanceNumber !== index + 1) return false;
    this.patience ??= setTimeout(() => {
      this.impatient = true;
      this.onChange();
    }, PATIENCE);
    return this.impatient;
  }

  limit(priority: number, first: number, last: number): number {
    const { load } = this.stack;
    if (this.isSampled(first, last)) return priority;
    return hasImage(load.slices[first]) ? ELSEWHERE : HELD;
  }

  /** Lets the whole series load. */
  lift(): void {
    const { load } = this.stack;
    clearTimeout(this.patience);
    load.restraint = undefined;
    load.replan();
  }

  private isSampled(first: number, last: number): boolean {
    const { load, index } = this.stack;
    const isEnd = load.reading && (first === 0 || first === load.slices.length - 1);
    return isEnd || (first <= index + NEIGHBOURS && last >= index - NEIGHBOURS);
  }
}
