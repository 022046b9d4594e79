import { DicomError } from '../../core/base/problem.js';
import { isDescribed } from '../../core/data/source-controller.js';
import type { DescribedUrl } from '../../core/data/volume-loader.js';
import { decodeTextFile } from '../bytes/text.js';
import type { DataSet } from '../dicom/data-set.js';
import * as Tag from '../dicom/tags.js';

/** The paths of the images in a DICOMDIR (PS3.3 F.3), relative to it. */
export function directoryPaths(directory: DataSet): string[] {
  return directory
    .items(Tag.DirectoryRecordSequence)
    .filter((record) => record.has(Tag.ReferencedFileID) && record.number(Tag.RecordInUseFlag, 'US') !== 0)
    .filter((record) => ['IMAGE', 'RT DOSE', undefined].includes(record.code(Tag.DirectoryRecordType)))
    .map((record) =>
      record
        .texts(Tag.ReferencedFileID)
        .flatMap((part) => part.split('/'))
        .filter((part) => part && part !== '..')
        .map(encodeURIComponent)
        .join('/'),
    );
}

export function parseUrlList(bytes: Uint8Array): (string | DescribedUrl)[] {
  const refuse = (what: string, cause?: unknown): never => {
    throw new DicomError('invalid-source', `This file ${what}. A list of images is a JSON array of URLs.`, '', {
      cause,
    });
  };
  const text = decodeTextFile(bytes);
  if (text.includes('\ufffd')) refuse('is not saved as UTF-8');
  let list: unknown;
  try {
    list = JSON.parse(text);
  } catch (cause) {
    refuse('is neither DICOM nor valid JSON', cause);
  }
  if (!Array.isArray(list) || !list.every((item) => typeof item === 'string' || isDescribed(item)))
    return refuse('is JSON of another kind');
  const urls = list.filter((item) => typeof item !== 'string' || item.trim());
  return urls.length ? urls : refuse('is an empty list');
}
