import { DicomError } from '../../core/base/problem.js';
import { isDescribed } from '../../core/data/source-controller.js';
import type { DescribedUrl } from '../../core/data/volume-loader.js';
import { decodeTextFile } from '../bytes/text.js';
import type { DataSet } from '../dicom/data-set.js';
import * as Tag from '../dicom/tags.js';
import { isJsonObject, type IndexedFile } from './indexes/indexed-file.js';
import { isOhifManifest, readOhifManifest } from './indexes/ohif-manifest.js';
import { FORMAT, readStudyJson } from './indexes/study-json.js';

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

/** A list of URLs, a study.json or an OHIF manifest. */
export function parseJsonList(bytes: Uint8Array): { urls: (string | DescribedUrl)[]; indexed?: IndexedFile[] } {
  const refuse = (what: string, cause?: unknown): never => {
    throw new DicomError(
      'invalid-source',
      `This file ${what}. A list of images is a JSON array of URLs, or a study.json.`,
      '',
      {
        cause,
      },
    );
  };
  const text = decodeTextFile(bytes);
  if (text.includes('\ufffd')) refuse('is not saved as UTF-8');
  let list: unknown;
  try {
    list = JSON.parse(text);
  } catch (cause) {
    refuse('is neither DICOM nor valid JSON', cause);
  }
  if (isJsonObject(list) && list.format !== FORMAT && isOhifManifest(list))
    return { urls: [], indexed: readOhifManifest(list) };
  if (isJsonObject(list) && (list.format === FORMAT || (!list.format && 'studies' in list)))
    return { urls: [], indexed: readStudyJson(list) };
  if (!Array.isArray(list) || !list.every((item) => typeof item === 'string' || isDescribed(item)))
    return refuse('is JSON of another kind');
  const urls = list.filter((item) => typeof item !== 'string' || item.trim());
  return urls.length ? { urls } : refuse('is an empty list');
}
