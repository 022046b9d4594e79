import { DicomError } from '../../../core/base/problem.js';
import type { ImageProperties } from '../../../core/image/image-metadata.js';
import type { MaskTarget } from './exchange.js';

/** Names differ between systems in their case and their empty parts. */
const plainName = (name: string | undefined): string | undefined =>
  name
    ?.split('=')[0]
    .replace(/[\s^,]+/g, ' ')
    .trim()
    .toUpperCase();

function isOtherPatient(mask: ImageProperties, image: ImageProperties): boolean {
  if (mask.patientId && image.patientId) return mask.patientId !== image.patientId;
  const one = plainName(mask.patientName);
  const other = plainName(image.patientName);
  return Boolean(one && other) && one !== other;
}

export function checkPatient(mask: ImageProperties, target: MaskTarget | undefined): void {
  if (target?.images.length && target.images.every(({ metadata }) => isOtherPatient(mask, metadata))) {
    throw new DicomError(
      'other-study',
      "This mask is for another patient: its patient ID or name is not the images'. Open the images that it was made for.",
    );
  }
}

export const otherFrame = (why: string): DicomError =>
  new DicomError(
    'other-frame-of-reference',
    `This mask cannot be placed: ${why}. Open the images that it was made for.`,
  );

/**
 * Why a mask's coordinates may not be taken for the images', or undefined if they may. `uids` are the series
 * and images that it names. Images with no UIDs, such as a NIfTI, leave it to the coordinates.
 */
export function whyElsewhere(frameUid: string | undefined, uids: Set<string>, target: MaskTarget): string | undefined {
  const images = target.images.map(({ metadata }) => metadata);
  const frames = new Set(images.flatMap((image) => image.frameOfReferenceUid ?? []));
  if (frameUid && frames.size > 0) {
    return frames.has(frameUid) ? undefined : "it is in another frame of reference than the images'";
  }
  const known = images.flatMap((image) => [image.seriesUid ?? [], image.sopInstanceUid ?? []].flat());
  if (!images.some((image) => image.sopInstanceUid) || known.some((uid) => uids.has(uid))) return undefined;
  return 'it shares no frame of reference with the images, and refers to none of them';
}
