// formats/ has the readers and writers of whole files: NIfTI, PNG and JPEG, masks, annotations, reports and slides.
// This file tells the format from the bytes, and hands them to its reader.

import { onDemand } from '../../core/base/lazy.js';
import { DicomError } from '../../core/base/problem.js';
import type { ImageFile } from '../../core/data/source.js';
import type { Engine } from '../../core/engine/engine.js';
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

export const otherContent = (): Promise<typeof import('./not-dicom.js')> =>
  onDemand(() => import('./not-dicom.js'), 'this kind of file');

/** Undefined for a deflated file, and for a header that would add much to the memory that the pixels take. */
function headerBytesOf(file: Uint8Array, pixels: Uint8Array): Uint8Array | undefined {
  const length = pixels.byteOffset - file.byteOffset;
  const isWorthKeeping = pixels.buffer === file.buffer && length < Math.max(2 ** 14, file.length / 10);
  return isWorthKeeping ? new Uint8Array(file.subarray(0, length)) : undefined;
}

/** Works out what a file is from its bytes alone, since names and MIME types say little about DICOM. */
export async function readContent(bytes: Uint8Array, engine: Engine, isInflated?: boolean): Promise<Content> {
  const start = dicomStart(bytes);
  if (start !== undefined) {
    const file = await parseDicom(bytes, start);
    const { dataSet } = file;
    const pixels = dataSet.elements.get(pixelDataTag(dataSet) ?? -1)?.bytes;
    if (!pixels || !dataSet.has(Tag.Rows)) return (await otherContent()).readDicomWithoutImage(file);
    const images = { ...(await readImageFile(file, engine)), headerBytes: headerBytesOf(bytes, pixels) };
    return withDigest(images, () => [bytes]);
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
  return (await otherContent()).readNotDicom(bytes, opening, engine, isInflated);
}
