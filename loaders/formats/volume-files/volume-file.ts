// volume-files/ has the formats that are a short header and then a block of voxels: NRRD and MetaImage, and what NIfTI
// shares with them.

import { DicomError } from '../../../core/base/problem.js';
import type { ImageFile } from '../../../core/data/source.js';
import { addScaled, cross, dot, normalize, type Vec3 } from '../../../core/geometry/vector.js';
import type { PixelArray } from '../../../core/image/frame.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { swapped } from '../../dicom/data-set.js';
import { MAX_FRAMES, MAX_PIXELS } from '../../dicom/image/pixel-format.js';

export interface SampleType {
  bytes: number;
  read(buffer: ArrayBuffer): PixelArray;
}

/** 64-bit integers become doubles, which hold any value that an image has. */
export const SAMPLE_TYPES = {
  int8: { bytes: 1, read: (buffer) => new Int8Array(buffer) },
  uint8: { bytes: 1, read: (buffer) => new Uint8Array(buffer) },
  int16: { bytes: 2, read: (buffer) => new Int16Array(buffer) },
  uint16: { bytes: 2, read: (buffer) => new Uint16Array(buffer) },
  int32: { bytes: 4, read: (buffer) => new Int32Array(buffer) },
  uint32: { bytes: 4, read: (buffer) => new Uint32Array(buffer) },
  int64: { bytes: 8, read: (buffer) => Float64Array.from(new BigInt64Array(buffer), Number) },
  uint64: { bytes: 8, read: (buffer) => Float64Array.from(new BigUint64Array(buffer), Number) },
  float: { bytes: 4, read: (buffer) => new Float32Array(buffer) },
  double: { bytes: 8, read: (buffer) => new Float64Array(buffer) },
} satisfies Record<string, SampleType>;

/** What a header says of the voxels that follow it. */
export interface VolumeLayout {
  /** The format's name, for messages. */
  format: string;
  /** Voxels along i, j and k, and the number of volumes. */
  size: [number, number, number, number];
  /** How many of i, j and k run faster in the file than the volumes do. 3 is one volume after another. */
  volumeAxis: number;
  type: SampleType;
  /** 3 for red, green and blue, side by side. */
  samples: 1 | 3;
  littleEndian: boolean;
  /** The steps along i, j and k, and the first voxel's centre, in LPS millimetres. */
  steps: [Vec3, Vec3, Vec3];
  origin: Vec3;
  /** Why its left and right are unknown, if they are. */
  unoriented?: string;
}

export const damagedHeader = (format: string, why: string): DicomError =>
  new DicomError('damaged', `This ${format} file's header is damaged: ${why}. Export it again.`);

/** The bytes that the voxels take. Throws if they are more than can be shown. */
export function checkedLength({ format, size, type, samples }: VolumeLayout): number {
  const [columns, rows, slices, volumes] = size;
  if (!size.every((each) => Number.isInteger(each) && each > 0))
    throw damagedHeader(format, 'its sizes are not whole numbers above 0');
  const length = columns * rows * slices * volumes * samples * type.bytes;
  if (columns * rows > MAX_PIXELS || slices * volumes > MAX_FRAMES || length >= 2 ** 31) {
    const limits = `The limits are ${MAX_PIXELS} pixels a slice, ${MAX_FRAMES} slices and 2 GB.`;
    throw new DicomError('too-large', `This ${format} file is ${size.join(' × ')}. ${limits}`);
  }
  return length;
}

/** One slice of one volume, as the file stores its samples. */
function sliceBytes({ size, volumeAxis, type, samples }: VolumeLayout, data: Uint8Array, frame: number): Uint8Array {
  const [columns, rows, slices, volumes] = size;
  const voxelBytes = samples * type.bytes;
  const length = columns * rows * voxelBytes;
  if (volumes === 1 || volumeAxis === 3) return new Uint8Array(data.subarray(frame * length, (frame + 1) * length));
  // The volumes take turns, a voxel, a row or a slice at a time.
  const run = [1, columns, columns * rows][volumeAxis] * voxelBytes;
  const bytes = new Uint8Array(length);
  let from = (frame % slices) * volumes * length + Math.floor(frame / slices) * run;
  for (let to = 0; to < length; from += (volumes - 1) * run)
    for (let left = run; left > 0; left--) bytes[to++] = data[from++];
  return bytes;
}

/** Each slice of each volume as a frame, at its place in the patient. `more` is what else the header says of them all. */
export function volumeFile(layout: VolumeLayout, data: Uint8Array, more: Partial<ImageMetadata> = {}): ImageFile {
  const { format, size, steps, origin, type, samples, unoriented: message } = layout;
  const [columns, rows, slices, volumes] = size;
  const [i, j, k] = steps;
  if (!(checkedLength(layout) <= data.length)) {
    const cut = `This ${format} file is cut short: part of its image is missing. Copy or download it again.`;
    throw new DicomError('truncated', cut);
  }
  const normal = normalize(cross(i, j));
  if (!(Math.abs(dot(normal, k)) > 0) || ![origin, ...steps].flat().every(Number.isFinite)) {
    const flat = `This ${format} file's transform is flat or not a number, so it has no place. Export it again.`;
    throw new DicomError('damaged', flat);
  }
  const shared: ImageMetadata = {
    columns,
    rows,
    kind: samples === 1 ? 'grey' : 'rgb',
    byteLength: columns * rows * samples * type.bytes,
    pixelSpacing: [Math.hypot(...j), Math.hypot(...i)],
    orientation: [...normalize(i), ...normalize(j)],
    sliceThickness: Math.abs(dot(normal, k)),
    ...more,
    ...(message && { sides: false, warnings: [{ code: 'invalid-metadata', message, misleading: true }] }),
  };
  return {
    images: Array.from({ length: slices * volumes }, (_, frame) => ({
      ...shared,
      position: addScaled(origin, k, frame % slices),
    })),
    byteLength: data.buffer.byteLength,
    decode(frame) {
      const stored = sliceBytes(layout, data, frame);
      const own = layout.littleEndian ? stored : swapped(stored, type.bytes);
      return Promise.resolve({ pixels: type.read(own.buffer as ArrayBuffer), bits: 8 * type.bytes });
    },
  };
}
