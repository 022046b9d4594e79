import { DicomError, type ProblemCode } from '../../../core/base/problem.js';
import type { Vec3 } from '../../../core/geometry/vector.js';
import { isPlaced } from '../../../core/labelmap/target.js';
import { readCode } from '../../dicom/codes.js';
import type { DataSet } from '../../dicom/data-set.js';
import { readIdentity } from '../../dicom/image/dicom-image.js';
import type { DicomFile } from '../../dicom/part10.js';
import * as Tag from '../../dicom/tags.js';
import { checkPatient, otherFrame, whyElsewhere } from './belonging.js';
import { fromLab, fromRgb } from './colors.js';
import { fillContours, type Filled } from './contour-masks.js';
import { checkSegmentCount, invalid, tooLarge } from './limits.js';
import { StructureSet, type Roi } from './mask-sources.js';
import { whollyOutside } from './onto-target.js';
import { algorithmOf, namesOf, type Description, type Found, type MaskReadContext } from './reading.js';

/** Of the text of one ROI's contours: some millions of points. */
const MAX_CONTOUR_BYTES = 2 ** 26;

/** Far beyond any patient, in mm. */
const MAX_COORDINATE = 1e6;

const cutShort = (): DicomError =>
  new DicomError('truncated', 'This DICOM file is cut short. Copy or download it again.');

function byRoiNumber(items: DataSet[]): Map<number | undefined, DataSet[]> {
  const groups = new Map<number | undefined, DataSet[]>();
  for (const item of items) {
    const number = item.number(Tag.ReferencedROINumber, 'IS');
    if (!groups.get(number)?.push(item)) groups.set(number, [item]);
  }
  return groups;
}

/** From the ROI's items in the Structure Set, ROI Contour and RT ROI Observations modules (PS3.3 C.8.8.5 to 8). */
function describe(index: number, roi: DataSet, drawing?: DataSet, observation?: DataSet): Description {
  const type = observation?.item(Tag.RTROIIdentificationCodeSequence);
  const modifiers = type?.items(Tag.SegmentedPropertyTypeModifierCodeSequence).flatMap((code) => readCode(code) ?? []);
  return {
    index,
    label: roi.text(Tag.ROIName),
    color:
      fromRgb(drawing?.numbers(Tag.ROIDisplayColor, 'IS') ?? []) ??
      fromLab(drawing?.numbers(Tag.RecommendedDisplayCIELabValue, 'US') ?? []),
    description: roi.text(Tag.ROIDescription, 'ST'),
    category: readCode(observation?.item(Tag.SegmentedPropertyCategoryCodeSequence)),
    type: readCode(type),
    modifiers: modifiers?.length ? modifiers : undefined,
    region: readCode(observation?.item(Tag.AnatomicRegionSequence)),
    algorithm: algorithmOf(roi.code(Tag.ROIGenerationAlgorithm), roi.text(Tag.ROIGenerationDescription)),
    interpretedType: observation?.code(Tag.RTROIInterpretedType),
  };
}

/** The series and images that a structure set was drawn on. */
function referencedUids(top: DataSet): Set<string> {
  const within = (items: DataSet[], ...path: number[]): DataSet[] =>
    path.reduce((found, tag) => found.flatMap((item) => item.items(tag)), items);
  const studies = within([top], Tag.ReferencedFrameOfReferenceSequence, Tag.RTReferencedStudySequence);
  const series = within(studies, Tag.RTReferencedSeriesSequence);
  const images = within(
    [...series, ...within([top], Tag.ROIContourSequence, Tag.ContourSequence)],
    Tag.ContourImageSequence,
  );
  const uids = [
    ...series.map((item) => item.text(Tag.SeriesInstanceUID)),
    ...images.map((item) => item.text(Tag.ReferencedSOPInstanceUID)),
  ];
  return new Set(uids.filter((uid) => uid !== undefined));
}

/** The points of each contour that encloses something. Contours that repeat one another share a ring. */
function ringsOf(contours: DataSet[], name: string): Map<DataSet, Vec3[]> {
  const bytes = contours.reduce((sum, contour) => sum + (contour.bytes(Tag.ContourData)?.length ?? 0), 0);
  if (bytes > MAX_CONTOUR_BYTES) throw tooLarge(`has over 64 MB of contours in ${name}`);
  const seen = new Map<string | undefined, Vec3[]>();
  const rings = contours.map((contour): [DataSet, Vec3[]] => {
    // Under the even-odd rule, a contour that a writer has repeated would cancel itself.
    const text = contour.text(Tag.ContourData, 'DS');
    if (seen.has(text) && contour.code(Tag.ContourGeometricType) === 'CLOSED_PLANAR') return [contour, seen.get(text)!];
    const numbers = contour.numbers(Tag.ContourData);
    if (numbers.length % 3 !== 0 || !numbers.every((number) => Math.abs(number) <= MAX_COORDINATE)) {
      throw invalid(`a contour of ${name} is not a list of points`);
    }
    const ring = Array.from({ length: numbers.length / 3 }, (_, at) => numbers.slice(3 * at, 3 * at + 3) as Vec3);
    seen.set(text, ring);
    return [contour, ring];
  });
  return new Map(rings.filter(([, ring]) => ring.length > 2));
}

/** A structure set (PS3.3 A.19), with each ROI's closed contours filled on the target's grid. */
export async function readRtStruct({ dataSet: top, truncated }: DicomFile, reading: MaskReadContext): Promise<Found[]> {
  const { target, budget } = reading;
  const rois = top.items(Tag.StructureSetROISequence);
  if (truncated || (rois.length > 0 && !top.elements.has(Tag.ROIContourSequence))) throw cutShort();
  if (!target) throw invalid('a structure set has no voxels of its own, so it needs the images that it was drawn on');
  checkPatient(readIdentity(top), target);
  if (!isPlaced(target)) throw otherFrame('it is placed in the patient, and the images are not');
  checkSegmentCount(rois.length);

  const uids = referencedUids(top);
  const isSource = target.images.some(
    ({ metadata }) => uids.has(metadata.seriesUid!) || uids.has(metadata.sopInstanceUid!),
  );
  const sharedFrame = (top.item(Tag.ReferencedFrameOfReferenceSequence) ?? top).text(Tag.FrameOfReferenceUID);
  const reasons = rois.map((roi) =>
    whyElsewhere(roi.text(Tag.ReferencedFrameOfReferenceUID) ?? sharedFrame, uids, target),
  );
  if (reasons.length > 0 && reasons.every(Boolean)) throw otherFrame(reasons[0]!);

  const drawings = byRoiNumber(top.items(Tag.ROIContourSequence));
  const observations = byRoiNumber(top.items(Tag.RTROIObservationsSequence));
  const numbers = rois.map((roi, at) => roi.number(Tag.ROINumber, 'IS') ?? at + 1);
  if (new Set(numbers).size < numbers.length) throw invalid('two of its ROIs have the same number');
  const filled: (Filled & { description: Description })[] = [];
  const elsewhere: Description[] = [];
  const notRegions: Description[] = [];
  const kept = new Map<number, Roi>();
  for (const [at, number] of numbers.entries()) {
    const description = describe(number, rois[at], drawings.get(number)?.[0], observations.get(number)?.[0]);
    const contours = drawings.get(number)?.flatMap((drawing) => drawing.items(Tag.ContourSequence)) ?? [];
    const closed = contours.filter((contour) => contour.code(Tag.ContourGeometricType)?.startsWith('CLOSED'));
    const items = {
      item: rois[at],
      drawings: drawings.get(number) ?? [],
      observations: observations.get(number) ?? [],
    };
    const roi: Roi = { index: number, label: description.label, ...items, hasUnseen: true };
    kept.set(number, roi);
    if (reasons[at]) elsewhere.push(description);
    else if (closed.length < contours.length) notRegions.push(description);
    if (reasons[at] || (closed.length === 0 && contours.length > 0)) continue;
    const rings = ringsOf(closed, namesOf([description]));
    const result = await fillContours([...new Set(rings.values())], target.grid, uids.size > 0 && !isSource, budget);
    filled.push({ description, ...result });
    const slices = new Map<DataSet, number>();
    for (const [contour, ring] of rings) if (result.slices.has(ring)) slices.set(contour, result.slices.get(ring)!);
    roi.filling = { slices, sampled: result.sampled, inexact: result.inexact };
    roi.hasUnseen = closed.length < contours.length || result.crooked > 0 || result.outside;
  }

  const having = (flag: keyof Filled): Description[] => filled.flatMap((roi) => (roi[flag] ? roi.description : []));
  if (having('outside').length > 0 && having('inside').length === 0) throw whollyOutside();
  const warn = (code: ProblemCode, which: Description[], sentence: (names: string) => string): void => {
    if (which.length > 0) reading.warn(code, sentence(namesOf(which)));
  };
  warn('skipped-segment', elsewhere, (names) => `Not shown, for being in another frame of reference: ${names}.`);
  warn(
    'skipped-segment',
    notRegions,
    (names) => `The points and open lines of ${names} enclose nothing, and are not shown.`,
  );
  warn('skipped-segment', having('crooked'), (names) => `Contours of ${names} that are not flat are not shown.`);
  warn(
    'outside-images',
    having('outside'),
    (names) => `Some or all of ${names} is outside the images, and is not shown.`,
  );
  warn(
    'approximate-mask',
    having('approximate'),
    (names) => `The contours of ${names} lie on other planes than these slices, so the voxels are approximate.`,
  );
  const source = new StructureSet(top, kept);
  return filled.map(({ description, mask }) => ({ ...description, grid: target.grid, mask, source }));
}
