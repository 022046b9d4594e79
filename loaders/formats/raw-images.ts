import { DicomError, type ProblemCode } from '../../core/base/problem.js';
import type { RawImage } from '../../core/data/image-loader.js';
import type { ImageFile } from '../../core/data/source.js';
import type { RawVolume } from '../../core/data/volume-loader.js';
import { addScaled, cross, normalize, type Vec3 } from '../../core/geometry/vector.js';
import { checkedProperties } from '../../core/image/checked-properties.js';
import { isFloat, type Frame } from '../../core/image/frame.js';
import type { ImageMetadata } from '../../core/image/image-metadata.js';
import { withDigest } from '../bytes/digest.js';
import { like } from '../dicom/image/samples.js';

function refuse(what: string): never {
  throw new DicomError('loader-failed', `The image loader returned ${what}. Correct the loader.`);
}

function readRaw(image: RawImage): { metadata: ImageMetadata; frame: Frame } {
  const { columns, rows, pixels: given } = image ?? refuse('nothing');
  if (!ArrayBuffer.isView(given) || !(given.length > 0) || typeof given[0] !== 'number') {
    refuse('neither a file nor an image with a typed array of pixels');
  }
  const samples = given.length / (columns * rows);
  if (![columns, rows].every((size) => Number.isInteger(size) && size > 0) || ![1, 3, 4].includes(samples)) {
    refuse(`${given.length} values for ${columns} columns and ${rows} rows`);
  }
  if (samples > 1 && isFloat(given)) refuse('colour as floating-point values');

  let pixels = given;
  if (samples === 4) {
    pixels = like(given, 3 * columns * rows);
    for (let from = 0, to = 0; from < given.length; from++) if (from % 4 !== 3) pixels[to++] = given[from];
  } else if (given.byteLength !== given.buffer.byteLength) {
    // The cache charges a frame for its whole buffer.
    pixels = given.slice();
  }
  const kind = samples === 1 ? 'grey' : 'rgb';
  return {
    metadata: { ...checkedProperties(image), columns, rows, kind, byteLength: pixels.byteLength },
    frame: { pixels, bits: 8 * pixels.BYTES_PER_ELEMENT },
  };
}

/** Images that need no decoding, as the frames of one file. */
export function rawImageFile(images: RawImage[]): ImageFile {
  if (images.length === 0) refuse('no images');
  const read = images.map(readRaw);
  const file: ImageFile = {
    images: read.map(({ metadata }) => metadata),
    byteLength: read.reduce((sum, { metadata }) => sum + metadata.byteLength, 0),
    decode: (index) => Promise.resolve(read[index].frame),
  };
  return withDigest(file, () =>
    read.flatMap(({ metadata, frame }) => [Uint32Array.of(metadata.columns), frame.pixels]),
  );
}

/** Why a volume cannot be one, or undefined if it can. */
export function flawOf({ dimensions, spacing, voxels, positions }: RawVolume): string | undefined {
  const isList = (list: unknown, length: number, holds: (part: number) => boolean): boolean =>
    Array.isArray(list) &&
    list.length === length &&
    list.every((part) => Number.isFinite(part) && holds(part as number));
  if (!ArrayBuffer.isView(voxels) || typeof voxels[0] !== 'number')
    return 'its "voxels" must be a typed array of numbers';
  if (!isList(dimensions, 3, (size) => Number.isInteger(size) && size > 0))
    return 'its "dimensions" must be three whole numbers: columns, rows and slices';
  if (!isList(spacing, 3, (gap) => gap > 0)) return 'its "spacing" must be three numbers above 0';
  const size = dimensions[0] * dimensions[1] * dimensions[2];
  if (voxels.length % size !== 0)
    return `its "voxels" have the length ${voxels.length}, but its dimensions of ${dimensions.join(' × ')} need ${size}`;
  const fits =
    !positions || (positions.length === dimensions[2] && positions.every((each) => isList(each, 3, () => true)));
  return fits ? undefined : 'its "positions" must be three numbers for each slice';
}

/** A volume in memory, as the frames of one file. `code` says whose mistake a bad one is. */
export function rawVolumeFile(volume: RawVolume, code: ProblemCode): ImageFile {
  const flaw = flawOf(volume);
  if (flaw) {
    const lead = code === 'loader-failed' ? 'The volume loader must return sources, or a volume' : 'This is no volume';
    throw new DicomError(code, `${lead}: ${flaw}.`);
  }
  const { dimensions, spacing, voxels, positions, unit, ...properties } = volume;
  const [columns, rows, slices] = dimensions;
  const { position = [0, 0, 0], orientation = [1, 0, 0, 0, 1, 0] } = checkedProperties(properties);
  const normal = normalize(cross(orientation.slice(0, 3) as Vec3, orientation.slice(3) as Vec3));
  const file = rawImageFile(
    Array.from({ length: voxels.length / (columns * rows) }, (_, frame): RawImage => ({
      ...properties,
      unit,
      columns,
      rows,
      pixels: voxels.subarray(frame * columns * rows, (frame + 1) * columns * rows),
      pixelSpacing: [spacing[1], spacing[0]],
      orientation,
      position: positions?.[frame % slices] ?? addScaled(position, normal, (frame % slices) * spacing[2]),
    })),
  );
  // An orientation that was only assumed earns no side labels.
  if (!properties.orientation) for (const image of file.images) image.sides = false;
  return file;
}
