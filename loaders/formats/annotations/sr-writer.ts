import { concatenate } from '../../bytes/bytes.js';
import { onDemand } from '../../../core/base/lazy.js';
import { DicomError } from '../../../core/base/problem.js';
import { boxSides } from '../../../core/editing/annotations/box.js';
import type { Shape } from '../../../core/editing/annotations/shape.js';
import { offsetFrom, worldToPixel } from '../../../core/geometry/plane.js';
import { planeOf } from '../../../core/image/image-plane.js';
import {
  frameOfReferenceUidOf,
  frameOfReferenceKeyOf,
  type OpenImage,
} from '../../../core/series/frame-of-reference.js';
import type { Attributes } from '../../dicom/dcmjs.js';
import { groupedBy, hasUids, newInstance, now, PRODUCT, sopReference } from '../../dicom/new-instance.js';
import { isUid } from '../../dicom/uids.js';
import type { Measured } from './exchange.js';
import { nameOf, OpenImages } from './open-images.js';
import * as Concept from './report/concepts.js';
import { codeItem, container, item, textItem, uidItem } from './report/content-items.js';
import { writeGroup, type Placed } from './report/group-writer.js';
import { IN_PLANE } from './report/outlines.js';

const COMPREHENSIVE = '1.2.840.10008.5.1.4.1.1.88.33';
const COMPREHENSIVE_3D = '1.2.840.10008.5.1.4.1.1.88.34';

function isInPlane({ points }: Shape, { metadata }: OpenImage): boolean {
  const plane = planeOf(metadata);
  return points.every((point) => Math.abs(offsetFrom(plane, point)) < IN_PLANE);
}

/** SCOORD has no place beyond the image's edges (PS3.3 C.18.6). */
function isWithinEdges({ points }: Shape, { metadata }: OpenImage): boolean {
  const plane = planeOf(metadata);
  const within = (position: number, size: number): boolean => Math.abs(position - (size - 1) / 2) < size / 2 + 1e-6;
  return points
    .map((point) => worldToPixel(plane, point))
    .every(([x, y]) => within(x, plane.columns) && within(y, plane.rows));
}

/** An image of a shape's own series. Where that is not open, its references stand in, with the study's attributes. */
function sourceIn(study: OpenImage[], { image = {} }: Shape): OpenImage | undefined {
  const { seriesUid, sopClassUid, sopInstanceUid } = image;
  const own = study.find(({ metadata }) => metadata.seriesUid === seriesUid);
  if (own || !study[0] || ![seriesUid, sopClassUid, sopInstanceUid].every((uid) => isUid(uid ?? '')))
    return own ?? study[0];
  return { ...study[0], metadata: { ...study[0].metadata, seriesUid, sopClassUid, sopInstanceUid } };
}

/** How the report can place a shape, or the reason that it cannot. */
function place({ shape, stats, image: measuredOn }: Measured, open: OpenImages): Placed | string {
  const { sopInstanceUid = '', studyUid = '', frame = 0 } = shape.image ?? {};
  const isOfStudy = ({ metadata }: OpenImage): boolean => !studyUid || metadata.studyUid === studyUid;
  const inFrameOfReference = open.byFrameOfReference.get(shape.frameOfReference)?.filter(isOfStudy) ?? [];
  const frameOfReferenceUid = frameOfReferenceUidOf(shape.frameOfReference);
  const drawnOn = open.byInstance.get(sopInstanceUid)?.find((each) => each.frame === frame);
  const candidates = [measuredOn ?? [], drawnOn ?? [], frameOfReferenceUid ? [] : inFrameOfReference]
    .flat()
    .filter(hasUids);
  const image = candidates.find(
    (each) =>
      shape.type === 'finding' ||
      (shape.type !== 'ellipsoid' &&
        !(shape.type === 'box' && boxSides(shape.points).every((side) => side > IN_PLANE)) &&
        frameOfReferenceKeyOf(each) === shape.frameOfReference &&
        isInPlane(shape, each) &&
        (!frameOfReferenceUid || isWithinEdges(shape, each))),
  );
  const source = image ?? candidates[0] ?? sourceIn(open.byStudy.get(studyUid) ?? inFrameOfReference, shape);
  if (!source) return studyUid ? 'its study is not open' : 'its image is not open, or has no DICOM identifiers';
  if (!image && !frameOfReferenceUid && shape.type !== 'finding') {
    return 'it lies in no open DICOM image, and has no frame of reference';
  }
  return { shape, stats, image, frameOfReferenceUid, source };
}

const instancesOf = (images: OpenImage[]): OpenImage[] => groupedBy(images, 'sopInstanceUid').map(([first]) => first);

/** The Hierarchical SOP Instance Reference Macro (PS3.3 C.17.2.1). */
function evidence(images: OpenImage[]): Attributes[] {
  return groupedBy(images, 'studyUid').map((study) => ({
    StudyInstanceUID: study[0].metadata.studyUid,
    ReferencedSeriesSequence: groupedBy(study, 'seriesUid').map((series) => ({
      SeriesInstanceUID: series[0].metadata.seriesUid,
      ReferencedSOPSequence: series.map(sopReference),
    })),
  }));
}

function imageLibrary(images: OpenImage[]): Attributes {
  const entry = (image: OpenImage): Attributes =>
    item('CONTAINS', 'IMAGE', undefined, { ReferencedSOPSequence: [sopReference(image)] });
  const groups = groupedBy(images, 'seriesUid').map((series) =>
    container(Concept.IMAGE_LIBRARY_GROUP, series.map(entry)),
  );
  return container(Concept.IMAGE_LIBRARY, groups);
}

/** A measurement report (PS3.16 TID 1500) in the study of the first shape that it can hold. */
export async function writeReport(
  items: Measured[],
  images: OpenImage[],
  ohif: boolean = true,
): Promise<{ bytes: Uint8Array; skipped: string[]; shapes: Shape[] }> {
  const open = new OpenImages(images.filter(hasUids));
  const placed: Placed[] = [];
  const skipped: string[] = [];
  const patientOf = ({ source: { metadata } }: Placed): string | undefined =>
    metadata.patientId ?? metadata.patientName;
  for (const measured of items) {
    let result = place(measured, open);
    if (typeof result !== 'string' && patientOf(result) !== patientOf(placed[0] ?? result)) {
      result = 'it is of another patient';
    }
    if (typeof result === 'string') skipped.push(`${nameOf(measured.shape.label)} was left out: ${result}.`);
    else placed.push(result);
  }
  if (placed.length === 0) {
    const why = open.all.length ? skipped[0] : 'A report refers to DICOM images by UID, and these have none.';
    const message = items.length
      ? `No report can be written. ${why} Export JSON instead.`
      : 'There are no annotations to export.';
    throw new DicomError('cannot-export', message);
  }

  const { IMPLEMENTATION_UID, writeDicomFile } = await onDemand(() => import('../../dicom/dcmjs.js'), 'writing DICOM');
  const referenced = instancesOf(placed.map(({ image, source }) => image ?? source));
  const calibrations = new Map(items.map(({ shape, calibration }) => [shape, calibration]));
  const groups = placed.map((each, at) => writeGroup(each, at + 1, calibrations.get(each.shape), ohif));
  const content = [
    codeItem('HAS CONCEPT MOD', Concept.LANGUAGE, Concept.ENGLISH),
    codeItem('HAS OBS CONTEXT', Concept.OBSERVER_TYPE, Concept.DEVICE),
    uidItem('HAS OBS CONTEXT', Concept.DEVICE_UID, IMPLEMENTATION_UID),
    textItem('HAS OBS CONTEXT', Concept.DEVICE_NAME, PRODUCT),
    codeItem('HAS CONCEPT MOD', Concept.PROCEDURE, Concept.IMAGING),
    imageLibrary(referenced),
    container(Concept.MEASUREMENTS, groups),
  ];
  const needs3d = placed.some(({ shape, image }) => !image && shape.type !== 'finding');
  const { date, time } = now();
  const parts = await writeDicomFile({
    ...newInstance(placed[0].source.metadata, needs3d ? COMPREHENSIVE_3D : COMPREHENSIVE, 'SR'),
    SeriesDescription: 'Measurements',
    ContentDate: date,
    ContentTime: time,
    CompletionFlag: 'COMPLETE',
    VerificationFlag: 'UNVERIFIED',
    ReferencedPerformedProcedureStepSequence: [],
    PerformedProcedureCodeSequence: [],
    CodingSchemeIdentificationSequence: [
      { CodingSchemeDesignator: Concept.OUR_SCHEME, CodingSchemeName: `Annotations of ${PRODUCT}` },
    ],
    CurrentRequestedProcedureEvidenceSequence: evidence(referenced),
    ...container(Concept.REPORT, content, '1500'),
    RelationshipType: undefined,
  });
  return { bytes: concatenate(parts), skipped, shapes: placed.map(({ shape }) => shape) };
}
