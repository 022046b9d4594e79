// Finds the files of a ZIP archive from its start, before its directory has come.

import type { ReadContext } from '../../core/data/source.js';
import { startsWith } from './bytes.js';
import type { FileBytes } from './file-bytes.js';
import { LOCAL_HEADER, localHeaderLength, type ZipEntry } from './zip-entry.js';

// APPNOTE 4.4.4.
const ENCRYPTED = 1;
const HAS_DESCRIPTOR = 8;
const UTF_8 = 0x800;

const ZIP64_FIELD = 1;
const IN_ZIP64_FIELD = 0xffffffff;

/** The longest data descriptor (APPNOTE 4.3.9), and the signature of what follows it. */
const DESCRIPTOR = 24 + 2;

/** Bytes searched at a time for a data descriptor. */
const WINDOW = 2 ** 17;

type Sizes = Pick<ZipEntry, 'crc' | 'packedSize' | 'size' | 'end'>;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A writer that cannot seek puts the sizes after the data. The right descriptor states its own distance from `start`. */
async function findDescriptor(
  archive: Pick<FileBytes, 'read'>,
  start: number,
  context: ReadContext,
): Promise<Sizes | undefined> {
  for (let from = start; ; from += WINDOW) {
    const bytes = await archive.read(from, from + WINDOW + DESCRIPTOR, context);
    const view = viewOf(bytes);
    for (let at = bytes.indexOf(0x50); at >= 0 && at + DESCRIPTOR <= bytes.length; at = bytes.indexOf(0x50, at + 1)) {
      const packedSize = from + at - start;
      if (view.getUint32(at, true) !== 0x08074b50 || view.getUint32(at + 8, true) !== packedSize) continue;
      const isZip64 = !startsWith(bytes, 'PK', at + 16);
      const size = view.getUint32(at + (isZip64 ? 16 : 12), true);
      return { crc: view.getUint32(at + 4, true), packedSize, size, end: from + at + (isZip64 ? 24 : 16) };
    }
    if (bytes.length < WINDOW + DESCRIPTOR) return undefined;
  }
}

/** APPNOTE 4.3.7 and 4.5.3. */
function statedSizes(header: DataView, start: number): Sizes {
  let packedSize = header.getUint32(18, true);
  let size = header.getUint32(22, true);
  const first = LOCAL_HEADER + header.getUint16(26, true);
  for (let at = first; at + 20 <= header.byteLength; at += 4 + header.getUint16(at + 2, true)) {
    if (header.getUint16(at, true) !== ZIP64_FIELD || ![size, packedSize].includes(IN_ZIP64_FIELD)) continue;
    [size, packedSize] = [4, 12].map((field) => Number(header.getBigUint64(at + field, true)));
  }
  return { crc: header.getUint32(14, true), packedSize, size, end: start + packedSize };
}

/**
 * The entry whose local header is at `offset`, with where its data starts. Its `end` is exact. Its `path` is empty if only
 * the directory can tell how the name is encoded. Undefined if there is no entry here.
 */
export async function entryAt(
  archive: Pick<FileBytes, 'read'>,
  offset: number,
  context: ReadContext,
): Promise<(ZipEntry & { start: number }) | undefined> {
  const length = localHeaderLength(await archive.read(offset, offset + LOCAL_HEADER, context));
  if (length === undefined) return undefined;
  const start = offset + length;
  const bytes = await archive.read(offset, start, context);
  if (bytes.length < length) return undefined;
  const header = viewOf(bytes);
  const flags = header.getUint16(6, true);
  const sizes = flags & HAS_DESCRIPTOR ? await findDescriptor(archive, start, context) : statedSizes(header, start);
  const name = bytes.subarray(LOCAL_HEADER, LOCAL_HEADER + header.getUint16(26, true));
  const path = flags & UTF_8 || name.every((byte) => byte < 128) ? new TextDecoder().decode(name) : '';
  const method = header.getUint16(8, true);
  return sizes && { ...sizes, path, offset, start, method, encrypted: Boolean(flags & ENCRYPTED) };
}
