import type { Frame } from '../../../core/image/frame.js';
import { interleave, toRgb, upsample422 } from './color.js';
import type { PixelFormat } from './pixel-format.js';
import { littleEndian, plainFrame, type NativePixels } from './plain-frame.js';

/** One byte for each of `count` bits, which are packed from the lowest up and need not start on a byte. */
function unpackBits(bytes: Uint8Array, firstBit: number, count: number): Uint8Array {
  const source = bytes.subarray(Math.floor(firstBit / 8));
  const out = new Uint8Array(count);
  for (let i = 0, bit = firstBit % 8; i < count; i++, bit++) out[i] = (source[bit >>> 3] >> (bit & 7)) & 1;
  return out;
}

/** One frame of uncompressed pixel data (PS3.5 8.2). */
export function nativeFrame(element: NativePixels, format: PixelFormat, index: number): Frame {
  const { columns, rows, frames, samples, photometric, bitsAllocated } = format;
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
  const frame = plainFrame(element, format, index, length);
  if (samples !== 3) return frame;
  const { pixels, bits } = frame;
  const interleaved = subsampled ? upsample422(pixels, count) : format.planar ? interleave(pixels) : pixels;
  return { pixels: toRgb(interleaved, bits, photometric), bits };
}
