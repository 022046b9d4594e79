// The rows that QIDO-RS and metadata answer with.
import { hexOf, type Attributes } from '../../dicom/instance-summary.js';
import { byNumber, numberOrNull, type SeriesRecord } from '../archive.js';
import { isOk, jsonOf, statusError, unexpected } from '../connection.js';
import type { Reply } from '../transfer.js';
import { saysCapped } from '../whole-list.js';
import { itemsAt, textAt, type DicomJson } from './dicom-json.js';

export const TAG = {
  instanceUid: '00080018',
  date: '00080020',
  accessionNumber: '00080050',
  modality: '00080060',
  modalities: '00080061',
  studyDescription: '00081030',
  seriesDescription: '0008103E',
  referencedInstanceUid: '00081155',
  failureReason: '00081197',
  failed: '00081198',
  stored: '00081199',
  patientName: '00100010',
  patientId: '00100020',
  studyUid: '0020000D',
  seriesUid: '0020000E',
  seriesNumber: '00200011',
  instanceNumber: '00200013',
  seriesCount: '00201206',
  instanceCount: '00201209',
};

export interface Rows {
  rows: DicomJson[];
  /** The server has a further page (PS3.18 8.3.4.4). */
  continued: boolean;
  /** More may match, but no page will give them. */
  capped: boolean;
}

export function rowsOf(reply: Reply, url: string): Rows {
  if (!isOk(reply)) throw statusError(reply.status, url);
  const rows = reply.bytes.length === 0 ? [] : jsonOf(reply);
  if (!Array.isArray(rows) || !rows.every((row) => row && typeof row === 'object')) throw unexpected('DICOM JSON', url);
  const continued = rows.length > 0 && /additional results/i.test(reply.headers.get('Warning') ?? '');
  return { rows: rows as DicomJson[], continued, capped: saysCapped(reply.headers) };
}

export const seriesOf = (row: DicomJson): SeriesRecord => ({
  uid: textAt(row, TAG.seriesUid),
  number: numberOrNull(textAt(row, TAG.seriesNumber)),
  modality: textAt(row, TAG.modality),
  description: textAt(row, TAG.seriesDescription),
  instanceCount: numberOrNull(textAt(row, TAG.instanceCount)),
});

/** The series that some instances are of. */
export function seriesAmong(instances: DicomJson[]): SeriesRecord[] {
  const found = new Map<string, SeriesRecord>();
  for (const series of instances.map(seriesOf))
    found.set(series.uid, { ...series, instanceCount: (found.get(series.uid)?.instanceCount ?? 0) + 1 });
  return [...found.values()];
}

export const instanceUidOf = (row: DicomJson): string => textAt(row, TAG.instanceUid);

/** A row that names an instance and does not describe it. */
export const instanceRow = (uid: string, number: string): DicomJson => ({
  [TAG.instanceUid]: { vr: 'UI', Value: [uid] },
  [TAG.instanceNumber]: { vr: 'IS', Value: [number] },
});

export const nameOnly = (row: DicomJson): DicomJson => instanceRow(instanceUidOf(row), textAt(row, TAG.instanceNumber));

export const attributesOf = (json: DicomJson): Attributes => ({
  text: (tag) => textAt(json, hexOf(tag).toUpperCase()),
  items: (tag) => itemsAt(json, hexOf(tag).toUpperCase()).map(attributesOf),
});

export const inOrder = (rows: DicomJson[]): DicomJson[] =>
  rows
    .map((row) => ({ row, number: numberOrNull(textAt(row, TAG.instanceNumber)) }))
    .sort(byNumber)
    .map(({ row }) => row);
