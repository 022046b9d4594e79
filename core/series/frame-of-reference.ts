import type { ImageMetadata } from '../image/image-metadata.js';
import { isSpatial } from '../image/image-plane.js';

/** One frame of a file that is open. */
export interface OpenImage {
  metadata: ImageMetadata;
  /** Zero-based, of `frameCount`. */
  frame: number;
  frameCount: number;
  /** The file's name or URL. */
  name: string;
  /** How many files before it in its series have the same content, as blank pictures do. */
  copy?: number;
}

export const frameOfReferenceKey = (uid: string): string => `frame-of-reference:${uid}`;

/** The Frame of Reference UID of a space that is one. */
export const frameOfReferenceUidOf = (frameOfReference: string): string | undefined =>
  /^frame-of-reference:(.+)/.exec(frameOfReference)?.[1];

/** What a file without UIDs goes by until it is read, and in annotations that name no content: its name and size. */
function nameKey({ metadata, name }: OpenImage): string {
  // A digest, since the name may be the patient's.
  const digest = [...name.split('/').at(-1)!].reduce(
    (hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619),
    2166136261,
  );
  return `${(digest >>> 0).toString(16)}-${metadata.columns}x${metadata.rows}`;
}

function frameOfReferenceWith({ metadata, frame }: OpenImage, fileKey: string): string {
  const { frameOfReferenceUid, seriesUid } = metadata;
  if (!isSpatial(metadata)) return `image:${fileKey}#${frame}`;
  return frameOfReferenceUid ? frameOfReferenceKey(frameOfReferenceUid) : `series:${seriesUid ?? fileKey}`;
}

/** What shapes on an image belong to: its frame of reference; failing that its series if it has a position; else itself. */
export function frameOfReferenceOf(image: OpenImage): string {
  const { sopInstanceUid, digest } = image.metadata;
  const contentKey = digest && `content-${digest}${image.copy ? `-${image.copy}` : ''}`;
  return frameOfReferenceWith(image, sopInstanceUid || contentKey || nameKey(image));
}

/** For each of the images that has no UIDs, from its space by name and size to its space by content. */
export function framesOfReferenceByName(images: OpenImage[]): Map<string, string> {
  const framesOfReference = new Map<string, string>();
  for (const image of images.filter(({ metadata }) => metadata.digest && !metadata.sopInstanceUid)) {
    const byName = frameOfReferenceWith(image, nameKey(image));
    const byContent = frameOfReferenceOf(image);
    if (byName !== byContent && !framesOfReference.has(byName)) framesOfReference.set(byName, byContent);
  }
  return framesOfReference;
}

/** A calibration holds for a whole space, and for every frame of a file. */
export const calibrationKeyOf = (frameOfReference: string): string => frameOfReference.replace(/#\d+$/, '');

export function referenceTo({ metadata, frame }: OpenImage): ImageReference {
  const { studyUid, seriesUid, sopClassUid, sopInstanceUid } = metadata;
  return { studyUid, seriesUid, sopClassUid, sopInstanceUid, frame };
}

/** The image that a shape was drawn on, as far as it has UIDs. Only the study and series for a plane that was not acquired. */
export interface ImageReference {
  studyUid?: string;
  seriesUid?: string;
  sopClassUid?: string;
  sopInstanceUid?: string;
  /** Zero-based. */
  frame?: number;
  /** Zero-based. Only for a plane that was not acquired, in a volume with several. */
  timePoint?: number;
}
