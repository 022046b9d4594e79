import type { Vec2 } from '../../../core/geometry/vector.js';
import type { Frame } from '../../../core/image/frame.js';
import type { Tile } from '../../../core/slides/slide.js';
import type { PixelFormat } from '../../dicom/image/pixel-format.js';

/** `window` has the values that are black and white. Without it, they are the ends of what the bits can hold. */
export function toRgba(
  { pixels, bits }: Frame,
  { columns, samples, signed, photometric }: PixelFormat,
  tile: Tile,
  window?: Vec2,
): Uint8ClampedArray<ArrayBuffer> {
  const step = samples === 3 ? 1 : 0;
  const range = window ? window[1] - window[0] : 2 ** bits - 1;
  const low = window ? window[0] : signed ? -(2 ** (bits - 1)) : 0;
  const [black, gain] = photometric === 'MONOCHROME1' ? [low + range, -255 / range] : [low, 255 / range];
  const rgba = new Uint8ClampedArray(4 * tile.width * tile.height).fill(255);
  for (let y = 0, to = 0; y < tile.height; y++) {
    for (let x = 0, from = y * columns * samples; x < tile.width; x++, from += samples, to += 4) {
      rgba[to] = (pixels[from] - black) * gain;
      rgba[to + 1] = (pixels[from + step] - black) * gain;
      rgba[to + 2] = (pixels[from + 2 * step] - black) * gain;
    }
  }
  return rgba;
}
