import { withIdleTimeout } from '../base/idle-timeout.js';
import { Lazy } from '../base/lazy.js';
import { getLogger, since } from '../base/logging/logger.js';
import { DicomError, toDicomError } from '../base/problem.js';
import type { Frame } from '../image/frame.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { CacheKey, Priority } from './cache.js';
import type { DataStore } from './data-store.js';
import { hostOf } from './host.js';
import type { ImageFile, ReadContext, Source, SourceList } from './source.js';

/** One shared error. The stack of a new error would keep its callers in memory, and they may hold a whole volume. */
const RELEASED = new DOMException('The file is no longer needed.', 'AbortError');

const DESCRIBED = new Lazy('described files', () => import('./described-file.js'));

const log = getLogger('core.sources');

/** One viewport's interest in a file. */
export interface Lease {
  /** The priority of one frame, or of the file's most urgent frame. */
  priority(frame?: number): number;
  onProgress(fraction: number): void;
  /** The file is to be read in parts. No frame of it is fetched before the next microtask has run. */
  onOpen?(): void;
}

export type Header = ImageMetadata[] | SourceList;

const identityOf = (images: ImageMetadata[]): string =>
  [images.length, images[0].sopInstanceUid, images[0].columns, images[0].rows, images[0].slope].join();

/** The page's one copy of a file. It lives while it is leased; its bytes and frames come and go with the cache. */
export class SharedFile {
  /** The code for a described file. It is fetched alongside the file, and is here once that has been read. */
  described?: typeof import('./described-file.js');
  /** See `ImageFile`. */
  headerBytes?: Uint8Array;
  /** Reads only its header, if it is not on screen when its turn comes. Undefined means that it must be read whole. */
  survey?: (context: ReadContext) => Promise<ImageMetadata[] | undefined>;
  /** Set for a file that is read a frame at a time. It is small, and stays outside the cache. */
  inParts?: ImageFile;

  private readonly leases = new Set<Lease>();
  private readonly lifetime = new AbortController();
  private readonly fileKey: CacheKey<ImageFile> = {};
  private readonly decoding = new Map<number, Promise<Frame>>();
  private frameKeys: CacheKey<Frame>[] = [];
  private frameSizes: number[] = [];
  private fileBytes = 0;
  private header?: Header;
  private identity?: string;
  private reading?: Promise<ImageFile | SourceList>;

  private constructor(
    private readonly dataStore: DataStore,
    private readonly source: Source,
  ) {
    if (source.known) this.setImages(source.listing?.images ?? [source.known]);
  }

  /** The metadata of its frames. What was known beforehand is replaced once the file has been read. */
  get images(): ImageMetadata[] {
    return this.header as ImageMetadata[];
  }

  static lease(dataStore: DataStore, source: Source, lease: Lease): SharedFile {
    const file = dataStore.files.get(source.id) ?? new SharedFile(dataStore, source);
    dataStore.files.set(source.id, file);
    file.leases.add(lease);
    return file;
  }

  /** The last release cancels the file's requests and frees its memory. */
  release(lease: Lease): void {
    this.leases.delete(lease);
    if (this.leases.size > 0) return;
    this.dataStore.files.delete(this.source.id);
    this.lifetime.abort(RELEASED);
    for (const key of [this.fileKey, ...this.frameKeys]) this.dataStore.cache.delete(key);
  }

  async readHeader(): Promise<Header> {
    if (!this.header) await this.read();
    return this.header!;
  }

  cachedFrame(index: number): Frame | undefined {
    return this.dataStore.cache.get(this.frameKeys[index]);
  }

  /** What a multi-frame file that has been evicted would take again, beside any frame decoded from it. */
  get rereadBytes(): number {
    return this.frameKeys.length > 1 && !this.dataStore.cache.get(this.fileKey) ? this.fileBytes : 0;
  }

  /** What the cache charges for a frame: an estimate until it has been decoded. */
  frameBytes(index: number): number {
    return this.frameSizes[index];
  }

  frame(index: number): Promise<Frame> {
    const cached = this.cachedFrame(index);
    if (cached) return Promise.resolve(cached);
    let pending = this.decoding.get(index);
    if (!pending) {
      pending = this.decode(index).finally(() => this.decoding.delete(index));
      this.decoding.set(index, pending);
    }
    return pending;
  }

  private priority(frame?: number): number {
    let best = Infinity;
    for (const lease of this.leases) best = Math.min(best, lease.priority(frame));
    return best;
  }

  private async decode(index: number): Promise<Frame> {
    const { cache, decodes } = this.dataStore;
    const { signal } = this.lifetime;
    const priority = (): number => this.priority(index);
    try {
      const file = this.inParts ?? cache.get(this.fileKey) ?? ((await this.read()) as ImageFile);
      const decoder = (await file.fetchFrame?.(index, signal, (work) => this.request(work, priority))) ?? file;
      let start = 0;
      const decode = (): Promise<Frame> => {
        start = performance.now();
        return decoder.decode(index, signal);
      };
      const frame = await decodes.add(decode, priority, signal);
      signal.throwIfAborted();
      log.debug('Decoded a frame', {
        instance: file.images[0].sopInstanceUid,
        frame: index,
        milliseconds: since(start),
      });
      if (cache.get(this.fileKey) && this.frameKeys.every((key, other) => other === index || cache.get(key)))
        cache.delete(this.fileKey);
      this.frameSizes[index] = frame.pixels.buffer.byteLength;
      cache.set(this.frameKeys[index], frame, this.frameSizes[index], priority);
      return frame;
    } catch (error) {
      throw toDicomError(error, this.source.name, 'decode-failed', 'The image is damaged and cannot be decoded');
    }
  }

  private read(): Promise<ImageFile | SourceList> {
    return (this.reading ??= this.request(
      (context) => this.readSource(context),
      () => this.priority(),
    )
      .then((content) => this.keep(content))
      .catch((error: unknown) => {
        throw toDicomError(error, this.source.name, 'loader-failed', 'The file could not be loaded');
      })
      .finally(() => (this.reading = undefined)));
  }

  private request<Result>(work: (context: ReadContext) => Promise<Result>, priority: Priority): Promise<Result> {
    const { dataStore } = this;
    const lifetime = this.lifetime.signal;
    const host = hostOf(dataStore, this.source.name);
    const queuedAt = performance.now();
    const run = async (): Promise<Result> => {
      try {
        host.checkSilence(queuedAt);
        const result = await withIdleTimeout(dataStore.timeout, lifetime, (signal, heard) => {
          const onProgress = (loaded: number, total?: number): void => {
            heard();
            host.heardAt = performance.now();
            if (total) for (const lease of this.leases) lease.onProgress(Math.min(1, loaded / total));
          };
          return work({ signal, onProgress, lifetime });
        });
        // A page's own loader need not report progress.
        host.heardAt = performance.now();
        return result;
      } catch (error) {
        host.noteFailure(error, dataStore.timeout);
        throw error;
      }
    };
    return dataStore.requests.add(run, priority, lifetime);
  }

  private async readSource(context: ReadContext): Promise<ImageFile | SourceList> {
    const surveyed = !this.header && this.survey && this.priority() > 0 && (await this.survey(context));
    if (surveyed) return { images: surveyed } as ImageFile;
    const start = performance.now();
    const { known } = this.source;
    const [content, described] = await Promise.all([this.source.read(context), known && DESCRIBED.load()]);
    this.described = described;
    if (known && this.identity === undefined) described?.checkAgainst(this.source, content);
    const { images, byteLength: bytes } = content as Partial<ImageFile>;
    // By UID, since a file's name may be a patient's.
    if (images) log.debug('Read a file', { instance: images[0]?.sopInstanceUid, bytes, milliseconds: since(start) });
    return content;
  }

  private setImages(images: ImageMetadata[]): void {
    this.header = images;
    this.frameKeys = images.map((_, frame) => this.frameKeys[frame] ?? {});
    this.frameSizes = images.map(({ byteLength }) => byteLength);
  }

  private keep(content: ImageFile | SourceList): ImageFile | SourceList {
    this.lifetime.signal.throwIfAborted();
    const identity = 'images' in content ? identityOf(content.images) : 'list';
    const first = this.identity === undefined;
    if ((this.identity ??= identity) !== identity) {
      throw new DicomError('file-changed', 'The file has changed since it was first read. Load the series again.');
    }
    if (!('images' in content)) return (this.header = content);
    if (first) {
      try {
        this.setImages(
          content.images.map((image, frame) => ({
            ...this.dataStore.metadata.resolve(image, this.source, frame),
            ...this.described?.listedPlace(this.source, frame),
          })),
        );
      } catch (error) {
        this.identity = undefined;
        throw error;
      }
    }
    // A survey gives no pixels to keep.
    if (!content.decode) return content;
    this.headerBytes = content.headerBytes;
    if (content.fetchFrame) {
      for (const lease of this.leases) lease.onOpen?.();
      return (this.inParts = content);
    }
    this.fileBytes = content.byteLength;
    this.dataStore.cache.set(this.fileKey, content, content.byteLength, () => this.priority());
    return content;
  }
}
