import { DicomError } from '../../core/base/problem.js';
import type { RawImage } from '../../core/data/image-loader.js';
import type { ImageFile } from '../../core/data/source.js';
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
