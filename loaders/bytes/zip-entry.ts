// One file of a ZIP archive (APPNOTE 4.3.7): its local header and its data.

import { DicomError } from '../../core/base/problem.js';
import type { ReadContext } from '../../core/data/source.js';
import { concatenate, MAX_FILE_BYTES, startsWith, tooLarge } from './bytes.js';
import type { FileBytes } from './file-bytes.js';
import { GREATEST_EXPANSION, PIECE } from './inflation.js';

export const LOCAL_HEADER = 30;
export const STORED = 0;
export const DEFLATED = 8;

export interface ZipEntry {
  path: string;
  /** Where its local header starts. */
  offset: number;
  /** About where its data ends. The length of the local header is only known once that has been read. */
  end: number;
  method: number;
  encrypted: boolean;
  packedSize: number;
  size: number;
  crc: number;
}

export interface ArchivedFile {
  path: string;
  read(signal: AbortSignal, onProgress?: ReadContext['onProgress']): Promise<Uint8Array>;
}

const damaged = (cause?: unknown): DicomError =>
  new DicomError('damaged', 'This file is damaged inside its ZIP. Copy or download the ZIP again.', '', { cause });

/** The length of the local header that the bytes start with, or undefined if they start with none. */
export const localHeaderLength = (bytes: Uint8Array): number | undefined =>
  bytes.length >= LOCAL_HEADER && startsWith(bytes, 'PK\x03\x04')
    ? LOCAL_HEADER + bytes[26] + bytes[28] + 256 * (bytes[27] + bytes[29])
    : undefined;

let crcTable: Int32Array | undefined;

function crcOf(bytes: Uint8Array): number {
  const table = (crcTable ??= new Int32Array(256).map((_, value) => {
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  }));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The data is wrapped as gzip (RFC 1952), so that the browser's decompressor checks the CRC and the size too. */
async function inflateEntry(packed: Uint8Array, { crc, size }: ZipEntry, signal: AbortSignal): Promise<Uint8Array> {
  if (size > GREATEST_EXPANSION * (packed.length + 1)) throw damaged();
  const trailer = new DataView(new ArrayBuffer(8));
  trailer.setUint32(0, crc, true);
  trailer.setUint32(4, size, true);
  let at = 0;
  const source = new ReadableStream<BufferSource>({
    start: (controller) => controller.enqueue(Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0)),
    pull(controller) {
      if (at < packed.length) return controller.enqueue(packed.slice(at, (at += PIECE)));
      controller.enqueue(new Uint8Array(trailer.buffer));
      controller.close();
    },
  });
  const reader = source.pipeThrough(new DecompressionStream('gzip')).getReader();
  const bytes = new Uint8Array(size);
  try {
    for (let length = 0; ;) {
      const { done, value } = await reader.read().catch((cause: unknown) => Promise.reject(damaged(cause)));
      signal.throwIfAborted();
      if (done ? length < size : length + value.length > size) throw damaged();
      if (done) return bytes;
      bytes.set(value, length);
      length += value.length;
    }
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

async function extract(archive: FileBytes, entry: ZipEntry, context: ReadContext): Promise<Uint8Array> {
  const { offset, method, packedSize, size } = entry;
  if (entry.encrypted) throw new DicomError('unauthorized', 'This ZIP file needs a password. Unpack it first.');
  if (Math.max(size, packedSize) > MAX_FILE_BYTES) throw tooLarge();
  if (method !== STORED && method !== DEFLATED) {
    throw new DicomError('invalid-source', 'This ZIP file uses a compression other than deflate. Unpack it first.');
  }
  let bytes = await archive.read(offset, entry.end, context);
  const start = localHeaderLength(bytes);
  if (start === undefined) throw damaged();
  const end = start + packedSize;
  if (bytes.length < end)
    bytes = concatenate([bytes, await archive.read(offset + bytes.length, offset + end, context)]);
  if (bytes.length < end) throw damaged();
  const packed = bytes.subarray(start, end);
  // Some writers call an empty file deflated, and give it no data.
  if (method === DEFLATED && packedSize > 0) return inflateEntry(packed, entry, context.signal);
  if (packedSize !== size || crcOf(packed) !== entry.crc) throw damaged();
  return packed.slice();
}

/** The file is fetched and unpacked only when it is read. */
export const archivedFile = (archive: FileBytes, entry: ZipEntry): ArchivedFile => ({
  path: entry.path,
  read: (signal, onProgress = () => undefined) => extract(archive, entry, { signal, onProgress }),
});
