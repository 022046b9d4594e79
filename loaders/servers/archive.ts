// servers/ talks to image archives. A `Connection` sends requests with their credentials, an `Archive` speaks DICOMweb
// or Orthanc's own API, and a `Session` finds out which of the two a server has.

import { DicomError } from '../../core/base/problem.js';
import type { Source } from '../../core/data/source.js';
import type { Engine } from '../../core/engine/engine.js';
import type { InstanceSummary } from '../dicom/instance-summary.js';
import type { Call } from './connection.js';

/** Values are matched as DICOM matches them, so `*` and `?` are wildcards. Dates are `YYYYMMDD`, or a range of two. */
export interface StudyQuery {
  patientName?: string;
  patientId?: string;
  accessionNumber?: string;
  date?: string;
  modality?: string;
  uid?: string;
  /** The default is 20, and the most is 1,000. */
  limit?: number;
  offset?: number;
  signal?: AbortSignal;
}

export interface StudyRecord {
  uid: string;
  patientName: string;
  patientId: string;
  accessionNumber: string;
  /** `YYYYMMDD`. */
  date: string;
  description: string;
  modalities: string[];
  seriesCount: number | null;
}

export interface StudyPage {
  studies: StudyRecord[];
  /** There is a further page. */
  more: boolean;
  /** The server's limit on results ended the list, so more studies may match than its pages hold. */
  capped?: boolean;
}

export interface SeriesRecord {
  uid: string;
  number: number | null;
  modality: string;
  description: string;
  instanceCount: number | null;
}

export interface SeriesAddress {
  study: string;
  series: string;
}

export interface InstanceAddress extends SeriesAddress {
  instance: string;
}

/** A server's studies, by whichever protocol it speaks. */
export interface Archive {
  /** `filters` is by DICOM keyword. */
  searchStudies(filters: Record<string, string>, limit: number, offset: number, call: Call): Promise<StudyPage>;
  listSeries(study: string, call: Call): Promise<SeriesRecord[]>;
  /** The UIDs of a series' instances, by instance number. */
  listInstances(address: SeriesAddress, call: Call): Promise<string[]>;
  /** The UID of an instance from about the middle of a series of `count`. */
  middleInstance(address: SeriesAddress, count: number, call: Call): Promise<string | undefined>;
  /** What the first instance of a series is, and is about. */
  summary(address: SeriesAddress, call: Call): Promise<InstanceSummary>;
  /** The images of a series, or of one instance of it. */
  sources(address: SeriesAddress & { instance?: string }, engine: Engine, call: Call): Promise<Source[]>;
  /** As it is stored. */
  file(address: InstanceAddress, call: Call): Promise<Uint8Array>;
  /** A PNG or JPEG that the server makes. */
  preview(address: InstanceAddress, size: number, call: Call): Promise<Uint8Array>;
  /** Resolves if the server says that it has stored the file, which may be untrue. */
  upload(file: Blob, address: InstanceAddress, call: Call): Promise<void>;
  has(address: InstanceAddress, call: Call): Promise<boolean>;
}

export const isUid = (text: unknown): text is string => typeof text === 'string' && /^\w[\w.+-]{0,127}$/.test(text);

/** In a path, `..` would leave the study. In a search, a wildcard would put several patients' images in one series. */
export function checkedUid(uid: string): string {
  if (isUid(uid)) return uid;
  throw new DicomError('invalid-source', 'This is not a valid UID. Check how it is written.');
}

/** Series that a viewport has no picture for, or that belong over another. */
export const isDerived = (modality: string): boolean =>
  /^(SR|SEG|KO|PR|DOC|REG|FID|RWV|ECG|AU|RTSTRUCT|RTPLAN|RTRECORD)$/.test(modality);

export const numberOrNull = (value: unknown): number | null =>
  (typeof value === 'number' || (typeof value === 'string' && value.trim())) && Number.isFinite(Number(value))
    ? Number(value)
    : null;

export const byNumber = (a: { number: number | null }, b: { number: number | null }): number =>
  (a.number ?? 2 ** 31) - (b.number ?? 2 ** 31);
