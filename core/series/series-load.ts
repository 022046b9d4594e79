// series/ turns files into the slices of one series. `SeriesLoad` orders and decodes them, `SeriesGeometry` says where
// they are in the patient, and `FrameOfReference` says which series share their coordinates.

import { Lazy } from '../base/lazy.js';
import { DicomError, type Warning } from '../base/problem.js';
import { ELSEWHERE } from '../data/cache.js';
import { Collection, isPending, type Entry } from '../data/collection.js';
import type { DataStore } from '../data/data-store.js';
import { HELD } from '../data/request-queue.js';
import type { Source } from '../data/source.js';
import type { Vec2 } from '../geometry/vector.js';
import type { Frame } from '../image/frame.js';
import { planeOf } from '../image/image-plane.js';
import { valueRange, valueScaleOf } from '../image/value-scale.js';
import type { VolumeModifier } from '../image/volume.js';
import { listSeries, seriesUidOf, type SeriesSummary } from './arrange.js';
import { FrameSupply } from './frame-supply.js';
import { sliceWarnings } from './series-problems.js';
import { errorOf, hasImage, type ImageSlice, type Slice } from './slice.js';

export interface Progress {
  /** Images that are ready or have failed. Both counts can change until every file has been read. */
  loaded: number;
  total: number;
  /** From 0 to 1, counting bytes of files that are under way. */
  fraction: number;
}

export interface SeriesConsumer {
  /** The series asked for. If there is none by this UID, the largest is shown. */
  wantedSeries(): string | undefined;
  /** How soon the slices from `first` to `last` are needed. */
  priority(first: number, last: number): number;
  /** `urgent` is false for progress in the background, which can be handled in batches. */
  onChange(urgent: boolean): void;
}

/** Keeps a series from loading whole. */
export interface Restraint {
  /** Everything that it waits for has come. */
  readonly done: boolean;
  /** It waits for a few files, and must hear of each at once. */
  readonly isSampling: boolean;
  /** The priority of a file's slices from `first` to `last`. */
  limit(priority: number, entry: Entry, first: number, last: number): number;
}

/** The priority of a frame that a probe or a statistic waits for. Unlike the slice on screen, it holds nothing back. */
const PROBED = -1;

/** While files arrive, the stack is sorted again early only after one in this many has come. Each sort is of them all. */
const BATCHES = 16;

/** It is fetched alongside the first of several files, or of a list's. No header counts as read until it has come. */
const SEVERAL_FILES = new Lazy('series', () => import('./several-files.js'));

const arrangeSeries = (entries: Entry[], uid: string | undefined): Entry[] =>
  SEVERAL_FILES.value?.arrangeSeries(entries, uid) ??
  entries.filter((entry) => (entry.images ? seriesUidOf(entry) === uid : isPending(entry)));

const earliestAcquisitionOf = (files: Entry[]): number =>
  files
    .flatMap(({ images = [] }) => images)
    .reduce((time, { pet }) => Math.min(time, pet?.acquisitionTime ?? Infinity), Infinity);

/** Stands in once a series is closed, so that edits that remember the series do not keep its scene in memory. */
const NOBODY: SeriesConsumer = { wantedSeries: () => undefined, priority: () => ELSEWHERE, onChange: () => undefined };

/** Turns sources into the slices of one series, and decodes as many of them as the cache holds, most urgent first. */
export class SeriesLoad {
  slices: Slice[] = [];
  seriesList: SeriesSummary[] = [];
  seriesUid?: string;
  /** Every file is read, and every slice has been decoded or does not fit the cache. Or the restraint is done. */
  complete = false;
  restraint?: Restraint;
  closed = false;
  /** Counts the times that reading a described file may have changed the key of a slice's frame of reference. */
  keyChanges = 0;

  readonly collection: Collection;
  private readonly slicesOf = new WeakMap<Entry, Slice[]>();
  private firstIndex = new Map<Entry, number>();
  private readonly frames: FrameSupply;
  private readonly probed = new Set<Slice>();
  private readonly ranges = new WeakMap<Slice, { slope: number; range: Vec2 }>();
  private arrangedFor?: string;
  private stale = true;
  /** Files that have been read since the last `arrange`. */
  private arrivals = 0;
  /** A file that held the place on screen was no slice of the series. The next one may not be either, so it gets no head start. */
  private mixed = false;
  private cachedWarnings?: Warning[];
  private planned = false;
  /** The cache's count of removals when it was last seen to hold every slice. */
  private wholeAt?: number;
  private earliestAcquisition = Infinity;

  constructor(
    readonly dataStore: DataStore,
    sources: Source[],
    private consumer: SeriesConsumer,
  ) {
    const onFrame = (slice: ImageSlice): void => this.replaceDescription(slice);
    this.frames = new FrameSupply(dataStore, onFrame, (slice) => {
      // Closing the series cancels its requests. That must not mark the slices as failed.
      if (this.closed) slice.error = undefined;
      if (slice.error) this.cachedWarnings = undefined;
      this.consumer.onChange(this.wantsWork || this.priority(slice.entry, slice.frame) <= 0);
    });
    this.collection = new Collection(dataStore, sources, {
      priority: (entry, frame) => this.priority(entry, frame),
      prepare: ({ depth, source }) =>
        depth > 0 || sources.length > 1 || source.warnings ? SEVERAL_FILES.load() : undefined,
      onProgress: () => this.consumer.onChange(false),
      onEntryRead: (entry) => this.onEntryRead(entry),
      // A described file can offer a preview only now, and that needs the file's own window.
      onOpen: (entry) => {
        const slice = this.slicesOf.get(entry)?.[0];
        if (hasImage(slice)) this.replaceDescription(slice);
        this.consumer.onChange(this.priority(entry) === 0);
      },
    });
  }

  /** Until this is false, the order of the slices and the choice of series may change. */
  get reading(): boolean {
    return this.collection.reading;
  }

  get modifiers(): VolumeModifier[] {
    return this.collection.modifiers;
  }

  /** Some files that were probably images could not be read, or were not listed. */
  get lostFiles(): boolean {
    return Boolean(SEVERAL_FILES.value?.hasLostFiles(this.collection.entries));
  }

  /** Why there is nothing to show at all. */
  get error(): DicomError | undefined {
    if (this.reading || this.slices.length > 0) return undefined;
    const { entries } = this.collection;
    return (
      SEVERAL_FILES.value?.failureOf(entries) ??
      entries[0]?.error ??
      new DicomError('no-image', 'There are no files in this source. Choose one with images in it.')
    );
  }

  get warnings(): Warning[] {
    if ((this.reading && !this.complete) || this.error) return [];
    if (this.cachedWarnings) return this.cachedWarnings;
    const { slices, collection, seriesList } = this;
    const own = sliceWarnings(slices, this.arrangedFor === this.seriesUid ? undefined : this.arrangedFor);
    return (this.cachedWarnings =
      SEVERAL_FILES.value?.warningsAmong(collection.entries, slices, seriesList.length, own) ?? own);
  }

  /** Some slice has been decoded, so a failure elsewhere is only a warning. */
  get showable(): boolean {
    return this.slices.some((slice) => this.frames.wasDecoded(slice));
  }

  get progress(): Progress {
    const { entries } = this.collection;
    const total = this.slices.length;
    const whole = this.complete && !this.restraint;
    const loaded = whole ? total : this.slices.filter((s) => this.frames.wasDecoded(s) || errorOf(s)).length;
    const read = entries.reduce((sum, { progress }) => sum + progress, 0) / entries.length || 0;
    const decoded = loaded / total || 0;
    return { loaded, total, fraction: whole ? 1 : Math.max(0.99 * decoded, 0.8 * read + 0.2 * decoded) };
  }

  /** Brings `slices` up to date with the files read so far and the series wanted. */
  arrange(): void {
    const wanted = this.consumer.wantedSeries();
    if (!this.stale && wanted === this.arrangedFor) return;
    this.stale = false;
    this.arrivals = 0;
    this.planned = false;
    this.arrangedFor = wanted;
    this.cachedWarnings = undefined;

    const { entries } = this.collection;
    this.seriesList = listSeries(entries);
    const uid = this.chooseSeries(wanted);
    if (uid !== this.seriesUid) this.complete = false;
    this.seriesUid = uid;

    const files = arrangeSeries(entries, uid);
    this.earliestAcquisition = earliestAcquisitionOf(files);
    this.slices = [];
    this.firstIndex = new Map();
    for (const entry of files) {
      this.firstIndex.set(entry, this.slices.length);
      for (const slice of this.describe(entry, this.earliestAcquisition)) this.slices.push(slice);
    }
  }

  /** Any series among its files, whether or not it is the one shown. */
  slicesOfSeries(uid: string): Slice[] {
    const files = arrangeSeries(this.collection.entries, uid);
    const earliest = earliestAcquisitionOf(files);
    return files.flatMap((entry) => this.describe(entry, earliest));
  }

  indexOf(slice: Slice): number | undefined {
    const first = this.firstIndex.get(slice.entry);
    return first === undefined ? undefined : first + slice.frame;
  }

  cachedFrame(slice: ImageSlice): Frame | undefined {
    return this.frames.cached(slice);
  }

  /** The frame if it is at hand. If not, it is requested, and the consumer hears when it has come or failed. */
  frameNow(slice: ImageSlice): Frame | undefined {
    const frame = this.frames.cached(slice);
    if (!frame && !slice.error) void this.frames.request(slice);
    return frame;
  }

  /** Fetches a frame: if `urgent`, ahead of all prefetching. Read the slice's metadata and scale after it, not before. */
  async frame(slice: ImageSlice, urgent: boolean = true): Promise<Frame> {
    if (!urgent) return this.frames.request(slice);
    this.probed.add(slice);
    this.dataStore.requests.review();
    try {
      return await this.frames.request(slice);
    } finally {
      this.probed.delete(slice);
    }
  }

  /** The least and greatest value among the slices seen so far that are of the same kind as this one. */
  dataRange(like: ImageSlice): Vec2 {
    let low = Infinity;
    let high = -Infinity;
    for (const slice of this.slices) {
      if (!hasImage(slice) || slice.metadata.kind !== 'grey' || slice.scale.unit !== like.scale.unit) continue;
      const { slope } = slice.scale;
      const frame = this.ranges.get(slice)?.slope !== slope && this.frames.cached(slice);
      if (frame) this.ranges.set(slice, { slope, range: valueRange(frame, slice.metadata, slice.scale) });
      const [min, max] = this.ranges.get(slice)?.range ?? [low, high];
      low = Math.min(low, min);
      high = Math.max(high, max);
    }
    return [low, high];
  }

  /** Call it after `arrange`, once the consumer's priorities are settled. `reprioritized` says that they have changed. */
  prefetch(reprioritized: boolean): void {
    if (reprioritized || !this.planned) {
      const { cache, requests, decodes } = this.dataStore;
      cache.trim();
      requests.review();
      decodes.review();
      if (!this.planned || this.wholeAt !== cache.removals) {
        const prioritized = this.slices.flatMap((slice) =>
          hasImage(slice) ? { slice, priority: this.priority(slice.entry, slice.frame) } : [],
        );
        this.frames.prefetch(prioritized);
        const whole = this.complete && prioritized.every(({ slice }) => this.frames.cached(slice));
        this.wholeAt = whole ? cache.removals : undefined;
      }
      this.planned = true;
    }
    this.complete = this.restraint?.done ?? (this.complete || (!this.reading && this.frames.idle));
  }

  /** Tries again whatever failed. */
  retry(): void {
    for (const slice of this.slices) slice.error = undefined;
    this.collection.retry();
    this.replan();
  }

  /** Call it when there may be more to load. */
  replan(): void {
    this.complete = false;
    this.stale = true;
  }

  dispose(): void {
    this.closed = true;
    this.consumer = NOBODY;
    this.frames.prefetch([]);
    this.collection.dispose();
  }

  private onEntryRead(entry: Entry): void {
    this.stale = true;
    this.arrivals++;
    const uid = seriesUidOf(entry);
    // It is a slice of the series, or a list that may hold some.
    const belongs = !entry.error && (uid === undefined || uid === (this.arrangedFor ?? this.seriesUid ?? uid));
    const wasOnScreen = this.priority(entry) === 0;
    const isNews = belongs ? wasOnScreen || this.seriesUid === undefined : wasOnScreen && !this.mixed;
    this.mixed ||= wasOnScreen && !belongs;
    this.consumer.onChange(!this.reading || isNews || this.wantsWork || Boolean(this.restraint?.isSampling));
  }

  /** No frame is being decoded, and it is worth looking for more. */
  private get wantsWork(): boolean {
    return this.frames.idle && (!this.reading || this.arrivals * BATCHES >= this.collection.entries.length);
  }

  private chooseSeries(wanted: string | undefined): string | undefined {
    if (this.seriesList.some(({ uid }) => uid === wanted)) return wanted;
    // While files arrive, hold on to the series that is showing, and show no other in place of one that is asked for.
    if (this.reading) return wanted === undefined ? (this.seriesUid ?? this.seriesList[0]?.uid) : undefined;
    // Pictures without a series, such as the icons of a CD's own viewer, give way to any DICOM.
    return (
      this.seriesList.filter(({ uid }) => uid).sort((a, b) => b.sliceCount - a.sliceCount)[0]?.uid ??
      this.seriesList[0]?.uid
    );
  }

  /** Once a described file has been read, its slices take the file's own metadata. */
  private replaceDescription({ entry, frame, metadata: described }: ImageSlice): void {
    const { images, described: code } = entry.file;
    if (described === images[frame]) return;
    entry.images = images;
    const changed = code?.shareWithUnread(this.collection.entries, entry, described) ?? [];
    for (const each of [entry, ...changed]) this.describe(each, this.earliestAcquisition);
    if (changed.length > 0) this.keyChanges++;
    this.stale ||= images[frame].pet?.acquisitionTime !== described.pet?.acquisitionTime;
    this.cachedWarnings = undefined;
  }

  /** A file keeps its slice objects for good, so that they can be told apart whatever their order. */
  private describe(entry: Entry, earliestAcquisition: number): Slice[] {
    const slices = this.slicesOf.get(entry) ?? [{ entry, frame: 0 }];
    this.slicesOf.set(entry, slices);
    entry.images?.forEach((metadata, frame) => {
      const slice = (slices[frame] ??= { entry, frame });
      if (slice.metadata !== metadata || metadata.pet) slice.scale = valueScaleOf(metadata, earliestAcquisition);
      slice.metadata = metadata;
      slice.plane ??= planeOf(metadata);
    });
    return slices;
  }

  private priority(entry: Entry, frame?: number): number {
    for (const slice of this.probed) if (slice.entry === entry && slice.frame === (frame ?? slice.frame)) return PROBED;
    const start = this.firstIndex.get(entry);
    if (start === undefined) return this.restraint && !entry.images ? HELD : ELSEWHERE;
    const first = start + (frame ?? 0);
    const last = start + (frame ?? (entry.images?.length ?? 1) - 1);
    const priority = this.consumer.priority(first, last) || (this.mixed && !entry.images ? 0.1 : 0);
    return this.restraint?.limit(priority, entry, first, last) ?? priority;
  }
}
