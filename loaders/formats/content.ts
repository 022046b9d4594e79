// formats/ has the readers and writers of whole files: NIfTI, PNG and JPEG, masks, annotations, reports and slides.
// This file tells the format from the bytes, and hands them to its reader.

import { onDemand } from '../../core/base/lazy.js';
import { DicomError } from '../../core/base/problem.js';
import type { ImageFile } from '../../core/data/source.js';
import type { Engine } from '../../core/engine/engine.js';
import { startsWith } from '../bytes/bytes.js';
import { withDigest } from '../bytes/digest.js';
import { decodeTextFile } from '../bytes/text.js';
import type { ArchivedFile } from '../bytes/zip-entry.js';
import { readImageFile } from '../dicom/image/dicom-image.js';
import { pixelDataTag } from '../dicom/image/pixel-format.js';
import { dicomStart, parseDicom } from '../dicom/part10.js';
import * as Tag from '../dicom/tags.js';
import type { UrlList } from './other-content.js';

/** Images, files inside this one, or the URLs of others. */
export type Content = ImageFile | { archived: ArchivedFile[] } | UrlList;

export const isZip = (bytes: Uint8Array): boolean =>
  (startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06')) && dicomStart(bytes) === undefined;

export async function readZip(archive: Blob | Uint8Array): Promise<Content> {
  return { archived: await (await onDemand(() => import('../bytes/zip.js'), 'ZIP files')).listZip(archive) };
}

export const otherContent = (): Promise<typeof import('./other-content.js')> =>
  onDemand(() => import('./other-content.js'), 'this kind of file');

export async function readContent(given: Uint8Array, engine: Engine): Promise<Content> {
  const gzipped = startsWith(given, '\x1f\x8b\x08') && dicomStart(given) === undefined;
  const bytes = gzipped ? await (await onDemand(() => import('../bytes/gzip.js'), 'gzip files')).gunzip(given) : given;
  const content = await readPlain(bytes, engine);
  return 'images' in content ? withDigest(content, () => [bytes]) : content;
}

/** Undefined for a deflated file, and for a header that would add much to the memory that the pixels take. */
function headerBytesOf(file: Uint8Array, pixels: Uint8Array): Uint8Array | undefined {
  const length = pixels.byteOffset - file.byteOffset;
  const isWorthKeeping = pixels.buffer === file.buffer && length < Math.max(2 ** 14, file.length / 10);
  return isWorthKeeping ? new Uint8Array(file.subarray(0, length)) : undefined;
}

/** Works out what a file is from its bytes alone, since names and MIME types say little about DICOM. */
async function readPlain(bytes: Uint8Array, engine: Engine): Promise<Content> {
  const nifti = startsWith(bytes, 'n+1\0', 344) ? 1 : startsWith(bytes, 'n+2\0', 4) && 2;
  if (nifti) return (await onDemand(() => import('./nifti/nifti.js'), 'NIfTI files')).readNifti(bytes, nifti);
  const start = dicomStart(bytes);
  if (start !== undefined) {
    const file = await parseDicom(bytes, start);
    const { dataSet } = file;
    const pixels = dataSet.elements.get(pixelDataTag(dataSet) ?? -1)?.bytes;
    if (!pixels || !dataSet.has(Tag.Rows)) return (await otherContent()).readDicomWithoutImage(file);
    return { ...(await readImageFile(file, engine)), headerBytes: headerBytesOf(bytes, pixels) };
  }
  if (isZip(bytes)) return readZip(bytes);
  if (startsWith(bytes, '\x89PNG') || startsWith(bytes, '\xff\xd8\xff')) {
    return (await onDemand(() => import('./web-image.js'), 'PNG and JPEG files')).readWebImage(bytes);
  }

  // This needs no further code, since whatever sent a login page may send one for a chunk too.
  const opening = decodeTextFile(bytes.subarray(0, 1024)).trimStart();
  if (
    opening.startsWith('<') &&
    /<(!doctype html|html|head|body|meta|title|script|form|div|h1|p)[\s>]/i.test(opening)
  ) {
    throw new DicomError(
      'html-page',
      'This is an HTML web page, not an image: probably a login or error page. Sign in, or use the address of the file itself.',
    );
  }
  const other = await otherContent();
  return (await other.readVolumeImages(bytes)) ?? other.readOtherFile(bytes, opening);
}
