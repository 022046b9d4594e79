import { sameItems } from '../base/lists.js';
import { colorsOf, type Colormap } from './colormaps.js';
import type { PixelArray } from './frame.js';
import type { ImageMetadata, Palette } from './image-metadata.js';
import { toValue, type ValueScale } from './value-scale.js';
import { brightnessFunction, type Voi } from './voi.js';

/** Everything that decides the colour of a stored value. */
export interface Appearance {
  kind: ImageMetadata['kind'];
  scale: ValueScale;
  voi: Voi;
  /** The file's polarity and the reader's inversion together. */
  invert: boolean;
  colormap: Colormap;
  palette?: Palette;
}

/** From a value to a level from 0 to 255. NaN, which float images use for "no value", comes out as 0 either way. */
function levelFunction({ voi, invert }: Appearance): (value: number) => number {
  const brightness = brightnessFunction(voi);
  return (value) => ((invert ? 1 - brightness(value) : brightness(value)) * 255 + 0.5) | 0;
}

/** The whole pipeline for one stored value: a packed colour, or for an RGB image one channel from 0 to 255. */
export function displayFunction(appearance: Appearance): (stored: number) => number {
  const { kind, scale, colormap, palette } = appearance;
  const level = levelFunction(appearance);
  if (kind === 'rgb') return level;

  const colors = colorsOf(colormap);
  const grey = (stored: number): number => colors[level(toValue(scale, stored))];
  return palette ? palette.displayFunction(kind === 'palette', level, grey) : grey;
}

/** The inputs of the pipeline as a list that can be compared item by item. */
export function inputsOf({ kind, scale, voi, invert, colormap, palette }: Appearance): unknown[] {
  return [kind, scale.slope, scale.intercept, scale.lut, voi.center, voi.width, voi.shape, invert, colormap, palette];
}

/** Fills in the colours of the stored values from `first` to `last`, which have one sign. */
function fillTable(table: Uint32Array, first: number, last: number, appearance: Appearance): void {
  const { scale, voi, palette } = appearance;
  const display = displayFunction(appearance);
  const level = levelFunction(appearance);
  const mask = table.length - 1;
  // Without the file's own tables the mapping is monotonic, so it is constant between two equal results.
  const monotonic = !palette && !scale.lut && typeof voi.shape === 'string' && appearance.kind === 'grey';
  for (let stored = first; stored <= last;) {
    const here = level(toValue(scale, stored));
    let run = 1;
    while (monotonic && stored + 2 * run <= last && level(toValue(scale, stored + 2 * run - 1)) === here) run *= 2;
    if (run === 1) table[stored & mask] = display(stored);
    else table.fill(display(stored), stored & mask, (stored & mask) + run);
    stored += run;
  }
}

/** Enough for the viewports that change together; a 16-bit table takes 256 kB. */
const TABLES_KEPT = 8;

/** The pipeline as lookup tables for 8 and 16-bit pixels, each rebuilt only when its inputs change. */
export class DisplayTables {
  private recent: { inputs: unknown[]; table: Uint32Array }[] = [];

  /** A table indexed by `stored & (length - 1)`, or undefined for pixels too deep for one. A later call may refill it. */
  get(pixels: PixelArray, appearance: Appearance): Uint32Array | undefined {
    if (pixels.BYTES_PER_ELEMENT > 2) return undefined;
    const size = 256 ** pixels.BYTES_PER_ELEMENT;
    const lowest = pixels instanceof Int16Array || pixels instanceof Int8Array ? -size / 2 : 0;
    const inputs = [size, lowest, ...inputsOf(appearance)];
    let entry = this.recent.find((kept) => sameItems(kept.inputs, inputs));
    if (!entry) {
      const oldest = this.recent[TABLES_KEPT - 1]?.table;
      const table = oldest?.length === size ? oldest : new Uint32Array(size);
      fillTable(table, lowest, -1, appearance);
      fillTable(table, 0, lowest + size - 1, appearance);
      entry = { inputs, table };
    }
    this.recent = [entry, ...this.recent.filter((kept) => kept !== entry)].slice(0, TABLES_KEPT);
    return entry.table;
  }

  clear(): void {
    this.recent = [];
  }
}
