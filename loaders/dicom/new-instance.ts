import { newUid } from '../../core/base/uid.js';
import type { Code } from '../../core/image/codes.js';
import type { ImageMetadata } from '../../core/image/image-metadata.js';
import type { OpenImage } from '../../core/series/frame-of-reference.js';
import type { Attributes } from './dcmjs.js';
import * as Tag from './tags.js';

export const PRODUCT = 'dicom-elements';

const utf8 = new TextEncoder();

/** Text for a VR of one line, such as LO. Validators count its length in bytes. */
export function shortText(text: string, maxBytes: number = 64): string {
  const line = text.replace(/\p{Cc}/gu, ' ').replaceAll('\\', '/');
  const { read } = utf8.encodeInto(line.trim(), new Uint8Array(maxBytes));
  return line.trim().slice(0, read).trim();
}

/** Text for ST or UT, which take line breaks but no other control characters. */
export const longText = (text: string): string => text.replace(/[^\P{Cc}\r\n]/gu, ' ').trim();

/** A code sequence of one item (PS3.3 8.8). */
export function codeSequence({ value, scheme, meaning }: Code): Attributes[] {
  const isUrn = /^(urn:|https?:)/i.test(value);
  const keyword = isUrn ? 'URNCodeValue' : utf8.encode(value).length > 16 ? 'LongCodeValue' : 'CodeValue';
  return [
    {
      [keyword]: shortText(value, 1024),
      CodingSchemeDesignator: shortText(scheme, 16) || (isUrn ? undefined : '99UNKNOWN'),
      CodeMeaning: shortText(meaning) || shortText(value),
    },
  ];
}

/** Whether a DICOM file can refer to this image. */
export const hasUids = ({ metadata }: OpenImage): boolean =>
  Boolean(metadata.studyUid && metadata.seriesUid && metadata.sopClassUid && metadata.sopInstanceUid);

export function sopReference({ metadata }: OpenImage): Attributes {
  return { ReferencedSOPClassUID: metadata.sopClassUid, ReferencedSOPInstanceUID: metadata.sopInstanceUid };
}

/** The tiles of a mosaic are all in its one frame, which has no number. */
export function frameReference(image: OpenImage): Attributes {
  const isNumbered = image.frameCount > 1 && !image.metadata.tile;
  return { ...sopReference(image), ReferencedFrameNumber: isNumbered ? image.frame + 1 : undefined };
}

/** Images by one of their UIDs, in the order of first appearance. */
export function groupedBy(images: OpenImage[], uid: 'studyUid' | 'seriesUid' | 'sopInstanceUid'): OpenImage[][] {
  const groups = new Map<string | undefined, OpenImage[]>();
  for (const image of images) {
    const group = groups.get(image.metadata[uid]);
    if (group) group.push(image);
    else groups.set(image.metadata[uid], [image]);
  }
  return [...groups.values()];
}

/** The local date and time, as DA and TM. */
export function now(): { date: string; time: string } {
  const moment = new Date();
  const local = new Date(moment.getTime() - 60_000 * moment.getTimezoneOffset());
  const digits = local.toISOString().replace(/\D/g, '');
  return { date: digits.slice(0, 8), time: digits.slice(8, 14) };
}

/** What the Patient and Patient Study modules (PS3.3 C.7.1.1, C.7.2.2) hold only if the images do, and validly. */
function optionalAttributes({ studyAttributes = {}, deidentificationCodes = [] }: ImageMetadata): Attributes {
  const matching = (tag: number, pattern: RegExp): string | undefined => pattern.exec(studyAttributes[tag] ?? '')?.[0];
  const positive = (tag: number): number | undefined => {
    const number = Number(studyAttributes[tag]?.replace(',', '.'));
    return number > 0 && Number.isFinite(number) ? number : undefined;
  };
  const issuer = studyAttributes[Tag.IssuerOfPatientID];
  const methods = studyAttributes[Tag.DeidentificationMethod];
  const removed = matching(Tag.PatientIdentityRemoved, /^(YES|NO)$/);
  const codes = deidentificationCodes.flatMap((code) => codeSequence(code));
  // YES needs a method, as text or as codes.
  const unnamed = removed === 'YES' && codes.length === 0 ? 'As in the source images' : undefined;
  return {
    IssuerOfPatientID: issuer && shortText(issuer),
    PatientAge: matching(Tag.PatientAge, /^\d{3}[DWMY]$/),
    PatientSize: positive(Tag.PatientSize),
    PatientWeight: positive(Tag.PatientWeight),
    PatientIdentityRemoved: removed,
    DeidentificationMethod: methods?.split('\\').map((method) => shortText(method)) ?? unnamed,
    DeidentificationMethodCodeSequence: codes.length > 0 ? codes : undefined,
    LongitudinalTemporalInformationModified: matching(
      Tag.LongitudinalTemporalInformationModified,
      /^((UN)?MODIFIED|REMOVED)$/,
    ),
  };
}

/** The patient, study, series and equipment of a new file, alone in a new series of an image's study. */
export function newInstance(source: ImageMetadata, sopClassUid: string, modality: string): Attributes {
  const { date, time } = now();
  const repeated = (tag: number): string => source.studyAttributes?.[tag] ?? '';
  return {
    SOPClassUID: sopClassUid,
    SOPInstanceUID: newUid(),
    InstanceCreationDate: date,
    InstanceCreationTime: time,
    InstanceNumber: 1,
    PatientName: source.patientName ?? '',
    PatientID: source.patientId ?? '',
    PatientBirthDate: repeated(Tag.PatientBirthDate),
    PatientSex: repeated(Tag.PatientSex),
    ...optionalAttributes(source),
    StudyInstanceUID: source.studyUid,
    StudyDate: source.studyDate ?? '',
    StudyTime: repeated(Tag.StudyTime),
    StudyID: repeated(Tag.StudyID),
    StudyDescription: source.studyDescription && shortText(source.studyDescription),
    AccessionNumber: repeated(Tag.AccessionNumber),
    ReferringPhysicianName: repeated(Tag.ReferringPhysicianName),
    Modality: modality,
    SeriesInstanceUID: newUid(),
    // Lists that sort by number then show it after the acquired series.
    SeriesNumber: 9000,
    SeriesDate: date,
    SeriesTime: time,
    Manufacturer: PRODUCT,
    ManufacturerModelName: PRODUCT,
  };
}
