import * as Tag from './tags.js';

/** A data set in whichever form a file or a server gives it. */
export interface Attributes {
  text(tag: number): string | undefined;
  items(tag: number): Attributes[];
}

/** What an instance is, and which images it is about. */
export interface InstanceSummary {
  sopClassUid: string;
  frameOfReferenceUid?: string;
  /** The UIDs of series, instances and frames of reference. */
  refersTo: Set<string>;
  /** It is a report with shapes in it. */
  hasGraphics: boolean;
}

const REFERRING_SEQUENCES = [
  Tag.ReferencedSeriesSequence,
  Tag.ReferencedSOPSequence,
  Tag.CurrentRequestedProcedureEvidenceSequence,
  Tag.PertinentOtherEvidenceSequence,
  Tag.ContentSequence,
  Tag.ReferencedFrameOfReferenceSequence,
  Tag.RTReferencedStudySequence,
  Tag.RTReferencedSeriesSequence,
];

const REFERENCES = [
  Tag.SeriesInstanceUID,
  Tag.ReferencedSOPInstanceUID,
  Tag.FrameOfReferenceUID,
  Tag.ReferencedFrameOfReferenceUID,
];

export function summaryOf(top: Attributes): InstanceSummary {
  const all = [top];
  for (const each of all) for (const tag of REFERRING_SEQUENCES) for (const item of each.items(tag)) all.push(item);
  return {
    sopClassUid: top.text(Tag.SOPClassUID) ?? '',
    frameOfReferenceUid: top.text(Tag.FrameOfReferenceUID) || undefined,
    refersTo: new Set(all.flatMap((each) => REFERENCES.flatMap((tag) => each.text(tag) || []))),
    hasGraphics: all.some((each) => each.text(Tag.GraphicType)),
  };
}

/** A tag in eight hexadecimal digits. */
export const hexOf = (tag: number): string => tag.toString(16).padStart(8, '0');
