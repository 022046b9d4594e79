// The rarer files: NRRD and MetaImage, lists of other files, and those that are refused.

import { DicomError } from '../../core/base/problem.js';
import type { DescribedUrl } from '../../core/data/volume-loader.js';
import { startsWith } from '../bytes/bytes.js';
import { readIdentity } from '../dicom/image/dicom-image.js';
import type { DicomFile } from '../dicom/part10.js';
import { describeSopClass } from '../dicom/sop-classes.js';
import * as Tag from '../dicom/tags.js';
import { transferSyntaxOf } from '../dicom/transfer-syntax.js';
import { unsupportedSyntax } from '../dicom/unsupported-syntax.js';
import type { IndexedFile } from './indexes/indexed-file.js';
import { directoryPaths, parseJsonList } from './lists.js';

export { readVolumeImages } from './volume-files/detect.js';

/** The URLs of other files. A `directory` is a DICOMDIR. */
export interface UrlList {
  urls: (string | DescribedUrl)[];
  directory: boolean;
  /** The files of a study index, in place of `urls`. */
  indexed?: IndexedFile[];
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

/** Throws unless the file is a DICOMDIR. */
export function readDicomWithoutImage(file: DicomFile): UrlList {
  const { dataSet } = file;
  if (!dataSet.elements.has(Tag.DirectoryRecordSequence)) {
    throw Object.assign(withoutImage(file), {
      identify: structuredClone.bind(globalThis, readIdentity(dataSet), undefined),
    });
  }
  if (file.truncated) throw new DicomError('truncated', 'This DICOMDIR is cut short. Copy or download it again.');
  return { urls: directoryPaths(dataSet), directory: true };
}

/** Throws unless the file is a JSON list. `opening` is its start, as text. */
export function readOtherFile(bytes: Uint8Array, opening: string): UrlList {
  if (startsWith(bytes, 'ni1\0', 344) || startsWith(bytes, 'ni2\0', 4)) {
    throw new DicomError(
      'no-image',
      'This is the header of a NIfTI pair, with no image in it. Save the pair as one .nii file.',
    );
  }
  if (/^(\[\s*["{\]]|\{\s*["}])/.test(opening)) return { ...parseJsonList(bytes), directory: false };
  if (bytes.length === 0)
    throw new DicomError('not-dicom', 'The file is empty, so it is not DICOM. Copy or download it again.');
  throw new DicomError(
    'not-dicom',
    'This is not a DICOM file, nor a NIfTI, NRRD, MetaImage, PNG, JPEG or ZIP. Check that it is the right file.',
  );
}
