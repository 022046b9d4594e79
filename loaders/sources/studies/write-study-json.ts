// Writes study.json, in the newest version that ../../formats/indexes/study-json.ts reads.

import type { FileIdentity } from '../../../core/base/file-identity.js';
import { DicomError, toDicomError } from '../../../core/base/problem.js';
import { Engine } from '../../../core/engine/engine.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { valueScaleOf } from '../../../core/image/value-scale.js';
import { orderFiles } from '../../../core/series/order.js';
import { readIdentity } from '../../dicom/image/dicom-image.js';
import { pixelDataTag } from '../../dicom/image/pixel-format.js';
import { summaryOf } from '../../dicom/instance-summary.js';
import { openDicom } from '../../dicom/open-dicom.js';
import { readContent } from '../../formats/content.js';
import type { JsonObject } from '../../formats/indexes/indexed-file.js';
import { FORMAT, FRAME_MEMBERS, VERSION } from '../../formats/indexes/study-json.js';
import { isDerived } from '../../servers/archive.js';

export interface FileToIndex {
  /** From the folder of the index, with `/` between its parts. */
  path: string;
  bytes: Uint8Array;
}

interface Described {
  path: string;
  identity: FileIdentity;
  /** Empty for an object. */
  images: ImageMetadata[];
  object?: JsonObject;
}

const urlOf = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

async function describe({ path, bytes }: FileToIndex, engine: Engine): Promise<Described> {
  const { dataSet } = await openDicom(bytes);
  const identity = readIdentity(dataSet);
  const { studyUid, seriesUid, sopClassUid, modality = '' } = identity;
  if (!studyUid || !seriesUid || !sopClassUid)
    throw new DicomError(
      'invalid-source',
      'The file does not name its study, series and SOP class, so it cannot be listed.',
    );
  if (isDerived(modality) || modality === 'SM' || pixelDataTag(dataSet) === undefined) {
    const { refersTo, hasGraphics } = summaryOf(dataSet);
    refersTo.delete(seriesUid);
    const object = { kind: 'object', refersTo: [...refersTo], hasGraphics: hasGraphics || undefined };
    return { path, identity, images: [], object };
  }
  const content = await readContent(bytes, engine);
  return { path, identity, images: 'images' in content ? content.images : [] };
}

/** Takes the members that every item has alike out of the items, and returns them. */
function takeCommon(items: JsonObject[], except: string[] = []): JsonObject {
  const common = Object.entries(items[0]).filter(
    ([name, value]) =>
      !except.includes(name) && items.every((item) => JSON.stringify(item[name]) === JSON.stringify(value)),
  );
  for (const item of items) for (const [name] of common) delete item[name];
  return Object.fromEntries(common);
}

function frameOf(image: ImageMetadata, earliestAcquisition: number): JsonObject {
  const names = Object.keys(FRAME_MEMBERS) as (keyof typeof FRAME_MEMBERS)[];
  return {
    ...Object.fromEntries(names.map((name) => [name, image[name]])),
    regions: image.regions?.length ? image.regions : undefined,
    unit: valueScaleOf(image, earliestAcquisition).unit || undefined,
    acquisitionTime: image.pet?.acquisitionTime,
  };
}

function fileOf({ path, identity, images, object }: Described, earliestAcquisition: number): JsonObject {
  const { sopClassUid, sopInstanceUid, instanceNumber, frameOfReferenceUid } = identity;
  const named = { url: urlOf(path), sopClassUid, sopInstanceUid, instanceNumber, frameOfReferenceUid };
  // Where each slice of a mosaic lies in its file is not part of the format, so such a file is read when it is opened.
  if (images.length === 0 || images[0].tile) return { ...named, ...object };
  const [{ kind, columns, rows, byteLength, lossy }] = images;
  const frames = images.map((image) => frameOf(image, earliestAcquisition));
  const shared = takeCommon(frames);
  const differ = frames.some((frame) => Object.values(frame).some((value) => value !== undefined));
  const size = { columns, rows, bytesPerPixel: byteLength / (columns * rows) };
  const count = frames.length > 1 ? frames.length : undefined;
  return { ...named, kind, ...size, lossy: lossy || undefined, ...shared, frames: differ ? frames : count };
}

function seriesOf(members: Described[], thumbnails: ReadonlyMap<string, string>): JsonObject {
  const { seriesUid: uid = '', seriesNumber: number, modality, seriesDescription: description } = members[0].identity;
  const earliest = members
    .flatMap(({ images }) => images)
    .reduce((time, { pet }) => Math.min(time, pet?.acquisitionTime ?? Infinity), Infinity);
  const ordered = [
    ...orderFiles(members.filter(({ images }) => images.length > 0)),
    ...members.filter(({ images }) => images.length === 0),
  ];
  const files = ordered.map((member) => fileOf(member, earliest));
  const common = files.length > 1 ? takeCommon(files, ['url']) : undefined;
  const thumbnail = thumbnails.get(uid);
  return { uid, number, modality, description, thumbnail: thumbnail && urlOf(thumbnail), common, files };
}

function groupsOf(files: Described[], key: 'studyUid' | 'seriesUid'): Described[][] {
  const groups = new Map<string | undefined, Described[]>();
  for (const file of files) {
    if (!groups.has(file.identity[key])) groups.set(file.identity[key], []);
    groups.get(file.identity[key])!.push(file);
  }
  return [...groups.values()];
}

/** An index has one patient for each study, and one study for each series. */
function checkAlike(members: Described[], name: 'patientId' | 'studyUid', whole: string): void {
  const other = members.find(({ identity }) => identity[name] !== members[0].identity[name]);
  if (!other) return;
  const message = `${members[0].path} and ${other.path} are of one ${whole}, but their ${name} differs. Correct the files.`;
  throw new DicomError('mixed-series', message, other.path);
}

/**
 * The text of a study.json for some DICOM files. It holds one file at a time, and rejects if one is not sound DICOM.
 * `thumbnails` has the path of a picture for the UID of a series.
 */
export async function writeStudyJson(
  files: Iterable<FileToIndex> | AsyncIterable<FileToIndex>,
  thumbnails: ReadonlyMap<string, string> = new Map(),
): Promise<string> {
  // The page's own engine may have metadata providers, and an index must say what the files say.
  const engine = new Engine();
  const described: Described[] = [];
  for await (const file of files) {
    try {
      described.push(await describe(file, engine));
    } catch (error) {
      throw toDicomError(error, file.path, 'damaged', 'The file could not be read');
    }
  }
  if (described.length === 0) throw new DicomError('no-image', 'There are no files to list in a study index.');
  for (const members of groupsOf(described, 'seriesUid')) checkAlike(members, 'studyUid', 'series');

  const numberOf = ([{ identity }]: Described[]): number => identity.seriesNumber ?? 2 ** 31;
  const studies = groupsOf(described, 'studyUid').map((members) => {
    checkAlike(members, 'patientId', 'study');
    const {
      studyUid: uid,
      studyDate: date,
      studyDescription: description,
      patientName,
      patientId,
    } = members[0].identity;
    const series = groupsOf(members, 'seriesUid').sort((a, b) => numberOf(a) - numberOf(b));
    return { uid, date, description, patientName, patientId, series: series.map((each) => seriesOf(each, thumbnails)) };
  });
  return `${JSON.stringify({ format: FORMAT, version: VERSION, studies })}\n`;
}
