import type { Segment } from '../../../core/labelmap/segment.js';
import { itemsOf } from '../../dicom/copies.js';
import type { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';
import type { MaskFormat, MaskTarget } from './exchange.js';
import { isEvenFormat } from './export-plan.js';
import { roiOf, SegFile, segItemOf, sourcesOf, StructureSet, type DicomSource } from './mask-sources.js';
import { namesOf } from './reading.js';
import type { PlannedRoi } from './rtstruct-plan.js';

type Named = Parameters<typeof namesOf>[0][number];

/** What the readers take from the items of an ROI or a segment, and a file of the other kind can hold or needs not. */
const UNDERSTOOD = new Set([
  ...[Tag.SpecificCharacterSet, Tag.RecommendedDisplayCIELabValue, Tag.SegmentedPropertyCategoryCodeSequence],
  ...[
    Tag.AnatomicRegionSequence,
    Tag.SegmentNumber,
    Tag.SegmentLabel,
    Tag.SegmentDescription,
    Tag.SegmentAlgorithmType,
  ],
  ...[Tag.SegmentAlgorithmName, Tag.SegmentedPropertyTypeCodeSequence, Tag.ObservationNumber, Tag.ReferencedROINumber],
  ...[Tag.RTROIIdentificationCodeSequence, Tag.RTROIInterpretedType],
]);

const saysMore = (item: DataSet | undefined): boolean =>
  [...(item?.elements ?? [])].some(
    ([tag, element]) => !UNDERSTOOD.has(tag) && (tag & 0xffff) > 0 && (itemsOf(element) ?? element.bytes).length > 0,
  );

const about = (which: Named[], sentence: (names: string) => string): string[] =>
  which.length > 0 ? [sentence(namesOf(which))] : [];

const when = (holds: boolean, sentence: string): string[] => (holds ? [sentence] : []);

const ofHeadings = (sources: DicomSource[]): string[] => [
  ...when(sources.length > 1, 'Several files become one, which keeps the label and description of the first only.'),
  ...when(
    sources.some(({ hasPrivateAttributes }) => hasPrivateAttributes),
    'Private attributes that describe the earlier file as a whole are left out.',
  ),
];

function losesDetail({ roi, retracing }: PlannedRoi): boolean {
  if (!roi?.filling || !retracing) return false;
  return !retracing.original || [...roi.filling.inexact].some((k) => retracing.slices.has(k));
}

function ofStructureSets(format: MaskFormat, segments: Segment[], rois: PlannedRoi[]): string[] {
  const sets = sourcesOf(segments, StructureSet);
  if (sets.length === 0) return [];
  if (format !== 'rtstruct') {
    const unshown = sets.flatMap(({ rois }) => [...rois.values()].filter(({ filling }) => !filling));
    const observed = segments.filter((segment) => roiOf(segment)?.observations.some(saysMore));
    return [
      ...about(
        [...unshown, ...segments.filter((segment) => roiOf(segment)?.hasUnseen)],
        (names) =>
          `Points, open lines and contours outside these images are left out, of ${names}. Export RTSTRUCT to keep them.`,
      ),
      ...about(
        format === 'seg' ? observed : [],
        (names) => `A SEG cannot hold the radiotherapy observations of ${names}.`,
      ),
    ];
  }
  const named = (passes: (planned: PlannedRoi) => boolean): Named[] =>
    rois.filter(passes).map(({ segment, roi }) => segment ?? roi!);
  return [
    ...about(
      named(losesDetail),
      (names) =>
        `Edited contours of ${names} are traced anew on these slices, without what lay between or outside them.`,
    ),
    ...about(
      named(({ roi, number }) => roi !== undefined && roi.index !== number),
      (names) => `New ROI numbers are given to ${names}.`,
    ),
    ...when(
      sets.some(({ top }) => ['APPROVED', 'REJECTED'].includes(top.code(Tag.ApprovalStatus) ?? '')),
      'The earlier structure set was reviewed. The new one is unapproved.',
    ),
    ...ofHeadings(sets),
  ];
}

function ofSegFiles(format: MaskFormat, segments: Segment[], target: MaskTarget): string[] {
  const files = sourcesOf(segments, SegFile);
  const from = (passes: (file: SegFile) => boolean): Segment[] =>
    segments.filter(({ source, asRead }) => asRead && source instanceof SegFile && passes(source));
  const isElsewhere = ({ seriesUids }: SegFile): boolean =>
    seriesUids.length > 0 && !seriesUids.includes(target.images[0].metadata.seriesUid!);
  return [
    ...about(
      from(({ hadFractions }) => hadFractions),
      (names) => `The fractions of ${names} are lost: a voxel counts as whole from a half.`,
    ),
    ...about(
      from(({ lostFrames }) => lostFrames),
      (names) => `Parts of ${names} on images that are not open are left out.`,
    ),
    ...about(
      isEvenFormat(format) ? [] : from(isElsewhere),
      (names) => `The file of ${names} refers to another series. The new file refers to the one that it was opened on.`,
    ),
    ...about(
      format === 'rtstruct' ? segments.filter((segment) => saysMore(segItemOf(segment))) : [],
      (names) => `Details of ${names} that only a SEG has, such as tracking identifiers, are left out.`,
    ),
    ...(format === 'seg' ? ofHeadings(files) : []),
  ];
}

/** A sentence for each thing that the segments' own files hold, and a new file of this format would not. */
export const sourceLosses = (
  format: MaskFormat,
  segments: Segment[],
  target: MaskTarget,
  rois: PlannedRoi[],
): string[] => [...ofStructureSets(format, segments, rois), ...ofSegFiles(format, segments, target)];
