import { eachOf, type LongWork, type Steps } from '../../../core/base/long-work.js';
import { DicomError } from '../../../core/base/problem.js';
import { pixelToWorld } from '../../../core/geometry/plane.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { imagesOn } from '../../../core/labelmap/target.js';
import { traceOutlines } from '../../../core/labelmap/trace.js';
import { planeAt } from '../../../core/labelmap/voxel-grid.js';
import type { OpenImage } from '../../../core/series/frame-of-reference.js';
import { COPY, itemsOf } from '../../dicom/copies.js';
import type { DataSet } from '../../dicom/data-set.js';
import type { Attributes } from '../../dicom/dcmjs.js';
import { codeSequence, frameReference, newInstance, now, shortText } from '../../dicom/new-instance.js';
import * as Tag from '../../dicom/tags.js';
import { toRgb } from './colors.js';
import type { Lineage, MaskTarget } from './exchange.js';
import { frameOfReferenceUidOf } from './export-plan.js';
import { withKeyholes } from './keyholes.js';
import { sourcesOf, StructureSet } from './mask-sources.js';
import { planRois, type PlannedRoi, type Retracing } from './rtstruct-plan.js';
import { referencedFrames } from './rtstruct-references.js';
import { splitSlice, type SplitSlice } from './untouched-contours.js';
import { descriptionText, typeSequence } from './writing.js';

const RT_STRUCTURE_SET = '1.2.840.10008.5.1.4.1.1.481.3';
const XOR = 'CLOSEDPLANAR_XOR';

/** Runs in all the slices that are traced. Each can add four points, which are held as text until the file is whole. */
const MAX_RUNS = 1_000_000;

/** The target, with the image of each slice. */
type Slices = MaskTarget & { imageAt: (OpenImage | undefined)[] };

function* checkRuns(rois: PlannedRoi[]): Steps<void> {
  let runs = 0;
  for (const { mask, slices } of rois.flatMap(({ retracing }) => retracing ?? [])) {
    for (const k of slices) mask.forEachRow((row) => (runs += row.length), k);
    yield;
  }
  if (runs > MAX_RUNS) {
    throw new DicomError(
      'too-large',
      'These segments are too intricate for contours, with over a million runs of voxels. Export fewer, or SEG.',
    );
  }
}

/** Contours that nobody has touched are copied. New ones follow the edges of the voxels, half a voxel from every centre. */
function* contoursOf(
  { roi }: PlannedRoi,
  { mask, slices, original }: Retracing,
  { grid, imageAt }: Slices,
): Steps<Attributes[]> {
  const filling = roi?.filling;
  const earlier = roi?.drawings.flatMap((drawing) => drawing.items(Tag.ContourSequence)) ?? [];
  // If one closed contour of an ROI is of this type, all must be (PS3.3 C.8.8.6.1).
  const type = earlier.some((contour) => contour.code(Tag.ContourGeometricType) === XOR) ? XOR : 'CLOSED_PLANAR';
  const splits = new Map<number, SplitSlice>();
  for (const k of slices) {
    const own = !original || filling?.inexact.has(k) ? [] : earlier.filter((each) => filling?.slices.get(each) === k);
    splits.set(k, splitSlice(own, original ?? mask, mask, grid, k));
    yield;
  }
  const pending = new Set(slices);
  const trace = (k: number): Attributes[] => {
    const plane = planeAt(grid, k);
    const image = imageAt[k];
    const outlines = pending.delete(k) && mask.planeRows(k) ? traceOutlines(splits.get(k)!.rest, 0) : [];
    return outlines.map(withKeyholes).map((ring) => ({
      ContourImageSequence: image && [frameReference(image)],
      ContourGeometricType: type,
      NumberOfContourPoints: ring.length,
      ContourData: ring.flatMap((point) => pixelToWorld(plane, point)).map((mm) => Math.round(mm * 1e5) / 1e5),
    }));
  };
  const contours: Attributes[][] = [];
  for (const contour of earlier) {
    const k = filling?.slices.get(contour);
    if (k !== undefined && !original) continue;
    contours.push(k !== undefined && splits.get(k)?.kept.has(contour) === false ? trace(k) : [{ [COPY]: contour }]);
    yield;
  }
  for (const k of pending) {
    contours.push(trace(k));
    yield 1 - pending.size / slices.size;
  }
  return contours.flat();
}

function roiItem({ number, segment, roi, retracing }: PlannedRoi, frameUid: string | undefined): Attributes {
  if (roi) {
    const { label, algorithm, asRead } = segment ?? {};
    return {
      [COPY]: roi.item,
      ROINumber: number,
      ...(label !== undefined && label !== asRead?.label && { ROIName: shortText(label) }),
      ...(retracing && { ROIVolume: undefined, ROIDateTime: undefined }),
      ...(retracing && algorithm && { ROIGenerationAlgorithm: algorithm.type }),
    };
  }
  const { label, description, algorithm } = segment;
  return {
    ROINumber: number,
    ReferencedFrameOfReferenceUID: frameUid,
    ROIName: shortText(label),
    ROIDescription: description && descriptionText(description),
    ROIGenerationAlgorithm: algorithm?.type ?? '',
    ROIGenerationDescription: algorithm?.name && shortText(algorithm.name),
  };
}

function* drawingItems(planned: PlannedRoi, slices: Slices): Steps<Attributes[]> {
  const { number, segment, roi, retracing } = planned;
  const recoloured = segment && !(roi && segment.color === segment.asRead?.color);
  const drawings = roi?.drawings.length ? roi.drawings : [undefined];
  const contours = retracing && (yield* contoursOf(planned, retracing, slices));
  return drawings.slice(0, contours ? 1 : undefined).map((drawing) => ({
    [COPY]: drawing,
    ReferencedROINumber: number,
    ...(recoloured && { ROIDisplayColor: toRgb(segment.color), RecommendedDisplayCIELabValue: undefined }),
    ...(contours && { ContourSequence: contours.length ? contours : undefined }),
  }));
}

function newObservation({ category, type, modifiers, region, interpretedType }: Partial<Segment>): Attributes {
  return {
    SegmentedPropertyCategoryCodeSequence: category && codeSequence(category),
    RTROIIdentificationCodeSequence: type && typeSequence(type, modifiers),
    AnatomicRegionSequence: region && codeSequence(region),
    RTROIInterpretedType: interpretedType?.replace(/[^A-Z\d_ ]/g, '_').slice(0, 16) ?? '',
    ROIInterpreter: '',
  };
}

/** The RT ROI Observations Sequence (PS3.3 C.8.8.8). Its items refer to ROIs and to each other by number. */
function observationItems(rois: PlannedRoi[], first: StructureSet | undefined): Attributes[] {
  const numberIn = (item: DataSet | undefined): number | undefined => item?.number(Tag.ObservationNumber, 'IS');
  const taken = new Set(first?.top.items(Tag.RTROIObservationsSequence).flatMap((item) => numberIn(item) ?? []));
  let highest = [...taken, ...rois.map(({ number }) => number)].reduce((a, b) => Math.max(a, b));
  const observations = rois.flatMap((planned) =>
    (planned.roi?.observations.length ? planned.roi.observations : [undefined]).map((item) => {
      const own = planned.set === first ? numberIn(item) : undefined;
      const number = own ?? (taken.has(planned.number) ? ++highest : planned.number);
      taken.add(number);
      return { planned, item, number };
    }),
  );
  return observations.map(({ planned: { segment, set, number: roiNumber }, item, number }) => {
    const numbers = { ObservationNumber: number, ReferencedROINumber: roiNumber };
    if (!item) return { ...newObservation(segment ?? {}), ...numbers };
    // A reference to what has been deleted goes with it.
    const related = (
      tag: number,
      keyword: string,
      renumber: (link: DataSet) => number | undefined,
    ): Attributes[] | undefined => {
      const links = itemsOf(item.elements.get(tag))?.map((link) => ({ [COPY]: link, [keyword]: renumber(link) }));
      const left = links?.filter((link) => link[keyword] !== undefined);
      return left?.length ? left : undefined;
    };
    const roiNamed = (link: DataSet): number | undefined =>
      rois.find((each) => each.set === set && each.roi?.index === link.number(Tag.ReferencedROINumber, 'IS'))?.number;
    const observationNamed = (link: DataSet): number | undefined =>
      observations.find((each) => each.planned.set === set && numberIn(each.item) === numberIn(link))?.number;
    return {
      [COPY]: item,
      ...numbers,
      RTRelatedROISequence: related(Tag.RTRelatedROISequence, 'ReferencedROINumber', roiNamed),
      RelatedRTROIObservationsSequence: related(
        Tag.RelatedRTROIObservationsSequence,
        'ObservationNumber',
        observationNamed,
      ),
    };
  });
}

/** A structure set (PS3.3 A.19) of some segments, and of what their own sets hold beside them. */
export async function rtStructOf(
  segments: Segment[],
  target: MaskTarget,
  lineage: Lineage,
  work: LongWork,
): Promise<Attributes> {
  const rois = await work.run(planRois(segments, target));
  await work.run(checkRuns(rois));
  const sets = sourcesOf(segments, StructureSet);
  const first = sets.at(0);
  const frameUid = frameOfReferenceUidOf(target);
  const slices = { ...target, imageAt: imagesOn(target.grid, target) };
  const traced = slices.imageAt.flatMap((image, k) =>
    image && rois.some(({ retracing }) => retracing?.slices.has(k) && retracing.mask.planeRows(k)) ? [image] : [],
  );
  const drawings = await work.run(
    eachOf(rois, (roi) => drawingItems(roi, slices)),
    0.5,
  );
  const replaced = lineage.replaces ?? first?.top.text(Tag.SOPInstanceUID);
  const { date, time } = now();
  return {
    [COPY]: first?.heading,
    ...newInstance(target.images[0].metadata, RT_STRUCTURE_SET, 'RTSTRUCT'),
    ...(lineage.uid && { SOPInstanceUID: lineage.uid }),
    ...(!first?.heading.has(Tag.SeriesDescription) && { SeriesDescription: 'Structures' }),
    ...(!first?.heading.has(Tag.StructureSetLabel) && { StructureSetLabel: 'Structures' }),
    OperatorsName: '',
    FrameOfReferenceUID: frameUid,
    PositionReferenceIndicator: '',
    StructureSetDate: date,
    StructureSetTime: time,
    ApprovalStatus: 'UNAPPROVED',
    PredecessorStructureSetSequence: replaced
      ? [{ ReferencedSOPClassUID: RT_STRUCTURE_SET, ReferencedSOPInstanceUID: replaced }]
      : undefined,
    ReferencedFrameOfReferenceSequence: referencedFrames(sets, target, traced),
    StructureSetROISequence: rois.map((roi) => roiItem(roi, frameUid)),
    ROIContourSequence: drawings.flat(),
    RTROIObservationsSequence: observationItems(rois, first),
  };
}
