import { DicomError, toDicomError } from '../../core/base/problem.js';
import { MAX_FILE_BYTES, startsWith, tooLarge } from '../bytes/bytes.js';
import { readIdentity } from '../dicom/image/dicom-image.js';
import { dicomStart, parseDicom } from '../dicom/part10.js';
import { isDerived, type Archive, type InstanceAddress } from './archive.js';
import type { Call } from './connection.js';
import type { Session } from './session.js';

export interface StoreOptions {
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

async function identify(bytes: Uint8Array): Promise<InstanceAddress & { modality: string }> {
  const start = dicomStart(bytes);
  if (start === undefined || !startsWith(bytes, 'DICM', 128)) {
    throw new DicomError('not-dicom', 'This is not a DICOM file with a header, so it cannot be stored.');
  }
  const { dataSet, truncated } = await parseDicom(bytes, start);
  if (truncated) throw new DicomError('truncated', 'The file is cut short, so it was not stored. Copy it again.');
  const { studyUid: study, seriesUid: series, sopInstanceUid: instance, modality = '' } = readIdentity(dataSet);
  if (study && series && instance) return { study, series, instance, modality };
  throw new DicomError('not-stored', 'The file lacks a study, series or instance UID, so it cannot be stored.');
}

/** Servers keep the first file of a UID and report success, which would lose an edit without a word. */
async function refuseClash(archive: Archive, address: InstanceAddress, bytes: Uint8Array, call: Call): Promise<void> {
  if (!(await archive.has(address, call).catch(() => false))) return;
  const stored = await archive.file(address, call);
  if (stored.length === bytes.length && stored.every((byte, at) => byte === bytes[at])) return;
  throw new DicomError('not-stored', 'The server has another file with this instance UID. Export it with a new one.');
}

/** Sends one file, and then asks the server for it, since Orthanc reports files that its filters discard as stored. */
export async function store(
  session: Session,
  given: Blob | ArrayBuffer | ArrayBufferView,
  { signal, onProgress }: StoreOptions = {},
): Promise<InstanceAddress> {
  try {
    const file = new Blob([given as BlobPart]);
    if (file.size > MAX_FILE_BYTES) throw tooLarge();
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { modality, ...address } = await identify(bytes);
    const archive = await session.archive({ signal });
    if (isDerived(modality)) await refuseClash(archive, address, bytes, { signal });
    await archive.upload(file, address, { signal, onUpload: (fraction) => onProgress?.(0.99 * fraction) });
    const kept = await archive.has(address, { signal }).catch((error: unknown) => {
      signal?.throwIfAborted();
      const why = toDicomError(error, '', 'not-confirmed', 'The search for it failed').message;
      const message = `The file was sent, but may not be stored, so keep your copy. ${why}`;
      throw new DicomError('not-confirmed', message, '', { cause: error });
    });
    if (!kept) {
      throw new DicomError('not-stored', 'The server took the file but did not keep it. Ask what it filters out.');
    }
    onProgress?.(1);
    return address;
  } catch (error) {
    signal?.throwIfAborted();
    const { code, message, source, cause } = toDicomError(error, '', 'not-stored', 'The file was not stored');
    throw new DicomError(code, message, (given as Partial<File>)?.name ?? source, { cause });
  }
}
