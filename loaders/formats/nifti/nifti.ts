import { DicomError } from '../../../core/base/problem.js';
import type { ImageFile } from '../../../core/data/source.js';
import { addScaled, cross, dot, normalize } from '../../../core/geometry/vector.js';
import type { PixelArray } from '../../../core/image/frame.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { swapped } from '../../dicom/data-set.js';
import { MAX_FRAMES, MAX_PIXELS } from '../../dicom/image/pixel-format.js';
import { cutShort } from '../../dicom/image/plain-frame.js';
import { decodeUnlabelled } from '../../dicom/text.js';
import { readNiftiHeader } from './header.js';

type Reader = [bytes: number, read: (buffer: ArrayBuffer) => PixelArray, samples?: number];

/** By `datatype`. 64-bit integers become doubles, which hold any value that an image has. */
const TYPES = new Map<number, Reader>([
  [2, [1, (buffer) => new Uint8Array(buffer)]],
  [4, [2, (buffer) => new Int16Array(buffer)]],
  [8, [4, (buffer) => new Int32Array(buffer)]],
  [16, [4, (buffer) => new Float32Array(buffer)]],
  [64, [8, (buffer) => new Float64Array(buffer)]],
  [128, [1, (buffer) => new Uint8Array(buffer), 3]],
  [256, [1, (buffer) => new Int8Array(buffer)]],
  [512, [2, (buffer) => new Uint16Array(buffer)]],
  [768, [4, (buffer) => new Uint32Array(buffer)]],
  [1024, [8, (buffer) => Float64Array.from(new BigInt64Array(buffer), Number)]],
  [1280, [8, (buffer) => Float64Array.from(new BigUint64Array(buffer), Number)]],
]);

/** A single-file NIfTI as frames: each slice of each volume, in stored order, at its place in the patient. */
export function readNifti(bytes: Uint8Array, version: 1 | 2): ImageFile {
  const header = readNiftiHeader(bytes, version);
  const {
    size: [columns, rows, slices, volumes],
    steps: [i, j, k],
    origin,
    slope,
    intercept,
    dataOffset,
  } = header;
  const type = TYPES.get(header.datatype);
  if (!type)
    throw new DicomError(
      'unsupported-image',
      `This NIfTI file has data type ${header.datatype}, which cannot be shown. Save it as real numbers.`,
    );
  if (columns * rows > MAX_PIXELS || slices * volumes > MAX_FRAMES) {
    throw new DicomError(
      'too-large',
      `This NIfTI file is ${header.size.join(' × ')}. The limits are ${MAX_PIXELS} pixels a slice and ${MAX_FRAMES} slices.`,
    );
  }
  const [sampleBytes, read, samples = 1] = type;
  const byteLength = columns * rows * samples * sampleBytes;
  if (!(dataOffset + byteLength * slices * volumes <= bytes.length)) throw cutShort();
  const normal = normalize(cross(i, j));
  if (!(Math.abs(dot(normal, k)) > 0) || !origin.every(Number.isFinite)) {
    throw new DicomError(
      'damaged',
      "This NIfTI file's transform is flat or not a number, so it has no place. Export it again.",
    );
  }

  const [low, high] = header.displayRange;
  const message = 'This NIfTI file has neither a qform nor an sform, so its left and right are unknown.';
  const shared: ImageMetadata = {
    columns,
    rows,
    kind: samples === 1 ? 'grey' : 'rgb',
    byteLength,
    slope,
    intercept,
    pixelSpacing: [Math.hypot(...j), Math.hypot(...i)],
    orientation: [...normalize(i), ...normalize(j)],
    sliceThickness: Math.abs(dot(normal, k)),
    frameTime: volumes > 1 && header.timeStep! > 0 ? header.timeStep : undefined,
    windows: high > low ? [{ center: (low + high) / 2, width: high - low }] : undefined,
    seriesDescription: decodeUnlabelled(header.description).split('\0')[0].trim() || undefined,
    ...(!header.oriented && { sides: false, warnings: [{ code: 'invalid-metadata', message, misleading: true }] }),
  };
  return {
    images: Array.from({ length: slices * volumes }, (_, frame) => ({
      ...shared,
      position: addScaled(origin, k, frame % slices),
    })),
    byteLength: bytes.buffer.byteLength,
    decode(frame) {
      const stored = bytes.subarray(dataOffset + frame * byteLength, dataOffset + (frame + 1) * byteLength);
      const own = header.littleEndian ? stored.slice() : swapped(stored, sampleBytes);
      return Promise.resolve({ pixels: read(own.buffer as ArrayBuffer), bits: 8 * sampleBytes });
    },
  };
}
