import type { Entry } from '../../../core/data/collection.js';
import { pixelToWorld } from '../../../core/geometry/plane.js';
import type { Vec3 } from '../../../core/geometry/vector.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { isSpatial, planeOf } from '../../../core/image/image-plane.js';
import type { Bounds } from '../../../core/study/display-set.js';

/** Voxels other than 0 from which the rest of a file need not be looked at. */
const ENOUGH = 20_000;

/** A whole volume in one file that names no series, as a NIfTI is. */
export const isLoneVolume = ({ images = [] }: Entry): boolean =>
  images.length > 1 && !images[0].seriesUid && !images[0].sopInstanceUid && isSpatial(images[0]);

/** Without a position, images have bounds that meet no others. */
export function boundsOf(images: ImageMetadata[]): Bounds {
  const least: Vec3 = [Infinity, Infinity, Infinity];
  const greatest: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (const plane of images.filter(isSpatial).map(planeOf)) {
    const corners = [0, plane.columns - 1].flatMap((x) => [0, plane.rows - 1].map((y) => pixelToWorld(plane, [x, y])));
    for (const axis of [0, 1, 2]) {
      least[axis] = Math.min(least[axis], ...corners.map((corner) => corner[axis]));
      greatest[axis] = Math.max(greatest[axis], ...corners.map((corner) => corner[axis]));
    }
  }
  return [least, greatest];
}

/**
 * Whether a volume is a mask rather than an image: it has a background of 0, and either nothing above 1, or whole
 * labels that mostly equal their neighbours.
 */
export async function looksLikeLabels({ images = [], file }: Entry): Promise<boolean> {
  const [{ kind, slope = 1, intercept = 0 }] = images;
  const middle = images.length / 2;
  let zeros = 0;
  let labelled = 0;
  let jumps = 0;
  let highest = 0;
  let fractions = false;
  // An image may begin with empty slices, but shows what it is in the middle.
  for (const frame of [...images.keys()].sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))) {
    if (kind !== 'grey' || labelled > ENOUGH) break;
    let before = 0;
    for (const stored of (await file.frame(frame)).pixels) {
      const value = stored * slope + intercept || 0;
      if (value < -0.01) return false;
      if (value === 0) zeros++;
      else labelled++;
      if (value && before && value !== before) jumps++;
      fractions ||= Math.abs(value - Math.round(value)) > 0.01;
      highest = Math.max(highest, value);
      before = value;
    }
  }
  // An image that has been scaled to run from 0 to 1 has few zeros.
  if (fractions) return highest <= 1 && zeros > labelled;
  return zeros > 0 && labelled > 0 && jumps < labelled / 3;
}
