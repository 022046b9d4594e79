// Reads study.json. docs/study-index.md describes the format. Every version that has been released must stay readable.

import type { FileIdentity } from '../../../core/base/file-identity.js';
import { DicomError } from '../../../core/base/problem.js';
import { isOrientation } from '../../../core/image/checked-properties.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { checkImageSize, MAX_FRAMES } from '../../dicom/image/pixel-format.js';
import { isJsonObject, withSafeDescriptions, type IndexedFile, type JsonObject } from './indexed-file.js';

export const FORMAT = 'dicom-elements/study';

export const VERSION = 1;

/** A count of frames takes a few bytes of the index, and each frame takes memory. */
const MAX_IMAGES = MAX_FRAMES;

/** What a value must be, in words and as a test. */
type Rule = [expected: string, isValid: (value: unknown) => boolean];

const isPositive = (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0;
const isCount = (value: unknown): boolean => Number.isInteger(value) && isPositive(value);
const isText = (value: unknown): boolean => typeof value === 'string';
const isListOf = (value: unknown, isValid: Rule[1], length?: number): boolean =>
  Array.isArray(value) && value.length === (length ?? value.length) && value.every(isValid);
const oneOf = (...words: string[]): Rule => [`one of ${words.join(', ')}`, (value) => words.includes(value as string)];

const TEXT: Rule = ['text', isText];
const NAME: Rule = ['text that is not empty', (value) => isText(value) && (value as string).trim() !== ''];
const NUMBER: Rule = ['a number', Number.isFinite];
const POSITIVE: Rule = ['a number above 0', isPositive];
const COUNT: Rule = ['a whole number above 0', isCount];
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const PAIR: Rule = ['two numbers above 0', (value) => isListOf(value, isPositive, 2)];
const OBJECT: Rule = ['an object', isJsonObject];
const OBJECTS: Rule = ['a list of objects', (value) => isListOf(value, isJsonObject)];

const isDimension = ([name, value]: [string, unknown]): boolean => {
  if (name === 'indices') return isListOf(value, Number.isFinite);
  return /^(component|imageType|direction|stackId|acquiredAt)$/.test(name) ? isText(value) : Number.isFinite(value);
};

const isRegion = (region: unknown): boolean =>
  isJsonObject(region) &&
  isListOf(region.bounds, Number.isFinite, 4) &&
  (region.spacing === undefined || PAIR[1](region.spacing));

const STUDY = { uid: NAME, date: TEXT, description: TEXT, patientName: TEXT, patientId: TEXT, series: OBJECTS };

const SERIES = {
  uid: NAME,
  number: NUMBER,
  modality: TEXT,
  description: TEXT,
  thumbnail: NAME,
  common: OBJECT,
  files: OBJECTS,
};

/** The members that have the same name and meaning in `ImageMetadata`. Each frame may have its own. */
export const FRAME_MEMBERS = {
  position: ['three numbers', (value) => isListOf(value, Number.isFinite, 3)],
  orientation: ['six numbers that span a plane', isOrientation],
  pixelSpacing: PAIR,
  pixelAspectRatio: PAIR,
  spacingSource: oneOf('patient', 'calibrated', 'detector', 'magnification', 'ultrasound', 'scanned', 'unknown'),
  sliceThickness: POSITIVE,
  regions: ['a list of objects with bounds', (value) => isListOf(value, isRegion)],
  unit: TEXT,
  frameTime: POSITIVE,
  dimensions: [
    'an object of numbers and texts',
    (value) => isJsonObject(value) && Object.entries(value).every(isDimension),
  ],
} satisfies Partial<Record<keyof ImageMetadata, Rule>>;

const FRAME = { ...FRAME_MEMBERS, acquisitionTime: NUMBER };

const FILE = {
  ...FRAME,
  url: NAME,
  kind: oneOf('grey', 'rgb', 'palette', 'object'),
  sopClassUid: NAME,
  sopInstanceUid: NAME,
  instanceNumber: NUMBER,
  frameOfReferenceUid: NAME,
  columns: COUNT,
  rows: COUNT,
  bytesPerPixel: POSITIVE,
  lossy: FLAG,
  frames: ['a whole number above 0, or a list of objects', (value) => isCount(value) || OBJECTS[1](value)],
  refersTo: ['a list of UIDs', (value) => isListOf(value, isText)],
  hasGraphics: FLAG,
} satisfies Record<string, Rule>;

interface Study {
  uid: string;
  date?: string;
  description?: string;
  patientName?: string;
  patientId?: string;
  series: JsonObject[];
}

interface Series {
  uid: string;
  number?: number;
  modality?: string;
  description?: string;
  thumbnail?: string;
  common?: JsonObject;
  files: JsonObject[];
}

type Frame = Pick<ImageMetadata, keyof typeof FRAME_MEMBERS> & { acquisitionTime?: number };

type File = Frame &
  Pick<ImageMetadata, 'sopClassUid' | 'sopInstanceUid' | 'instanceNumber' | 'frameOfReferenceUid' | 'lossy'> & {
    url: string;
    kind?: ImageMetadata['kind'] | 'object';
    columns?: number;
    rows?: number;
    bytesPerPixel?: number;
    frames?: number | JsonObject[];
    refersTo?: string[];
    hasGraphics?: boolean;
  };

const invalid = (why: string): DicomError =>
  new DicomError('invalid-source', `This study index cannot be read: ${why}.`);

/** The members that there are rules for. Others are left out, so that a later release can add some. Null counts as absent. */
function checked<Checked>(
  given: JsonObject,
  rules: Record<string, Rule>,
  path: string,
  needed: string[] = [],
): Checked {
  const members: JsonObject = {};
  for (const [name, [expected, isValid]] of Object.entries(rules)) {
    const value = given[name] ?? undefined;
    if (value === undefined && !needed.includes(name)) continue;
    if (!isValid(value)) throw invalid(`${path}${name} must be ${expected}`);
    members[name] = typeof value === 'string' ? value.trim() : value;
  }
  return members as Checked;
}

/** The factor is a stand-in. No value is read from a file until its own metadata has replaced the index's. */
function petOf({ acquisitionTime, unit }: Frame): ImageMetadata['pet'] {
  if (acquisitionTime === undefined) return undefined;
  return { acquisitionTime, suv: () => (unit === 'SUVbw' ? { factor: 1 } : { reason: '' }) };
}

const frameCountOf = ({ frames = 1 }: File): number => (typeof frames === 'number' ? frames : frames.length);

function fileOf(file: File, inSeries: FileIdentity, path: string): IndexedFile {
  const { url, kind = 'grey', columns, rows, bytesPerPixel, frames = 1, refersTo, hasGraphics, ...described } = file;
  if (kind === 'object') {
    const { sopClassUid, sopInstanceUid, instanceNumber, frameOfReferenceUid } = described;
    if (!sopClassUid) throw invalid(`${path}sopClassUid must be given for an object`);
    const identity = { ...inSeries, sopClassUid, sopInstanceUid, instanceNumber, frameOfReferenceUid };
    return { url, object: { identity, refersTo: refersTo ?? [], hasGraphics: hasGraphics ?? false } };
  }
  if (!columns && !rows) return { url };
  if (!columns || !rows) throw invalid(`${path}columns and rows must be given together`);
  const count = frameCountOf(file);
  if (count === 0) throw invalid(`${path}frames must not be empty`);
  checkImageSize(columns, rows, count);
  const byteLength = columns * rows * (bytesPerPixel ?? (kind === 'rgb' ? 3 : 2));
  const images = Array.from({ length: count }, (_, at): ImageMetadata => {
    const own = typeof frames === 'number' ? {} : checked<Frame>(frames[at], FRAME, `${path}frames[${at}].`);
    const frame = { ...described, ...own };
    return { ...inSeries, ...frame, columns, rows, kind, byteLength, pet: petOf(frame) };
  });
  return { url, images };
}

/** The files of every study in the index, in the order listed. */
export function readStudyJson(index: JsonObject): IndexedFile[] {
  const { version } = index;
  if (typeof version === 'number' && version > VERSION)
    throw invalid(`it is in version ${version} of the format, which needs a newer release of dicom-elements`);
  if (version !== VERSION) throw invalid(`version must be the number ${VERSION}`);
  const { studies } = checked<{ studies: JsonObject[] }>(index, { studies: OBJECTS }, '', ['studies']);

  let imageCount = 0;
  const seriesUids = new Set<string>();
  const urls = new Set<string>();
  const filesOfSeries = (given: JsonObject, study: Study, path: string): IndexedFile[] => {
    const series = checked<Series>(given, SERIES, path, ['uid', 'files']);
    if (seriesUids.has(series.uid)) throw invalid(`${path}uid is that of an earlier series`);
    seriesUids.add(series.uid);
    const common = checked<Partial<File>>(series.common ?? {}, FILE, `${path}common.`);
    const identity: FileIdentity = {
      patientName: study.patientName,
      patientId: study.patientId,
      studyUid: study.uid,
      studyDate: study.date,
      studyDescription: study.description,
      seriesUid: series.uid,
      seriesNumber: series.number,
      seriesDescription: series.description,
      modality: series.modality,
    };
    return series.files.map((own, at) => {
      const where = `${path}files[${at}].`;
      const file = { ...common, ...checked<File>(own, FILE, where, ['url']) };
      if (urls.has(file.url)) throw invalid(`${where}url is that of an earlier file`);
      urls.add(file.url);
      imageCount += frameCountOf(file);
      if (imageCount > MAX_IMAGES)
        throw new DicomError(
          'too-large',
          `This study index lists over ${MAX_IMAGES} images. Split it into smaller ones.`,
        );
      return { ...fileOf(file, identity, where), thumbnail: series.thumbnail };
    });
  };
  const files = studies.flatMap((given, s) => {
    const study = checked<Study>(given, STUDY, `studies[${s}].`, ['uid', 'series']);
    return study.series.flatMap((series, at) =>
      withSafeDescriptions(filesOfSeries(series, study, `studies[${s}].series[${at}].`)),
    );
  });
  if (files.length === 0) throw invalid('it lists no files');
  return files;
}
