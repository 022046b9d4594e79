// Without an offset table, each item says only where the next one is, so finding a far frame takes a round trip for each
// frame before it. Scouts shorten that: each starts from an item that it finds further on, and steps from there. What a
// scout has read is only used once the walk from the first item arrives at the same place, so a false find does no harm.

import type { ReadContext } from '../../../core/data/source.js';
import type { FileBytes } from '../../bytes/file-bytes.js';
import { viewOf } from '../data-set.js';

/** As it reads in little endian. */
export const ITEM = 0xe000fffe;

/** An item's tag and length, and enough of its value to know a codestream by. */
export const ITEM_HEADER = 8;
export const PEEK = 24;

/** With the walk itself, the connections that a browser gives a host. */
const MAX_SCOUTS = 5;

/** The most bytes that all scouts together read to find their first items. */
const SEARCH_BYTES = 600_000;

/** The fewest frames that are worth a scout. */
const LEAST_FRAMES = 8;

export class ItemScouts {
  /** The first bytes of the items that have been found, by where they start. */
  readonly found = new Map<number, Uint8Array>();
  /** Where the last scout stops. */
  private covered = 0;

  constructor(private readonly peek: FileBytes['read']) {}

  /** Sends scouts over the next `frames` frames from the item at `start`. They stop when the signal aborts. */
  send(start: number, frames: number, frameBytes: number, context: ReadContext): void {
    const window = Math.ceil(1.25 * frameBytes);
    const count = Math.floor(Math.min(MAX_SCOUTS, SEARCH_BYTES / window, frames / LEAST_FRAMES - 1));
    if (!(count > 0) || start < this.covered) return;
    const stretch = Math.ceil((frames * frameBytes) / (count + 1));
    this.covered = start + (count + 1) * stretch;
    for (let scout = 1; scout <= count; scout++) {
      const from = start + scout * stretch;
      // The walk meets any failure for itself.
      this.scout(from, from + stretch, window, context).catch(() => undefined);
    }
  }

  private async scout(from: number, to: number, window: number, context: ReadContext): Promise<void> {
    let bytes = await this.peek(from, from + window, context);
    const view = viewOf(bytes);
    const first = bytes.findIndex(
      (byte, at) => byte === 0xfe && at + PEEK <= bytes.length && view.getUint32(at, true) === ITEM,
    );
    if (first < 0) return;
    bytes = bytes.slice(first, first + PEEK);
    for (let at = from + first; bytes.length === PEEK && viewOf(bytes).getUint32(0, true) === ITEM;) {
      this.found.set(at, bytes);
      at += ITEM_HEADER + viewOf(bytes).getUint32(4, true);
      if (at >= to || context.signal.aborted) return;
      bytes = await this.peek(at, at + PEEK, context);
    }
  }
}
