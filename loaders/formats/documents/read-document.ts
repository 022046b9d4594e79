// documents/ reads DICOM files that are documents and not images: structured reports and encapsulated files.

import { DicomError } from '../../../core/base/problem.js';
import { readCode } from '../../dicom/codes.js';
import { openDicom } from '../../dicom/open-dicom.js';
import * as Tag from '../../dicom/tags.js';
import { readHeader, type DocumentHeader } from './document-header.js';
import { readAttachment, type Attachment } from './encapsulated.js';
import { readReportTree, type ReportTree } from './report-tree.js';

/** It has a `tree` or an `attachment`. */
export interface DicomDocument extends DocumentHeader {
  title?: string;
  series: string;
  tree?: ReportTree;
  attachment?: Attachment;
}

/** A structured report of any kind, or an encapsulated document. */
export async function readDocument(bytes: Uint8Array): Promise<DicomDocument> {
  const { dataSet, truncated } = await openDicom(bytes);
  const attachment = readAttachment(dataSet);
  const structured = dataSet.has(Tag.ValueType) || dataSet.has(Tag.ContentSequence);
  const isImage = dataSet.has(Tag.Rows);
  // Part of a report would pass for the whole of it.
  if (truncated && !isImage)
    throw new DicomError('truncated', 'The file is cut short, so the report is incomplete. Copy or download it again.');
  if (!attachment && (!structured || isImage))
    throw new DicomError('not-a-report', 'This DICOM file is neither a structured report nor a document. Choose one.');
  return {
    ...readHeader(dataSet),
    title: dataSet.text(Tag.DocumentTitle, 'ST') ?? readCode(dataSet.item(Tag.ConceptNameCodeSequence))?.meaning,
    series: dataSet.text(Tag.SeriesInstanceUID) ?? '',
    attachment,
    tree: attachment ? undefined : readReportTree(dataSet),
  };
}
