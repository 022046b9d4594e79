import { DicomError } from '../../../core/base/problem.js';
import type { Frame } from '../../../core/image/frame.js';
import { swapped, type DataElement } from '../data-set.js';
import { interleave, toRgb, upsample422 } from './color.js';
import type { PixelFormat } from './pixel-format.js';
import { storedBits, unpackBits, type Unsigned } from './samples.js';

export const cutShort = (): DicomError =>
  new DicomError('truncated', 'The file is cut short: part of its image is missing. Copy or download it again.');

/** The bytes from `start` to `end`, as they would be in a little-endian file. */
function littleEndian(element: NativePixels, start: number, end: number, sampleSize: number): Uint8Array {
  // Samples of a byte or less are swapped in pairs if they were written as words.
  const word = element.littleEndian ? 1 : sampleSize > 1 ? sampleSize : element.vr === 'OW' ? 2 : 1;
  if (end > element.bytes.length) throw cutShort();
  if (word === 1) return element.bytes.subarray(start, end);
  const lead = start % word;
  return swapped(element.bytes.subarray(start - lead, end + (end % word)), word).subarray(lead, lead + end - start);
}

export type NativePixels = Pick<DataElement, 'bytes' | 'littleEndian' | 'vr'>;

/** One frame of uncompressed pixel data (PS3.5 8.2). A file's only frame is a view of it where that can be. */
export function nativeFrame(element: NativePixels, format: PixelFormat, index: number): Frame {
  const { columns, rows, frames, samples, photometric, bitsAllocated, bitsStored, highBit } = format;
  const count = columns * rows;
  if (bitsAllocated === 1) {
    // Bits run on from one frame to the next.
    const first = index * count * samples;
    const length = count * samples;
    const bytes = littleEndian(element, Math.floor(first / 8), Math.ceil((first + length) / 8), 1);
    return { pixels: unpackBits(bytes, first % 8, length), bits: 1 };
  }

  const size = bitsAllocated / 8;
  // A server that decompresses may leave "422" in the header of full-size data.
  const subsampled = photometric.endsWith('_422') && element.bytes.length < frames * count * 3 * size;
  const length = subsampled ? 4 * Math.ceil(count / 2) : count * samples;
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
  let pixels = storedBits(words, bitsStored, highBit, format.signed);
  if (samples === 3) {
    pixels = subsampled ? upsample422(pixels, count) : format.planar ? interleave(pixels) : pixels;
    pixels = toRgb(pixels, bitsStored, photometric);
  }
  return { pixels, bits: bitsStored };
}
