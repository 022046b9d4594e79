import type { HeldSegment } from '../../core/editing/segmentation/mask-store.js';
import type { Ground } from '../../core/editing/segmentation/reference-volume.js';
import { statisticsOf, type SegmentStatistics } from '../../core/editing/segmentation/segment-measures.js';
import type { Mask } from '../../core/labelmap/segment.js';

interface Entry {
  ground: Ground;
  done: Promise<void>;
  result?: SegmentStatistics | 'failed';
}

/** Statistics for a panel, worked out one segment at a time so that the page stays alive. */
export class SegmentValues {
  private readonly entries = new WeakMap<Mask, Entry>();
  private queue: Promise<void> = Promise.resolve();

  constructor(private readonly onResult: () => void) {}

  /** Undefined until they are known. */
  of(segment: HeldSegment, ground: Ground): Entry['result'] {
    return this.entryOf(segment, ground).result;
  }

  settled(segment: HeldSegment, ground: Ground): Promise<void> {
    return this.entryOf(segment, ground).done;
  }

  private entryOf(segment: HeldSegment, ground: Ground): Entry {
    const known = this.entries.get(segment.mask);
    if (known?.ground === ground) return known;
    const compute = async (): Promise<void> => {
      await new Promise((resolve) => setTimeout(resolve));
      entry.result = await statisticsOf(segment, ground).catch(() => 'failed' as const);
      this.onResult();
    };
    const entry: Entry = { ground, done: (this.queue = this.queue.then(compute)) };
    this.entries.set(segment.mask, entry);
    return entry;
  }
}
