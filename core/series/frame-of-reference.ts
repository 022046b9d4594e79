// Which coordinate system an image is in, and how the coordinates of two such systems relate.
// The keys are stored in annotation JSON and share links, so a key that an image has had must always find it.
import type { Plane } from '../geometry/plane.js';
import type { Vec3 } from '../geometry/vector.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import { isSpatial } from '../image/image-plane.js';
import type { ImageSlice } from './slice.js';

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
  /** The file that its whole stack goes by, if that has no UID: see `nameStacks`. */
  stackKey?: string;
}

export function openImageOf({ metadata, frame, entry }: Pick<ImageSlice, 'metadata' | 'frame' | 'entry'>): OpenImage {
  const { images, source, copy, stackKey } = entry;
  return { metadata, frame, frameCount: images?.length ?? 1, name: source.name, copy, stackKey };
}

export const frameOfReferenceKeyOfUid = (uid: string): string => `frame-of-reference:${uid}`;

/** The Frame of Reference UID in a key, if it has one. */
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
  return frameOfReferenceUid ? frameOfReferenceKeyOfUid(frameOfReferenceUid) : `series:${seriesUid ?? fileKey}`;
}

/** What a file goes by: its UID, else its content. */
export function fileKeyOf(image: OpenImage): string {
  const { sopInstanceUid, digest } = image.metadata;
  const contentKey = digest && `content-${digest}${image.copy ? `-${image.copy}` : ''}`;
  return sopInstanceUid || contentKey || nameKey(image);
}

/** Names the image's Frame of Reference UID. Without one it names the series, and without a position the image itself. */
export const frameOfReferenceKeyOf = (image: OpenImage): string =>
  frameOfReferenceWith(image, image.stackKey ?? fileKeyOf(image));

export interface FrameOfReference {
  /** See `frameOfReferenceKeyOf`. Shapes, masks and calibrations belong to one key. */
  key: string;
  /** The image has a position, but its format cannot name a frame of reference. NIfTI is such a format. */
  unnamed: boolean;
}

export function frameOfReferenceOf(image: OpenImage): FrameOfReference {
  const { metadata } = image;
  const unnamed = isSpatial(metadata) && !metadata.frameOfReferenceUid && !metadata.sopClassUid;
  return { key: frameOfReferenceKeyOf(image), unnamed };
}

/** A rigid transform from one frame of reference to another. */
export interface FrameTransform {
  point(point: Vec3): Vec3;
  direction(direction: Vec3): Vec3;
}

const IDENTITY: FrameTransform = { point: (point) => point, direction: (direction) => direction };

/** Whether a point has the same coordinates in both. Images that can name no frame of reference are taken to share one. */
export const shareCoordinates = (a: FrameOfReference, b: FrameOfReference): boolean =>
  a.key === b.key || (a.unnamed && b.unnamed);

/** Undefined if nothing relates the two. A registration between them would be looked up here. */
export const transformBetween = (from: FrameOfReference, to: FrameOfReference): FrameTransform | undefined =>
  shareCoordinates(from, to) ? IDENTITY : undefined;

/** A plane, with the frame of reference that its coordinates are in. */
export interface LocatedPlane {
  frameOfReference: FrameOfReference;
  plane: Plane;
}

/** The plane in the coordinates of another frame of reference. Undefined if nothing relates the two. */
export function planeIn(target: FrameOfReference, { frameOfReference, plane }: LocatedPlane): Plane | undefined {
  const transform = transformBetween(frameOfReference, target);
  if (!transform) return undefined;
  const origin = transform.point(plane.origin);
  return { ...plane, origin, right: transform.direction(plane.right), down: transform.direction(plane.down) };
}

/** The other keys that an image without UIDs may be stored under: by its name and size, and by its own file alone. */
export function otherKeysOf(image: OpenImage): string[] {
  const { digest, sopInstanceUid } = image.metadata;
  const fileKeys = digest && !sopInstanceUid ? [nameKey(image), fileKeyOf(image)] : [fileKeyOf(image)];
  return fileKeys.map((fileKey) => frameOfReferenceWith(image, fileKey));
}

/** A calibration holds for a whole frame of reference, and for every frame of a file. */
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
