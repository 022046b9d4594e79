// Reads the manifests of OHIF's DICOM JSON data source: https://docs.ohif.org/configuration/dataSources/dicom-json

import { DicomError } from '../../../core/base/problem.js';
import { isOrientation } from '../../../core/image/checked-properties.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { MAX_PIXELS } from '../../dicom/image/pixel-format.js';
import { STORAGE } from '../../dicom/sop-classes.js';
import { isJsonObject, withSafeDescriptions, type IndexedFile, type JsonObject } from './indexed-file.js';

/** CT and MR with one frame a file. For other images, a manifest has too few attributes to give their geometry or values. */
const PLAIN_SLICES = [`${STORAGE}2`, `${STORAGE}4`];

/** The names of Cornerstone's image loaders, which stand before the URL. */
const LOADER = /^(dicomweb|wadouri|wadors):/;

/** A manifest may list each frame of a file by itself. */
const FRAME = /[?&]frame=\d+$|\/frames\/\d+$/;

const invalid = (why: string): DicomError =>
  new DicomError('invalid-source', `This OHIF manifest cannot be read: ${why}.`);

function objectsAt(parent: JsonObject, name: string, path: string): JsonObject[] {
  const list = parent[name];
  if (Array.isArray(list) && list.every(isJsonObject)) return list;
  throw invalid(`${path}${name} must be a list of objects`);
}

/** A name may be text, or as dcmjs gives it: `[{ Alphabetic }]`. */
function textOf(value: unknown): string | undefined {
  const [first] = [value].flat();
  const text = isJsonObject(first) ? first.Alphabetic : first;
  return (typeof text === 'string' && text.trim()) || undefined;
}

/** Writers give numbers as numbers or as text. Undefined unless there are `count` of them. */
function numbersOf(value: unknown, count: number): number[] | undefined {
  const items = typeof value === 'string' ? value.split('\\') : [value].flat();
  const numbers = items.map((item) => (typeof item === 'number' ? item : Number(textOf(item))));
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}

const numberOf = (value: unknown): number | undefined => numbersOf(value, 1)?.[0];

/** Undefined unless the attributes say just where the one image of the file is. */
function sliceOf(attributes: JsonObject): ImageMetadata | undefined {
  const [columns = 0, rows = 0] = [attributes.Columns, attributes.Rows].map(numberOf);
  const sopClassUid = textOf(attributes.SOPClassUID) ?? '';
  const position = numbersOf(attributes.ImagePositionPatient, 3) as ImageMetadata['position'];
  const orientation = numbersOf(attributes.ImageOrientationPatient, 6);
  const pixelSpacing = numbersOf(attributes.PixelSpacing, 2) as ImageMetadata['pixelSpacing'];
  const seriesUid = textOf(attributes.SeriesInstanceUID);
  const thickness = numberOf(attributes.SliceThickness) ?? 0;
  const isPlain =
    PLAIN_SLICES.includes(sopClassUid) &&
    /^MONOCHROME[12]$/.test(textOf(attributes.PhotometricInterpretation) ?? '') &&
    (numberOf(attributes.NumberOfFrames) ?? 1) === 1 &&
    !JSON.stringify(attributes.ImageType ?? '').includes('MOSAIC');
  const hasSize = [columns, rows].every((size) => Number.isInteger(size) && size > 0) && columns * rows <= MAX_PIXELS;
  const hasPlace = position && isOrientation(orientation) && pixelSpacing?.every((spacing) => spacing > 0);
  if (!isPlain || !hasSize || !hasPlace || !seriesUid) return undefined;
  return {
    modality: textOf(attributes.Modality),
    patientName: textOf(attributes.PatientName),
    patientId: textOf(attributes.PatientID),
    studyUid: textOf(attributes.StudyInstanceUID),
    studyDate: textOf(attributes.StudyDate),
    studyDescription: textOf(attributes.StudyDescription),
    seriesUid,
    seriesNumber: numberOf(attributes.SeriesNumber),
    seriesDescription: textOf(attributes.SeriesDescription),
    frameOfReferenceUid: textOf(attributes.FrameOfReferenceUID),
    sopClassUid,
    sopInstanceUid: textOf(attributes.SOPInstanceUID),
    instanceNumber: numberOf(attributes.InstanceNumber),
    columns,
    rows,
    kind: 'grey',
    byteLength: 2 * columns * rows,
    position,
    orientation,
    pixelSpacing,
    sliceThickness: thickness > 0 ? thickness : undefined,
  };
}

export const isOhifManifest = ({ studies }: JsonObject): boolean =>
  Array.isArray(studies) && studies.some((study) => isJsonObject(study) && 'StudyInstanceUID' in study);

/** The files of every study in the manifest, each once. */
export function readOhifManifest(manifest: JsonObject): IndexedFile[] {
  const urls = new Set<string>();
  const filesOfSeries = (study: JsonObject, series: JsonObject, path: string): IndexedFile[] =>
    objectsAt(series, 'instances', path).flatMap(({ url: imageId, metadata }, at) => {
      const written = typeof imageId === 'string' ? imageId.trim() : '';
      const url = written.replace(LOADER, '').replace(FRAME, '');
      if (!url) throw invalid(`${path}instances[${at}].url must be text that is not empty`);
      if (urls.has(url)) return [];
      urls.add(url);
      // The address of an instance on a DICOMweb server stands for a list, which has its own description.
      const isFile = !FRAME.test(written) && !url.includes('/studies/');
      const image = isFile && isJsonObject(metadata) ? sliceOf({ ...study, ...series, ...metadata }) : undefined;
      return { url, images: image && [image] };
    });
  const files = objectsAt(manifest, 'studies', '').flatMap((study, s) =>
    objectsAt(study, 'series', `studies[${s}].`).flatMap((series, at) =>
      withSafeDescriptions(filesOfSeries(study, series, `studies[${s}].series[${at}].`)),
    ),
  );
  if (files.length === 0) throw invalid('it lists no files');
  return files;
}
