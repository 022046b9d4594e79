import { untilAborted } from '../../core/base/async.js';
import { ELSEWHERE, type Cache, type CacheKey } from '../../core/data/cache.js';
import type { ReadContext } from '../../core/data/source.js';
import { concatenate } from './bytes.js';
import type { FileBytes } from './file-bytes.js';

const BLOCK = 2 ** 18;

/** Frames or entries below this many bytes are not worth a request each. */
export const SMALL_PART = 2 ** 16;

interface Block extends CacheKey<Uint8Array> {
  /** How many of its bytes have been read. It leaves the cache when all have been. */
  used: number;
  coming?: Promise<Uint8Array>;
}

/** Reads a file of many small parts in blocks, which wait in the cache until all their parts have been read. */
export class Blocks implements FileBytes {
  private readonly blocks = new Map<number, Block>();

  constructor(
    private readonly file: FileBytes,
    private readonly cache: Cache,
    private readonly lifetime: AbortSignal,
  ) {
    lifetime.addEventListener('abort', () => this.blocks.forEach((block) => cache.delete(block)));
  }

  get size(): number | undefined {
    return this.file.size;
  }

  read(start: number, end: number, context: ReadContext): Promise<Uint8Array> {
    return this.gather(start, end, context, true);
  }

  /** Reads bytes that will be read again. */
  peek(start: number, end: number, context: ReadContext): Promise<Uint8Array> {
    return this.gather(start, end, context, false);
  }

  private async gather(start: number, end: number, context: ReadContext, isLastUse: boolean): Promise<Uint8Array> {
    if (this.file.streaming || this.lifetime.aborted || end - start > BLOCK) return this.file.read(start, end, context);
    const parts: Uint8Array[] = [];
    for (let from = start - (start % BLOCK); from < end; from += BLOCK) {
      const block = this.blocks.get(from) ?? { used: 0 };
      this.blocks.set(from, block);
      const bytes = this.cache.get(block) ?? (await this.fetch(block, from, context));
      const part = bytes.slice(Math.max(0, start - from), end - from);
      parts.push(part);
      if (isLastUse && (block.used += part.length) >= bytes.length) this.cache.delete(block);
      if (bytes.length < BLOCK) break;
    }
    return concatenate(parts);
  }

  private async fetch(block: Block, from: number, context: ReadContext): Promise<Uint8Array> {
    for (;;) {
      block.coming ??= this.file
        .read(from, from + BLOCK, context)
        .then((bytes) => {
          block.used = 0;
          if (!this.lifetime.aborted) this.cache.set(block, bytes, bytes.length, () => ELSEWHERE);
          return bytes;
        })
        .finally(() => (block.coming = undefined));
      try {
        return await untilAborted(block.coming, context.signal);
      } catch (error) {
        // The request was another reader's, which no longer needs it.
        if (context.signal.aborted || (error as Error).name !== 'AbortError') throw error;
      }
    }
  }
}
