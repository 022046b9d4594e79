import type { OpenImage } from '../../../core/series/frame-of-reference.js';
import { COPY } from '../../dicom/copies.js';
import type { DataSet } from '../../dicom/data-set.js';
import type { Attributes } from '../../dicom/dcmjs.js';
import { frameReference, groupedBy } from '../../dicom/new-instance.js';
import * as Tag from '../../dicom/tags.js';
import type { MaskTarget } from './exchange.js';
import { frameOfReferenceUidOf } from './export-plan.js';
import type { StructureSet } from './mask-sources.js';

/** What RT Referenced Study Sequence has always called a study: Detached Study Management. */
const STUDY = '1.2.840.10008.3.1.2.3.1';

const copyOf = (item: DataSet): Attributes => ({ [COPY]: item });

/** Copies of some items, with the one that has a UID changed, or else added. */
function withItem(
  items: DataSet[] = [],
  [tag, uid]: [number, string | undefined],
  change: (item: DataSet | undefined) => Attributes,
): Attributes[] {
  const own = items.find((item) => item.text(tag) === uid);
  const copies = items.map((item) => ({ ...copyOf(item), ...(item === own && change(own)) }));
  return own ? copies : [...copies, change(undefined)];
}

/**
 * The Referenced Frame of Reference Sequence (PS3.3 C.8.8.5.1): that of the earlier sets, with whatever the new contours need.
 * `traced` are the images that have some.
 */
export function referencedFrames(sets: StructureSet[], target: MaskTarget, traced: OpenImage[]): Attributes[] {
  const frames = sets
    .flatMap(({ top }) => top.items(Tag.ReferencedFrameOfReferenceSequence))
    .filter((item, at, all) => {
      const uid = item.text(Tag.FrameOfReferenceUID);
      return at === all.findIndex((other) => other.text(Tag.FrameOfReferenceUID) === uid);
    });
  if (frames.length > 0 && traced.length === 0) return frames.map(copyOf);

  const frameUid = frameOfReferenceUidOf(target);
  const { studyUid, seriesUid } = target.images[0].metadata;
  const series = (item: DataSet | undefined): Attributes => {
    const listed = item?.items(Tag.ContourImageSequence) ?? [];
    const uids = new Set(listed.map((image) => image.text(Tag.ReferencedSOPInstanceUID)));
    const wanted = (listed.length > 0 ? traced : target.images).filter(
      ({ metadata }) => !uids.has(metadata.sopInstanceUid),
    );
    // The tiles of a mosaic are one image.
    const missing = groupedBy(wanted, 'sopInstanceUid').flatMap((frames) =>
      frames[0].metadata.tile ? frames[0] : frames,
    );
    return {
      SeriesInstanceUID: seriesUid,
      ContourImageSequence: [...listed.map(copyOf), ...missing.map(frameReference)],
    };
  };
  const study = (item: DataSet | undefined): Attributes => ({
    ...(!item && { ReferencedSOPClassUID: STUDY, ReferencedSOPInstanceUID: studyUid }),
    RTReferencedSeriesSequence: withItem(
      item?.items(Tag.RTReferencedSeriesSequence),
      [Tag.SeriesInstanceUID, seriesUid],
      series,
    ),
  });
  return withItem(frames, [Tag.FrameOfReferenceUID, frameUid], (item) => ({
    FrameOfReferenceUID: frameUid,
    RTReferencedStudySequence: withItem(
      item?.items(Tag.RTReferencedStudySequence),
      [Tag.ReferencedSOPInstanceUID, studyUid],
      study,
    ),
  }));
}
