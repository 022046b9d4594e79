import { DicomError } from '../../../core/base/problem.js';
import type { Frame } from '../../../core/image/frame.js';
import { swapped, type DataElement } from '../data-set.js';
import type { PixelFormat } from './pixel-format.js';
import { storedBits, type Unsigned } from './samples.js';

export const cutShort = (): DicomError =>
  new DicomError('truncated', 'The file is cut short: part of its image is missing. Copy or download it again.');

/** The bytes from `start` to `end`, as they would be in a little-endian file. */
export function littleEndian(element: NativePixels, start: number, end: number, sampleSize: number): Uint8Array {
  // Samples of a byte or less are swapped in pairs if they were written as words.
  const word = element.littleEndian ? 1 : sampleSize > 1 ? sampleSize : element.vr === 'OW' ? 2 : 1;
  if (end > element.bytes.length) throw cutShort();
  if (word === 1) return element.bytes.subarray(start, end);
  const lead = start % word;
  return swapped(element.bytes.subarray(start - lead, end + (end % word)), word).subarray(lead, lead + end - start);
}

export type NativePixels = Pick<DataElement, 'bytes' | 'littleEndian' | 'vr'>;

/** Whether the samples are a frame as they stand. Single bits, planes and YBR need `nativeFrame`. */
export const isPlain = ({ bitsAllocated, planar, photometric }: PixelFormat): boolean =>
  bitsAllocated > 1 && !planar && !photometric.startsWith('YBR');

/** The `length` samples of one uncompressed frame. A file's only frame is a view of it where that can be. */
export function plainFrame(
  element: NativePixels,
  format: PixelFormat,
  index: number,
  length: number = format.columns * format.rows * format.samples,
): Frame {
  const { frames, bitsStored, highBit } = format;
  const size = format.bitsAllocated / 8;
  let bytes = littleEndian(element, index * length * size, (index + 1) * length * size, size);
  // A view must be aligned, and would keep the whole file in memory.
  if (bytes.byteOffset % size !== 0 || frames > 1) bytes = bytes.slice();
  const buffer = bytes.buffer as ArrayBuffer;
  const offset = bytes.byteOffset;
  if (format.float) return { pixels: new (size === 4 ? Float32Array : Float64Array)(buffer, offset, length), bits: 0 };

  const words: Unsigned = new (size === 1 ? Uint8Array : size === 2 ? Uint16Array : Uint32Array)(
    buffer,
    offset,
    length,
  );
  return { pixels: storedBits(words, bitsStored, highBit, format.signed), bits: bitsStored };
}
