import type { Plane } from '../geometry/plane.js';
import { normalize, type Vec3 } from '../geometry/vector.js';
import type { ImageMetadata } from './image-metadata.js';

export const isSpatial = ({ position, orientation }: ImageMetadata): boolean => Boolean(position && orientation);

/** An image with no position lies at the origin of a frame of reference of its own, measured in pixel widths if it has no spacing. */
export function planeOf(metadata: ImageMetadata): Plane {
  const { columns, rows, pixelSpacing, pixelAspectRatio: [tall, wide] = [1, 1] } = metadata;
  const [pixelHeight, pixelWidth] = pixelSpacing ?? [tall / wide, 1];
  const [a, b, c, d, e, f] = metadata.orientation ?? [1, 0, 0, 0, 1, 0];
  const right = normalize([a, b, c]);
  const down = normalize([d, e, f]);
  return { columns, rows, origin: metadata.position ?? [0, 0, 0], right, down, pixelWidth, pixelHeight };
}

/** The patient directions along a row and down a column, if the file gives any. */
export function sidesOf(metadata: ImageMetadata): [Vec3, Vec3] | undefined {
  if (metadata.sides === false) return undefined;
  const { right, down } = planeOf(metadata);
  return metadata.orientation ? [right, down] : metadata.sides;
}
