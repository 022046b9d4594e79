import { DicomError } from '../../core/base/problem.js';
import { concatenate, MAX_FILE_BYTES } from './bytes.js';
import type { FileBytes } from './file-bytes.js';

/** The size of each Blob. Chromium cannot read back one very large Blob that was made from bytes. */
const PIECE = 2 ** 23;

const MAX_BYTES = 2 ** 36;

interface Piece {
  start: number;
  data: Uint8Array | Blob;
}

/** Holds the bytes of a download in Blobs, which the browser may move to disk. */
export class Spool implements FileBytes {
  size = 0;
  /** Bytes that the browser had no room for as Blobs. */
  refused = 0;

  private readonly pieces: Piece[] = [];
  /** The first piece that has not been offered to a Blob, and so the first of the next one. */
  private loose = 0;
  private storing = false;

  static async of(bytes: Uint8Array): Promise<Spool> {
    const spool = new Spool();
    for (let at = 0; at < bytes.length; at += PIECE) {
      spool.append(bytes.subarray(at, at + PIECE));
      await spool.store(true);
    }
    return spool;
  }

  append(data: Uint8Array): void {
    if (this.size > MAX_BYTES || this.refused > MAX_FILE_BYTES) {
      const message = 'The browser has no room for this file. Put it on a host that serves byte ranges.';
      throw new DicomError('too-large', message);
    }
    if (data.length > 0) this.pieces.push({ start: this.size, data });
    this.size += data.length;
  }

  /** Moves what has been appended into a Blob, if there is enough of it or it is the `last`. */
  async store(last: boolean): Promise<void> {
    const { pieces, loose } = this;
    const start = pieces[loose]?.start;
    if (this.storing || start === undefined || (!last && this.size - start < PIECE)) return;
    const parts = pieces.slice(loose).map(({ data }) => data as BlobPart);
    const blob = new Blob(parts);
    this.storing = true;
    try {
      // A Blob that the browser had no room for only fails when it is read.
      await blob.slice(-1).arrayBuffer();
      pieces.splice(loose, parts.length, { start, data: blob });
      this.loose++;
    } catch {
      this.refused += blob.size;
      this.loose += parts.length;
    }
    this.storing = false;
  }

  async read(start: number, end: number): Promise<Uint8Array> {
    const { pieces } = this;
    let first = 0;
    for (let last = pieces.length - 1; first < last;) {
      const middle = (first + last + 1) >> 1;
      if (pieces[middle].start <= start) first = middle;
      else last = middle - 1;
    }
    const parts: Promise<Uint8Array>[] = [];
    for (let index = first; index < pieces.length && pieces[index].start < end; index++) {
      const { start: at, data } = pieces[index];
      const span = [Math.max(0, start - at), Math.min(end, this.size) - at] as const;
      parts.push(
        data instanceof Blob
          ? data
              .slice(...span)
              .arrayBuffer()
              .then((buffer) => new Uint8Array(buffer))
          : Promise.resolve(data.subarray(...span)),
      );
    }
    return concatenate(await Promise.all(parts));
  }
}
