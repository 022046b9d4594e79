import type { MaskSource, Segment } from '../../../core/labelmap/segment.js';
import { detached } from '../../dicom/copies.js';
import type { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';

const HEADINGS = [
  Tag.SeriesDescription,
  Tag.BodyPartExamined,
  Tag.StructureSetLabel,
  Tag.StructureSetName,
  Tag.StructureSetDescription,
  Tag.ContentLabel,
  Tag.ContentDescription,
  Tag.ContentCreatorName,
];

/** The clinical trial modules. The attributes among them that speak of de-identification come from the images. */
const isOfTrial = (tag: number): boolean =>
  tag >>> 16 === 0x0012 && (tag < Tag.PatientIdentityRemoved || tag > Tag.DeidentificationMethodCodeSequence);

/** A DICOM file of masks, as far as the file that replaces it repeats it. */
export abstract class DicomSource implements MaskSource {
  /** What the file says of itself as a whole. */
  readonly heading: DataSet;
  hasPrivateAttributes: boolean;

  constructor(
    top: DataSet,
    readonly highestIndex: number,
  ) {
    this.heading = detached(top, (tag) => (HEADINGS.includes(tag) && top.has(tag)) || isOfTrial(tag));
    this.hasPrivateAttributes = [...top.elements.keys()].some((tag) => (tag >>> 16) % 2 === 1);
  }
}

/** How the contours of an ROI became voxels. */
export interface Filling {
  /** The slice of each contour that the mask holds. */
  slices: Map<DataSet, number>;
  /** Its contours cross the slices, or each stands for several, so no slice has contours of its own. */
  sampled: boolean;
  /** The slices whose contours say more than their voxels do: they reach past the images, or lie in several planes. */
  inexact: Set<number>;
}

/** An ROI's items in the Structure Set, ROI Contour and RT ROI Observations modules (PS3.3 C.8.8.5 to 8). */
export interface Roi {
  index: number;
  label?: string;
  item: DataSet;
  drawings: DataSet[];
  observations: DataSet[];
  /** Undefined if it is no segment, as a point is not. */
  filling?: Filling;
  /** It has contours that no voxel stands for. */
  hasUnseen: boolean;
}

export class StructureSet extends DicomSource {
  /** The file that `top` is a view of, for a session to hold. */
  file?: Uint8Array;

  /** `rois` are by ROI Number, in the file's order. */
  constructor(
    readonly top: DataSet,
    readonly rois: Map<number, Roi>,
  ) {
    super(top, Math.max(0, ...[...rois.keys()].filter((number) => Number.isInteger(number) && number < 2 ** 30)));
  }
}

export class SegFile extends DicomSource {
  /** Those of the Segment Sequence, by Segment Number. */
  readonly items: Map<number, DataSet>;
  /** The series that it was made for. */
  readonly seriesUids: string[];
  /** All of the file that the members above come from, for a session to hold. */
  readonly kept: DataSet;
  /** Some voxels were neither empty nor full. */
  hadFractions = false;
  /** Some frames lie on images that were not open. */
  lostFrames = false;

  constructor(top: DataSet) {
    super(top, 0);
    const sequences = [Tag.SegmentSequence, Tag.ReferencedSeriesSequence];
    const kept = detached(top, (tag) => sequences.includes(tag) || this.heading.elements.has(tag));
    this.kept = kept;
    const numbered = (item: DataSet, at: number): [number, DataSet] => [
      item.number(Tag.SegmentNumber, 'US') ?? at + 1,
      item,
    ];
    this.items = new Map(kept.items(Tag.SegmentSequence).map(numbered));
    this.seriesUids = kept
      .items(Tag.ReferencedSeriesSequence)
      .flatMap((item) => item.text(Tag.SeriesInstanceUID) ?? []);
  }
}

/** The ROI that a segment was read from. */
export const roiOf = ({ source, asRead }: Segment): Roi | undefined =>
  source instanceof StructureSet && asRead ? source.rois.get(asRead.index) : undefined;

/** The item of a SEG that a segment was read from. */
export const segItemOf = ({ source, asRead }: Segment): DataSet | undefined =>
  source instanceof SegFile && asRead ? source.items.get(asRead.index) : undefined;

/** The files of one kind that some segments come from. A new file of that kind replaces the first. */
export function sourcesOf<Kind extends DicomSource>(
  segments: Segment[],
  kind: new (...given: never[]) => Kind,
): Kind[] {
  return [...new Set(segments.map(({ source }) => source))].filter((source): source is Kind => source instanceof kind);
}
