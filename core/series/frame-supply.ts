import type { DicomError } from '../base/problem.js';
import { ELSEWHERE } from '../data/cache.js';
import type { DataStore } from '../data/data-store.js';
import type { Frame } from '../image/frame.js';
import type { ImageSlice, Slice } from './slice.js';

/** How many frames are prefetched at one time. It is small, so that prefetching follows the user's scrolling. */
const PREFETCHES = 8;

export interface PrioritizedSlice {
  slice: ImageSlice;
  priority: number;
}

/** Gets the frames of a series decoded: those asked for at once, and others ahead of need while the cache has room. */
export class FrameSupply {
  private readonly decoded = new WeakSet<Slice>();
  private readonly decoding = new Map<Slice, Promise<Frame>>();
  /** Least urgent first. */
  private plan: PrioritizedSlice[] = [];

  /** `onFrame` is called before anyone else is given a slice's frame. */
  constructor(
    private readonly dataStore: DataStore,
    private readonly onFrame: (slice: ImageSlice) => void,
    private readonly onSettle: (slice: ImageSlice) => void,
  ) {}

  get idle(): boolean {
    return this.decoding.size === 0;
  }

  wasDecoded(slice: Slice): boolean {
    return this.decoded.has(slice);
  }

  cached(slice: ImageSlice): Frame | undefined {
    const frame = slice.entry.file.cachedFrame(slice.frame);
    if (frame) this.accept(slice);
    return frame;
  }

  /** A failure is also recorded on the slice, so the promise may be ignored. */
  request(slice: ImageSlice): Promise<Frame> {
    let pending = this.decoding.get(slice);
    if (!pending) {
      pending = slice.entry.file.frame(slice.frame);
      this.decoding.set(slice, pending);
      const settle = (error?: DicomError): void => {
        slice.error = error;
        if (!error) this.accept(slice);
        this.decoding.delete(slice);
        this.advance();
        this.onSettle(slice);
      };
      pending.then(() => settle(), settle);
    }
    return pending;
  }

  /** Replaces the plan. Each slice in it is tried once, so a tight budget cannot make prefetching go in circles. */
  prefetch(slices: PrioritizedSlice[]): void {
    this.plan = slices
      .filter(({ slice, priority }) => priority < ELSEWHERE && !this.cached(slice))
      .sort((a, b) => b.priority - a.priority);
    this.advance();
  }

  private accept(slice: ImageSlice): void {
    this.decoded.add(slice);
    this.onFrame(slice);
  }

  private advance(): void {
    while (this.plan.length > 0 && this.decoding.size < PREFETCHES) {
      const { slice, priority } = this.plan.at(-1)!;
      if (!slice.error && !this.decoding.has(slice) && !this.cached(slice)) {
        let bytes = slice.entry.file.rereadBytes;
        for (const { entry, frame } of [slice, ...this.decoding.keys()]) bytes += entry.file.frameBytes(frame);
        if (!this.dataStore.cache.admits(bytes, priority)) return;
        void this.request(slice);
      }
      this.plan.pop();
    }
  }
}
