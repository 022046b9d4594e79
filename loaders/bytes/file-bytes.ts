import { DicomError } from '../../core/base/problem.js';
import type { ReadContext } from '../../core/data/source.js';
import { concatenate, MAX_FILE_BYTES, tooLarge } from './bytes.js';

/** A file that is read a part at a time. */
export interface FileBytes {
  /** Undefined until it is known. A host that compresses may state a smaller size than the file has. */
  readonly size?: number;
  /** The file comes from start to end in one download, so a read may have to wait for its bytes. */
  readonly streaming?: boolean;
  /** The bytes from `start` up to `end`, or to the end of the file if that comes first. They must not be changed. */
  read(start: number, end: number, context: ReadContext): Promise<Uint8Array>;
}

/** A file that has just been opened. Its first bytes decide which of the two ways it is read in. */
export interface OpenedFile extends FileBytes {
  /** Prepares for reads in any order. */
  inParts(context: ReadContext): Promise<void>;
  /** All of it in one buffer. */
  whole(context: ReadContext): Promise<Uint8Array>;
}

export const fileChanged = (): DicomError =>
  new DicomError('file-changed', 'The file has changed since it was first read. Load it again.');

/** A browser refuses to read a file on disk that has changed since the user chose it. */
async function readBlob(blob: Blob): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    if (!/^Not(Readable|Found)Error$/.test((cause as Error).name)) throw cause;
    const message = 'The file has changed or moved since it was chosen, or cannot be read. Open it again.';
    throw new DicomError('file-changed', message, '', { cause });
  }
}

export const openBlob = (blob: Blob): OpenedFile => ({
  size: blob.size,
  read: (start, end) => readBlob(blob.slice(start, end)),
  inParts: () => Promise.resolve(),
  whole: () => (blob.size > MAX_FILE_BYTES ? Promise.reject(tooLarge()) : readBlob(blob)),
});

/** The same file, without reading again the bytes of `held`, which start at `from`. */
export function withHeld(file: FileBytes, held: Uint8Array, from: number = 0): FileBytes {
  const to = from + held.length;
  return {
    get size() {
      return file.size;
    },
    get streaming() {
      return file.streaming;
    },
    async read(start, end, context) {
      if (end <= from || start >= to) return file.read(start, end, context);
      const parts = [held.subarray(Math.max(0, start - from), end - from)];
      if (start < from) parts.unshift(await file.read(start, from, context));
      if (end > to) parts.push(await file.read(to, end, context));
      return concatenate(parts);
    },
  };
}
