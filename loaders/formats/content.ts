// formats/ has the readers and writers of whole files: NIfTI, PNG and JPEG, masks, annotations, reports and slides.
// This file tells the format from the bytes, and hands them to its reader.

import { onDemand } from '../../core/base/lazy.js';
import { DicomError } from '../../core/base/problem.js';
import type { ImageFile } from '../../core/data/source.js';
import type { DescribedUrl } from '../../core/data/volume-loader.js';
import type { Engine } from '../../core/engine/engine.js';
import { startsWith } from '../bytes/bytes.js';
import { withDigest } from '../bytes/digest.js';
import { decodeTextFile } from '../bytes/text.js';
import type { ArchivedFile } from '../bytes/zip.js';
import { readIdentity, readImageFile, unsupportedSyntax } from '../dicom/image/dicom-image.js';
import { pixelDataTag } from '../dicom/image/pixel-format.js';
import { dicomStart, parseDicom, type DicomFile } from '../dicom/part10.js';
import { describeSopClass } from '../dicom/sop-classes.js';
import * as Tag from '../dicom/tags.js';
import { transferSyntaxOf } from '../dicom/transfer-syntax.js';
import { directoryPaths, parseUrlList } from './lists.js';

/** Images, files inside this one, or the URLs of others. A `directory` is a DICOMDIR. */
export type Content =
  ImageFile | { archived: ArchivedFile[] } | { urls: (string | DescribedUrl)[]; directory: boolean };

export const isZip = (bytes: Uint8Array): boolean =>
  (startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06')) && dicomStart(bytes) === undefined;

export async function readZip(archive: Blob): Promise<Content> {
  return { archived: await (await onDemand(() => import('../bytes/zip.js'), 'ZIP files')).listZip(archive) };
}

function withoutImage({ meta, dataSet, truncated }: DicomFile): DicomError {
  const kind = describeSopClass(dataSet.text(Tag.SOPClassUID) ?? meta.text(Tag.MediaStorageSOPClassUID));
  const syntax = meta.text(Tag.TransferSyntaxUID);
  if (kind) return new DicomError('no-image', `This DICOM file is ${kind}, with no image in it. Choose an image file.`);
  if (dataSet.elements.size > 0 && !transferSyntaxOf(syntax)) return unsupportedSyntax(syntax!);
  if (truncated)
    return new DicomError('truncated', 'The file is cut short before its image. Copy or download it again.');
  if (dataSet.has(Tag.Rows) && dataSet.code(Tag.Modality) !== 'RTDOSE') {
    return new DicomError(
      'truncated',
      'This DICOM file has no image in it: it is cut short, or is a header alone. Get the whole file.',
    );
  }
  const modality = dataSet.code(Tag.Modality);
  const which = modality ? ` (modality ${modality})` : '';
  return new DicomError('no-image', `This DICOM file${which} has no image in it. Choose an image file.`);
}

export async function readContent(given: Uint8Array, engine: Engine): Promise<Content> {
  const gzipped = startsWith(given, '\x1f\x8b\x08') && dicomStart(given) === undefined;
  const bytes = gzipped ? await (await onDemand(() => import('../bytes/gzip.js'), 'gzip files')).gunzip(given) : given;
  const content = await readPlain(bytes, engine);
  return 'images' in content ? withDigest(content, () => [bytes]) : content;
}

/** Works out what a file is from its bytes alone, since names and MIME types say little about DICOM. */
async function readPlain(bytes: Uint8Array, engine: Engine): Promise<Content> {
  const nifti = startsWith(bytes, 'n+1\0', 344) ? 1 : startsWith(bytes, 'n+2\0', 4) && 2;
  if (nifti) return (await onDemand(() => import('./nifti/nifti.js'), 'NIfTI files')).readNifti(bytes, nifti);
  if (startsWith(bytes, 'ni1\0', 344) || startsWith(bytes, 'ni2\0', 4)) {
    throw new DicomError(
      'no-image',
      'This is the header of a NIfTI pair, with no image in it. Save the pair as one .nii file.',
    );
  }
  const start = dicomStart(bytes);
  if (start !== undefined) {
    const file = await parseDicom(bytes, start);
    const { dataSet } = file;
    if (pixelDataTag(dataSet) && dataSet.has(Tag.Rows)) return readImageFile(file, engine);
    if (!dataSet.elements.has(Tag.DirectoryRecordSequence)) {
      throw Object.assign(withoutImage(file), {
        identify: structuredClone.bind(globalThis, readIdentity(dataSet), undefined),
      });
    }
    if (file.truncated) throw new DicomError('truncated', 'This DICOMDIR is cut short. Copy or download it again.');
    return { urls: directoryPaths(dataSet), directory: true };
  }
  if (isZip(bytes)) return readZip(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  if (startsWith(bytes, '\x89PNG') || startsWith(bytes, '\xff\xd8\xff')) {
    return (await onDemand(() => import('./web-image.js'), 'PNG and JPEG files')).readWebImage(bytes);
  }

  const opening = decodeTextFile(bytes.subarray(0, 1024)).trimStart();
  if (/^(\[\s*["{\]]|\{\s*["}])/.test(opening)) return { urls: parseUrlList(bytes), directory: false };
  if (
    opening.startsWith('<') &&
    /<(!doctype html|html|head|body|meta|title|script|form|div|h1|p)[\s>]/i.test(opening)
  ) {
    throw new DicomError(
      'html-page',
      'This is an HTML web page, not an image: probably a login or error page. Sign in, or use the address of the file itself.',
    );
  }
  if (bytes.length === 0)
    throw new DicomError('not-dicom', 'The file is empty, so it is not DICOM. Copy or download it again.');
  throw new DicomError(
    'not-dicom',
    'This is not a DICOM file, nor a NIfTI, PNG, JPEG or ZIP. Check that it is the right file.',
  );
}
