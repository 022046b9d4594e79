import type { PixelArray } from '../../../core/image/frame.js';
import { like } from './samples.js';

/** From three planes to pixel after pixel. */
export function interleave(planes: PixelArray): PixelArray {
  const count = planes.length / 3;
  const out = like(planes, planes.length);
  for (let i = 0; i < count; i++) for (let c = 0; c < 3; c++) out[3 * i + c] = planes[c * count + i];
  return out;
}

/** From Y Y Cb Cr for each two pixels to three samples for each (PS3.3 C.7.6.3.1.2). */
export function upsample422(packed: PixelArray, count: number): PixelArray {
  const out = like(packed, 3 * count);
  for (let i = 0; i < count; i++) {
    const pair = 4 * (i >> 1);
    out[3 * i] = packed[pair + (i & 1)];
    out[3 * i + 1] = packed[pair + 2];
    out[3 * i + 2] = packed[pair + 3];
  }
  return out;
}

/** By the equations of BT.601. `partial` is the range of video: 16 to 235, and 16 to 240 for colour. */
export function ybrToRgb(ybr: PixelArray, bits: number, partial: boolean): PixelArray {
  const white = 2 ** bits - 1;
  const middle = 2 ** (bits - 1);
  const [black, lumaGain, chromaGain] = partial ? [middle / 8, 255 / 219, 255 / 224] : [0, 1, 1];
  const fit = (value: number): number => (value < 0 ? 0 : value > white ? white : value + 0.5);
  const rgb = like(ybr, ybr.length);
  for (let i = 0; i < ybr.length; i += 3) {
    const y = (ybr[i] - black) * lumaGain;
    const cb = (ybr[i + 1] - middle) * chromaGain;
    const cr = (ybr[i + 2] - middle) * chromaGain;
    rgb[i] = fit(y + 1.402 * cr);
    rgb[i + 1] = fit(y - 0.344136 * cb - 0.714136 * cr);
    rgb[i + 2] = fit(y + 1.772 * cb);
  }
  return rgb;
}

/**
 * Whether a photometric interpretation says that decoded samples are Y, Cb and Cr. YBR_RCT and YBR_ICT do not: they name
 * a step inside JPEG 2000, and only linger in the header of a file that was decompressed.
 */
export const isYbr = (photometric: string): boolean => /^YBR_(FULL|PARTIAL)/.test(photometric);

export function toRgb(samples: PixelArray, bits: number, photometric: string): PixelArray {
  return isYbr(photometric) ? ybrToRgb(samples, bits, photometric.includes('PARTIAL')) : samples;
}
