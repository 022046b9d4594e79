import { BlobReader, Uint8ArrayWriter, ZipReader, type FileEntry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { DicomError } from '../../core/base/problem.js';
import { checkFileCount, MAX_FILES } from '../../core/data/collection.js';
import { MAX_FILE_BYTES, tooLarge } from './bytes.js';

/** Of all files together. Only what the cache holds is in memory at once, but each has to be unpacked to be sorted. */
const MAX_UNPACKED_BYTES = 2 ** 36;

export interface ArchivedFile {
  path: string;
  read(signal: AbortSignal): Promise<Uint8Array>;
}

async function extract(entry: FileEntry, signal: AbortSignal): Promise<Uint8Array> {
  if (entry.encrypted) throw new DicomError('unauthorized', 'This ZIP file needs a password. Unpack it first.');
  if (entry.uncompressedSize > MAX_FILE_BYTES) throw tooLarge();
  if (![0, 8].includes(entry.compressionMethod)) {
    throw new DicomError('invalid-source', 'This ZIP file uses a compression other than deflate. Unpack it first.');
  }
  return entry.getData(new Uint8ArrayWriter(), { signal, checkSignature: true }).catch((cause: unknown) => {
    const message = 'This file is damaged inside its ZIP. Copy or download the ZIP again.';
    throw new DicomError('damaged', message, '', { cause });
  });
}

async function filesIn(archive: Blob): Promise<FileEntry[]> {
  const files: FileEntry[] = [];
  let unpacked = 0;
  try {
    for await (const entry of new ZipReader(new BlobReader(archive), { useWebWorkers: false }).getEntriesGenerator()) {
      // Older Windows tools end the name of a folder with a backslash.
      if (entry.directory || entry.filename.endsWith('\\')) continue;
      unpacked += entry.uncompressedSize;
      if (files.push(entry) > MAX_FILES || unpacked > MAX_UNPACKED_BYTES) break;
    }
  } catch (cause) {
    // zip.js meets some damage with a RangeError, so the kind of exception says nothing here.
    const message = 'This ZIP file is cut short or damaged. Copy or download it again.';
    throw new DicomError('truncated', message, '', { cause });
  }
  checkFileCount(files.length);
  if (unpacked > MAX_UNPACKED_BYTES)
    throw new DicomError('too-large', 'This ZIP file unpacks to over 64 GB. Split it into smaller ones.');
  return files;
}

/** The files of a ZIP archive, by name. Each is unpacked only when it is read. */
export async function listZip(archive: Blob): Promise<ArchivedFile[]> {
  const { compare } = new Intl.Collator('en', { numeric: true });
  return (await filesIn(archive))
    .map((entry) => ({ path: entry.filename, read: extract.bind(null, entry) }))
    .sort((a, b) => compare(a.path, b.path));
}
