import { packColor } from '../image/colormaps.js';
import { displayFunction, type Appearance } from '../image/display-table.js';
import type { PixelArray } from '../image/frame.js';
import type { Region } from '../image/frame.js';

/** Four at a time, which takes a fifth off the loop that every paint runs. */
function lookUpRow(
  out: Uint32Array,
  to: number,
  end: number,
  pixels: PixelArray,
  from: number,
  step: number,
  table: Uint32Array,
): void {
  const mask = table.length - 1;
  for (; to + 3 < end; to += 4, from += 4 * step) {
    out[to] = table[pixels[from] & mask];
    out[to + 1] = table[pixels[from + step] & mask];
    out[to + 2] = table[pixels[from + 2 * step] & mask];
    out[to + 3] = table[pixels[from + 3 * step] & mask];
  }
  for (; to < end; from += step) out[to++] = table[pixels[from] & mask];
}

/** Fills `out` with the packed colours of a region. `table` is the appearance as a lookup table, if there is one. */
export function colorize(
  out: Uint32Array,
  pixels: PixelArray,
  columns: number,
  { left, top, width, height, step }: Region,
  appearance: Appearance,
  table: Uint32Array | undefined,
): void {
  const mask = (table?.length ?? 0) - 1;
  const display = table ? (stored: number): number => table[stored & mask] : displayFunction(appearance);
  for (let y = 0; y < height; y++) {
    const end = (y + 1) * width;
    let from = (top + y * step) * columns + left;
    let to = y * width;
    if (appearance.kind === 'rgb') {
      for (from *= 3; to < end; from += 3 * step) {
        out[to++] = packColor(display(pixels[from]), display(pixels[from + 1]), display(pixels[from + 2]));
      }
    } else if (table) {
      lookUpRow(out, to, end, pixels, from, step, table);
    } else {
      for (; to < end; from += step) out[to++] = display(pixels[from]);
    }
  }
}
