import { DicomError } from '../base/problem.js';
import type { VolumeLoader } from '../data/volume-loader.js';
import { distance, type Vec3 } from '../geometry/vector.js';
import type { Volume, VolumeModifier } from '../image/volume.js';
import { decimateInPlane, sliceRange } from './modifiers.js';

/** The largest decimation factor. Beyond it, the picture would misrepresent the series. */
const MAX_FACTOR = 8;

export interface Limits {
  /** Bytes. */
  budget: number;
  /** Voxels along any axis. */
  side: number;
}

export const decimation = ([i, j, k]: Vec3): VolumeModifier[] => [sliceRange(0, Infinity, k), decimateInPlane(i, j)];

/** A volume loader that takes the rest of its URL as an ordinary `src`, and reduces it by factors for i, j and k. */
export function decimatingLoader(factors: Vec3): VolumeLoader {
  const modifiers = decimation(factors);
  return (url) => ({ sources: [url.slice(url.indexOf(':') + 1)], modifiers });
}

const sizeOf = ({ columns, rows, slices }: Volume, [i, j, k]: Vec3): Vec3 => [
  Math.ceil(columns / i),
  Math.ceil(rows / j),
  Math.ceil(slices.length / k),
];

/** The factors that were asked for, or the least that fit. Throws if they do not fit. */
export function chooseFactors(
  volume: Volume,
  voxelBytes: number,
  asked: Vec3 | 'auto',
  { budget, side }: Limits,
): Vec3 {
  const bytes = (factors: Vec3): number =>
    sizeOf(volume, factors).reduce((product, size) => product * size, voxelBytes);
  const factors: Vec3 = asked === 'auto' ? [1, 1, 1] : asked;
  if (asked === 'auto') {
    sizeOf(volume, factors).forEach((size, axis) => (factors[axis] = Math.ceil(size / side)));
    const { slices, pixelWidth, pixelHeight } = volume;
    const gap = distance(slices[0].position, slices.at(-1)!.position) / (slices.length - 1);
    // Reduce the axis with the finest spacing first, so that voxels become closer to cubes.
    while (bytes(factors) > budget) {
      const [i, j, k] = factors;
      const inPlane = Math.max(i, j) < MAX_FACTOR;
      const across = k < MAX_FACTOR && slices.length > 2 * (k + 1);
      if (across && (!inPlane || gap * k < Math.min(pixelWidth * i, pixelHeight * j))) factors[2]++;
      else if (inPlane) {
        factors[0] = i + 1;
        factors[1] = j + 1;
      } else break;
    }
  }
  if (bytes(factors) <= budget && (asked !== 'auto' || Math.max(...factors) <= MAX_FACTOR)) return factors;

  const megabytes = (count: number): string => `${Number((count / 2 ** 20).toPrecision(3))} MB`;
  const advice = asked === 'auto' ? 'Show it as a stack, or raise the cache budget' : 'Use larger factors, or "auto"';
  throw new DicomError(
    'too-large',
    `This volume of ${sizeOf(volume, [1, 1, 1]).join(' × ')} voxels is too large: decimated by ${factors.join(' × ')} ` +
      `it takes ${megabytes(bytes(factors))}, and the limits are ${megabytes(budget)} and ${side} voxels a side. ${advice}.`,
  );
}
