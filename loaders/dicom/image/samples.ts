import type { PixelArray } from '../../../core/image/frame.js';

export type Unsigned = Uint8Array | Uint16Array | Uint32Array;

export function asSigned(samples: Unsigned): Int8Array | Int16Array | Int32Array {
  const Signed =
    samples.BYTES_PER_ELEMENT === 1 ? Int8Array : samples.BYTES_PER_ELEMENT === 2 ? Int16Array : Int32Array;
  return new Signed(samples.buffer as ArrayBuffer, samples.byteOffset, samples.length);
}

/** An array of the same type. */
export function like<Samples extends PixelArray>(samples: Samples, length: number): Samples {
  return new (samples.constructor as new (length: number) => Samples)(length);
}

/** Whether no 16-bit word has a bit set above its lowest `bits`. Every CT slice is asked, so it reads four at a time. */
function fitsIn(words: Uint16Array, bits: number): boolean {
  const lead = (words.byteOffset >> 1) & 1;
  if (words.length < 5) return false;
  const pairs = new Int32Array(words.buffer, words.byteOffset + 2 * lead, 2 * ((words.length - lead) >> 2));
  let all = words.subarray(-3).reduce((sofar, word) => sofar | word, words[0]);
  for (let i = 0; i < pairs.length; i += 2) all |= pairs[i] | pairs[i + 1];
  return ((all | (all >>> 16)) & 0xffff) >> bits === 0;
}

/**
 * Keeps the `bits` that end at `highBit` and extends their sign (PS3.5 8.1.1). The input is never changed, and is not
 * copied unless some sample needs it.
 */
export function storedBits(words: Unsigned, bits: number, highBit: number, signed: boolean): PixelArray {
  const samples = signed ? asSigned(words) : words;
  if (bits >= 8 * words.BYTES_PER_ELEMENT) return samples;
  const up = 31 - highBit;
  const down = 32 - bits;
  if (up === down && words instanceof Uint16Array && fitsIn(words, signed ? bits - 1 : bits)) return samples;
  const { length } = samples;
  const [low, high] = signed ? [-(2 ** (bits - 1)), 2 ** (bits - 1)] : [0, 2 ** bits];
  let i = 0;
  if (up === down) while (i < length && samples[i] >= low && samples[i] < high) i++;
  if (i === length) return samples;
  const out = samples.slice();
  for (; i < length; i++) out[i] = signed ? (samples[i] << up) >> down : (samples[i] << up) >>> down;
  return out;
}
