import { isFault, toDicomError } from '../../core/base/problem.js';
import type { HeldSegment } from '../../core/editing/segmentation/mask-store.js';
import type { ReferenceVolume } from '../../core/editing/segmentation/reference-volume.js';
import { statisticsOf, type SegmentStatistics } from '../../core/editing/segmentation/segment-measures.js';
import type { Mask } from '../../core/labelmap/segment.js';

interface Entry {
  referenceVolume: ReferenceVolume;
  done: Promise<void>;
  result?: SegmentStatistics | 'failed';
}

/** Statistics for a panel, worked out one segment at a time so that the page stays alive. */
export class SegmentValues {
  private readonly entries = new WeakMap<Mask, Entry>();
  private queue: Promise<void> = Promise.resolve();

  constructor(private readonly onResult: () => void) {}

  /** Undefined until they are known. */
  of(segment: HeldSegment, referenceVolume: ReferenceVolume): Entry['result'] {
    return this.entryOf(segment, referenceVolume).result;
  }

  settled(segment: HeldSegment, referenceVolume: ReferenceVolume): Promise<void> {
    return this.entryOf(segment, referenceVolume).done;
  }

  private entryOf(segment: HeldSegment, referenceVolume: ReferenceVolume): Entry {
    const known = this.entries.get(segment.mask);
    if (known?.referenceVolume === referenceVolume) return known;
    const compute = async (): Promise<void> => {
      await new Promise((resolve) => setTimeout(resolve));
      entry.result = await statisticsOf(segment, referenceVolume).catch((error: unknown) => {
        // A slice that could not be read has been reported already. A fault in our code goes to the log.
        if (isFault(error)) toDicomError(error, '', 'internal-error', '');
        return 'failed' as const;
      });
      this.onResult();
    };
    const entry: Entry = { referenceVolume, done: (this.queue = this.queue.then(compute)) };
    this.entries.set(segment.mask, entry);
    return entry;
  }
}
