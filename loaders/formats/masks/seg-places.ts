import type { Plane } from '../../../core/geometry/plane.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { isSpatial, planeOf } from '../../../core/image/image-plane.js';
import { isPlaced } from '../../../core/labelmap/target.js';
import { planeAt } from '../../../core/labelmap/voxel-grid.js';
import type { OpenImage } from '../../../core/series/frame-of-reference.js';
import type { DataSet } from '../../dicom/data-set.js';
import { FrameGroups } from '../../dicom/image/frame-groups.js';
import * as Tag from '../../dicom/tags.js';
import { otherFrame, whyElsewhere } from './belonging.js';
import type { MaskTarget } from './exchange.js';
import { invalid } from './limits.js';

/** Where a frame of a SEG is. */
export interface FramePlace {
  plane: Plane;
  /** Spacing Between Slices and Slice Thickness, in mm, where the file gives them. */
  spacing?: number;
  thickness?: number;
  /** It has the place of the image that it was made from. */
  borrowed?: boolean;
}

/** The images that a frame was made from. Older files list them at the top, one for each frame. */
function sourcesOf(groups: FrameGroups, frames: number): DataSet[] {
  const holder = groups.find(Tag.DerivationImageSequence, Tag.SourceImageSequence);
  const sources = holder.items(Tag.SourceImageSequence);
  return holder === groups.top && sources.length === frames ? [sources[groups.frame]] : sources;
}

/** Gives the plane of the one open image that a frame was made from, pixel for pixel. */
function sourceFinder(target: MaskTarget): (sources: DataSet[], size: ImageMetadata) => Plane | undefined {
  const keyOf = ({ metadata, frame }: OpenImage): string => `${metadata.sopInstanceUid}#${frame + 1}`;
  const indices = new Map(target.images.map((image, index) => [keyOf(image), index]));
  return ([source, ...more], size) => {
    const frames = source?.numbers(Tag.ReferencedFrameNumber, 'IS');
    if (!source || more.length > 0 || frames.length > 1)
      throw invalid('its frames have no position, nor one source image');
    const index = indices.get(`${source.text(Tag.ReferencedSOPInstanceUID)}#${frames[0] ?? 1}`);
    if (index === undefined) return undefined;
    const { metadata, frameCount } = target.images[index];
    if (frames.length === 0 && frameCount > 1) throw invalid('it does not say which frames of its image it is for');
    const moved = ['NO', 'REORIENTED_ONLY'].includes(source.code(Tag.SpatialLocationsPreserved) ?? '');
    if (moved || metadata.columns !== size.columns || metadata.rows !== size.rows) {
      throw invalid("its frames have no position, and their pixels are not their source images'");
    }
    return isSpatial(metadata) ? planeOf(metadata) : planeAt(target.grid, index);
  };
}

/** The place of each frame: its own, else its source image's. Undefined where that image is not open. */
export function placeFrames(top: DataSet, frames: ImageMetadata[], target?: MaskTarget): (FramePlace | undefined)[] {
  const groups = frames.map((_, frame) => new FrameGroups(top, frame));
  const sources = groups.map((each) => sourcesOf(each, frames.length));
  const hasOwn = frames.every((frame) => isSpatial(frame) && frame.pixelSpacing);
  const frameUid = top.text(Tag.FrameOfReferenceUID);

  if (hasOwn && (!target || isPlaced(target))) {
    const uids = [
      ...top.items(Tag.ReferencedSeriesSequence).map((series) => series.text(Tag.SeriesInstanceUID)),
      ...[...new Set(sources)].flat().map((source) => source.text(Tag.ReferencedSOPInstanceUID)),
    ];
    const why = target && whyElsewhere(frameUid, new Set(uids.filter((uid) => uid !== undefined)), target);
    if (why) throw otherFrame(why);
    return frames.map((frame, at) => ({
      plane: planeOf(frame),
      spacing: Math.abs(groups[at].numbers(Tag.PixelMeasuresSequence, Tag.SpacingBetweenSlices)[0]) || undefined,
      thickness: frame.sliceThickness,
    }));
  }

  if (!target) throw invalid('its frames have no position, so it needs the images that it was made for');
  const find = sourceFinder(target);
  const planes = frames.map((frame, at) => (hasOwn && !sources[at].length ? undefined : find(sources[at], frame)));
  if (!planes.some(Boolean)) throw otherFrame('it refers to none of the images');
  return planes.map((plane) => plane && { plane, borrowed: true });
}
