// indexes/ reads the files that describe a study, so that it can be listed and sorted without fetching an image.

import type { FileIdentity } from '../../../core/base/file-identity.js';
import { areParallel, offsetFrom, normalOf, samePositionWithin } from '../../../core/geometry/plane.js';
import { dot } from '../../../core/geometry/vector.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { isSpatial, planeOf } from '../../../core/image/image-plane.js';

/** One file of an index. With neither `images` nor `object`, the file has to be read to find out what it is. */
export interface IndexedFile {
  /** Relative to the index. */
  url: string;
  /** Its frames, without what only matters once they are shown, such as their windows. */
  images?: ImageMetadata[];
  /** For a mask, a report or anything else that is not shown as a stack. */
  object?: { identity: FileIdentity; refersTo: string[]; hasGraphics: boolean };
  /** The URL of a picture of its series. */
  thumbnail?: string;
}

export type JsonObject = Record<string, unknown>;

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function repeatsPositions(images: ImageMetadata[]): boolean {
  const planes = images.filter(isSpatial).map(planeOf);
  const normal = planes[0] && normalOf(planes[0]);
  const stack = planes.filter((plane) => areParallel(plane, planes[0]));
  stack.sort((a, b) => dot(a.origin, normal) - dot(b.origin, normal));
  return stack.some(
    (plane, at) => at > 0 && Math.abs(offsetFrom(stack[at - 1], plane.origin)) < samePositionWithin(plane),
  );
}

/** The files of one series. A description that could give a wrong order or value is dropped, so that the file is read. */
export function withSafeDescriptions(files: IndexedFile[]): IndexedFile[] {
  const images = files.flatMap((file) => file.images ?? []);
  const lacksTimePoints = images.some(({ dimensions }) => !dimensions) && repeatsPositions(images);
  const isEnough = ({ sopInstanceUid, instanceNumber, modality, pet }: ImageMetadata): boolean =>
    Boolean(sopInstanceUid && modality) && instanceNumber !== undefined && (modality !== 'PT' || pet !== undefined);
  return files.map((file) =>
    lacksTimePoints || !file.images?.every(isEnough) ? { ...file, images: undefined } : file,
  );
}
