import { DicomError } from '../../../core/base/problem.js';
import { frameOfReferenceKeyOfUid } from '../../../core/series/frame-of-reference.js';
import type { DataSet } from '../../dicom/data-set.js';
import type { DicomFile } from '../../dicom/part10.js';
import { describeSopClass } from '../../dicom/sop-classes.js';
import * as Tag from '../../dicom/tags.js';
import { uidFrom } from '../../dicom/uids.js';
import type { Annotations } from './exchange.js';
import { invalid, SizeCounter } from './limits.js';
import { otherStudy, type OpenImages } from './open-images.js';
import { IMAGE_LIBRARY, is } from './report/concepts.js';
import { ContentItem } from './report/content-tree.js';
import { framesOf } from './report/coordinates.js';
import { GroupReader, type ReportContext } from './report/group-reader.js';

function belongs(root: ContentItem, open: OpenImages): boolean {
  const evidence = [Tag.CurrentRequestedProcedureEvidenceSequence, Tag.PertinentOtherEvidenceSequence];
  const studies = [root.data, ...evidence.flatMap((tag) => root.data.items(tag))];
  const refersToOpen = (item: ContentItem): boolean =>
    framesOf(item, open).length > 0 ||
    open.byFrameOfReference.has(frameOfReferenceKeyOfUid(item.data.text(Tag.ReferencedFrameOfReferenceUID) ?? ''));
  return (
    studies.some((study) => open.byStudy.has(study.text(Tag.StudyInstanceUID) ?? '')) ||
    root.descendants().some(refersToOpen)
  );
}

/** Ids depend on the file alone, so that reading it twice gives the same ones. */
function idMaker(report: DataSet): ReportContext['idFor'] {
  const taken = new Set<string>();
  const uses = new Map<string, number>();
  return (trackingUid, path) => {
    const place = `${report.text(Tag.SOPInstanceUID) ?? ''} ${path}`;
    const use = uses.get(place) ?? 0;
    uses.set(place, use + 1);
    const id = trackingUid && !taken.has(trackingUid) ? trackingUid : uidFrom(`${use} ${place}`);
    taken.add(id);
    return id;
  };
}

/** The marks and measurements of any structured report, found by their concepts and value types. */
export function readReport({ dataSet, truncated }: DicomFile, open: OpenImages): Annotations {
  const kind = describeSopClass(dataSet.text(Tag.SOPClassUID)) ?? (dataSet.has(Tag.Rows) ? 'an image' : undefined);
  const isReport = dataSet.code(Tag.ValueType) === 'CONTAINER';
  if (truncated || (kind === 'a structured report' && !isReport)) {
    throw new DicomError('truncated', 'This DICOM file is cut short. Copy or download it again.');
  }
  if (!isReport) throw invalid(`this DICOM file is ${kind ? `${kind}, ` : ''}not a structured report`);
  const root = new ContentItem(dataSet);
  if (open.all.length > 0 && !belongs(root, open)) throw otherStudy();

  const found = { shapes: [], calibrations: {}, skipped: [] };
  const studyUid = dataSet.text(Tag.StudyInstanceUID);
  const reading: ReportContext = { ...found, open, counter: new SizeCounter(), studyUid, idFor: idMaker(dataSet) };
  const isContent = ({ name }: ContentItem): boolean => !is(name, IMAGE_LIBRARY);
  for (const item of [root, ...root.descendants(isContent)]) {
    if (item.type === 'CONTAINER' && isContent(item)) new GroupReader(item, reading).read();
  }
  const { shapes, calibrations, skipped } = reading;
  if (shapes.length + skipped.length === 0) skipped.push('The report has no measurements and marks no place.');
  return { shapes, calibrations, skipped };
}
