import { DicomError, toDicomError } from '../base/problem.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { VolumeModifier } from '../image/volume.js';
import type { DataStore } from './data-store.js';
import { SharedFile, type Lease } from './shared-file.js';
import type { Source, SourceList } from './source.js';

/** How deeply lists may be nested. A JSON list of ZIP files is two deep. */
const MAX_DEPTH = 5;

export const MAX_FILES = 100_000;

export function checkFileCount(count: number): void {
  if (count > MAX_FILES)
    throw new DicomError('too-large', `This source names over ${MAX_FILES} files. Split it into smaller ones.`);
}

/** One file of a collection. It is being read until it has `images`, an `error` or an `index`. */
export interface Entry {
  source: Source;
  file: SharedFile;
  lease: Lease;
  depth: number;
  /** The part of its bytes that has arrived. */
  progress: number;
  images?: ImageMetadata[];
  error?: DicomError;
  index?: SourceList;
  /** How many files before it in its series have the same content. Set for files without UIDs, once they are in order. */
  copy?: number;
  /** The file that its whole stack goes by, if the stack has no UID. */
  stackKey?: string;
}

export type ImageEntry = Entry & { images: ImageMetadata[] };

export type FailedEntry = Entry & { error: DicomError };

export const hasImages = (entry: Entry): entry is ImageEntry => entry.images !== undefined;

export const hasFailed = (entry: Entry): entry is FailedEntry => entry.error !== undefined;

export const isPending = (entry: Entry): boolean => !entry.images && !entry.error && !entry.index;

export interface CollectionObserver {
  priority(entry: Entry, frame?: number): number;
  /** A file counts as read only once this has resolved too. */
  prepare?(entry: Entry): Promise<unknown> | undefined;
  onEntryRead(entry: Entry): void;
  /** See `Lease`. */
  onOpen?(entry: Entry): void;
  onProgress(): void;
}

/** Reads the headers of some sources, putting the contents of archives and lists in their place. */
export class Collection {
  /** In the order given. */
  entries: Entry[] = [];
  /** What volume loaders among the sources asked for. */
  readonly modifiers: VolumeModifier[] = [];
  /** Archives and lists stay leased, so that another viewport on the same one does not fetch it again. */
  private readonly expanded: Entry[] = [];
  /** The files that archives and lists have named. Past `MAX_FILES`, no further list is expanded. */
  private named = 0;
  private pending = 0;
  private disposed = false;

  constructor(
    private readonly dataStore: DataStore,
    sources: Source[],
    private readonly observer: CollectionObserver,
  ) {
    this.entries = sources.map((source) => this.add(source, 0));
  }

  get reading(): boolean {
    return this.pending > 0;
  }

  /** Reads again the files that failed. */
  retry(): void {
    for (const entry of this.entries.filter(({ error }) => error)) {
      entry.error = undefined;
      entry.progress = 0;
      void this.read(entry);
    }
  }

  dispose(): void {
    this.disposed = true;
    for (const { file, lease } of [...this.entries.splice(0), ...this.expanded.splice(0)]) file.release(lease);
  }

  private add(source: Source, depth: number): Entry {
    const lease: Lease = {
      priority: (frame) => this.observer.priority(entry, frame),
      onOpen: () => this.observer.onOpen?.(entry),
      onProgress: (fraction) => {
        entry.progress = Math.max(entry.progress, fraction);
        this.observer.onProgress();
      },
    };
    const entry: Entry = { source, file: SharedFile.lease(this.dataStore, source, lease), lease, depth, progress: 0 };
    void this.read(entry);
    return entry;
  }

  private async read(entry: Entry): Promise<void> {
    this.pending++;
    const { source, file } = entry;
    const outcome = await Promise.all([
      source.listing?.skipped ?? file.readHeader(),
      this.observer.prepare?.(entry),
    ]).then(
      ([header]) => header,
      (error: unknown) => error as DicomError,
    );
    if (this.disposed) return;
    if (!source.known) entry.progress = 1;
    if (outcome instanceof Error) entry.error = outcome;
    else if (Array.isArray(outcome)) entry.images = outcome;
    else if (outcome.isIndex) entry.index = outcome;
    else this.expand(entry, outcome);

    if (--this.pending === 0 && !this.entries.some(({ images }) => images)) {
      for (const other of [...this.entries]) if (other.index) this.expand(other, other.index);
    }
    this.observer.onEntryRead(entry);
  }

  private expand(entry: Entry, list: SourceList): void {
    entry.index = undefined;
    try {
      if (entry.depth >= MAX_DEPTH) {
        throw new DicomError(
          'invalid-source',
          'Lists or archives are nested too deeply. Check that none names itself.',
        );
      }
      const earlier = [...this.modifiers];
      checkFileCount(this.named);
      const sources = list.sources();
      checkFileCount((this.named += sources.length));
      const children = sources.map((source) => this.add(source, entry.depth + (source.continues ? 0 : 1)));
      this.entries = this.entries.flatMap((other) => (other === entry ? children : other));
      this.expanded.push(entry);
      for (const modifier of list.modifiers ?? []) if (!earlier.includes(modifier)) this.modifiers.push(modifier);
    } catch (error) {
      entry.error = toDicomError(error, entry.source.name, 'invalid-source', 'The list of files could not be read');
    }
  }
}
