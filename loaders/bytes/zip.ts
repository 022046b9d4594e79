import { Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { DicomError } from '../../core/base/problem.js';
import { checkFileCount, MAX_FILES } from '../../core/data/collection.js';
import type { ReadContext } from '../../core/data/source.js';
import { openBlob, withHeld, type FileBytes } from './file-bytes.js';
import { Spool } from './spool.js';
import { archivedFile, LOCAL_HEADER, type ArchivedFile, type ZipEntry } from './zip-entry.js';

/** Of all files together. Only what the cache holds is in memory at once, but each has to be unpacked to be sorted. */
const MAX_UNPACKED_BYTES = 2 ** 36;

/** Bytes read from the end at once. They hold the longest comment, or the directory of several hundred files. */
const TAIL = 2 ** 16 + 128;

/** What the extra fields of a local header are taken to need at most. Longer ones cost a second read. */
const EXTRA_FIELDS = 512;

/** Gives zip.js the archive's bytes, and keeps a failure to get them apart from damage. */
class ArchiveReader extends Reader<FileBytes> {
  failure?: Error;

  constructor(
    private readonly archive: FileBytes,
    private readonly context: ReadContext,
  ) {
    super(archive);
    this.size = archive.size!;
  }

  override async readUint8Array(start: number, length: number): Promise<Uint8Array> {
    try {
      // zip.js takes the array for the whole of its buffer.
      return (await this.archive.read(Math.max(0, start), Math.min(start + length, this.size), this.context)).slice();
    } catch (error) {
      throw (this.failure = error as Error);
    }
  }
}

export const zipCutShort = (cause?: unknown): DicomError =>
  new DicomError('truncated', 'This ZIP file is cut short or damaged. Copy or download it again.', '', { cause });

async function listedIn(reader: ArchiveReader): Promise<ZipEntry[]> {
  const files: ZipEntry[] = [];
  let unpacked = 0;
  try {
    for await (const entry of new ZipReader(reader, { useWebWorkers: false }).getEntriesGenerator()) {
      const { filename: path, offset, encrypted, compressedSize: packedSize, uncompressedSize: size } = entry;
      // Older Windows tools end the name of a folder with a backslash.
      if (entry.directory || path.endsWith('\\')) continue;
      const end = offset + LOCAL_HEADER + entry.rawFilename.length + EXTRA_FIELDS + packedSize;
      const method = entry.compressionMethod;
      const crc = (entry.signature ?? 0) >>> 0;
      unpacked += size;
      files.push({ path, offset, end, method, encrypted, packedSize, size, crc });
      if (files.length > MAX_FILES || unpacked > MAX_UNPACKED_BYTES) break;
    }
  } catch (cause) {
    // zip.js meets some damage with a RangeError, so the kind of exception says nothing here.
    throw reader.failure ?? zipCutShort(cause);
  }
  checkFileCount(files.length);
  if (unpacked > MAX_UNPACKED_BYTES)
    throw new DicomError('too-large', 'This ZIP file unpacks to over 64 GB. Split it into smaller ones.');
  return files;
}

/** The files of a ZIP archive of known size, by name, and the archive with the end that has been read of it. */
export async function readDirectory(file: FileBytes, context: ReadContext): Promise<[ZipEntry[], FileBytes]> {
  const size = file.size!;
  const from = Math.max(0, size - TAIL);
  const archive = withHeld(file, await file.read(from, size, context), from);
  if (file.size !== size) throw zipCutShort();
  const entries = (await listedIn(new ArchiveReader(archive, context))).sort((a, b) => a.offset - b.offset);
  entries.forEach((entry, index) => {
    const next = entries[index + 1]?.offset ?? size;
    if (next > entry.offset) entry.end = Math.min(entry.end, next);
  });
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [entries.sort((a, b) => compare(a.path, b.path)), archive];
}

/** The files of a ZIP archive that is in memory or in a Blob. */
export async function listZip(data: Blob | Uint8Array): Promise<ArchivedFile[]> {
  const archive = 'size' in data ? openBlob(data) : await Spool.of(data);
  const [entries] = await readDirectory(archive, { signal: new AbortController().signal, onProgress() {} });
  return entries.map((entry) => archivedFile(archive, entry));
}
