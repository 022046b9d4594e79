// Real World Value Mapping (PS3.3 C.7.6.16.2.11): from stored values to a quantity, beside the way to the display.
import type { FileWindow, ImageMetadata, LookupTable } from '../../../core/image/image-metadata.js';
import { lookUp } from '../../../core/image/value-scale.js';
import { brightnessFunction, type Voi } from '../../../core/image/voi.js';
import { withSign, type DataSet } from '../data-set.js';
import * as Tag from '../tags.js';
import type { FrameGroups } from './frame-groups.js';
import type { PixelFormat } from './pixel-format.js';

/** Either a slope and an intercept, or a table. */
export type ValueMapping = Pick<ImageMetadata, 'slope' | 'intercept' | 'modalityLut' | 'unit'>;

type Display = Pick<ImageMetadata, 'windows' | 'voiLuts' | 'voiFunction' | 'inverted'>;

/** One item of the sequence, which maps the stored values from `first` to `last`. */
interface Piece extends ValueMapping {
  first: number;
  last: number;
}

/** The entries of a VOI table that is remade for mapped values. */
const STEPS = 4096;

const apply = ({ slope = 1, intercept = 0, modalityLut }: ValueMapping, stored: number): number =>
  modalityLut ? lookUp(modalityLut, stored) : stored * slope + intercept;

function readPiece(item: DataSet, { signed, float }: PixelFormat): Piece | undefined {
  const [first, last] = [Tag.RealWorldValueFirstValueMapped, Tag.RealWorldValueLastValueMapped].map((tag) =>
    withSign((item.number(tag, 'US') ?? 0) & 0xffff, signed),
  );
  const code = item.item(Tag.MeasurementUnitsCodeSequence);
  const unit = code?.text(Tag.CodeValue) ?? code?.text(Tag.LongCodeValue);
  const slope = item.number(Tag.RealWorldValueSlope, 'FD');
  if (slope) return { first, last, unit, slope, intercept: item.number(Tag.RealWorldValueIntercept, 'FD') ?? 0 };
  const entries = item.numbers(Tag.RealWorldValueLUTData, 'FD');
  const isWhole = !float && entries.length > Math.max(0, last - first) && entries.every(Number.isFinite);
  return isWhole ? { first, last, unit, modalityLut: { first, entries, bits: 0 } } : undefined;
}

/** One table for pieces that are in order. Between two pieces it holds the end of the lower one. */
function joined(pieces: Piece[]): ValueMapping {
  const [{ first, unit }] = pieces;
  const entries = new Float64Array(pieces.at(-1)!.last - first + 1);
  pieces.forEach((piece, index) => {
    const end = pieces[index + 1]?.first ?? piece.last + 1;
    for (let stored = piece.first; stored < end; stored++)
      entries[stored - first] = apply(piece, Math.min(stored, piece.last));
  });
  return { unit, modalityLut: { first, entries, bits: 0 } };
}

/** Items that overlap or differ in unit are alternatives, of which the first counts. */
function mappingOf(items: DataSet[], format: PixelFormat): ValueMapping | undefined {
  const [main, ...others] = items.flatMap((item) => readPiece(item, format) ?? []);
  if (!main) return undefined;
  const pieces = [main];
  for (const piece of format.float || main.first > main.last ? [] : others) {
    const isApart = pieces.every(({ first, last }) => piece.last < first || piece.first > last);
    if (isApart && piece.unit === main.unit && piece.first <= piece.last) pieces.push(piece);
  }
  const { slope, intercept, modalityLut, unit } = main;
  return pieces.length > 1 ? joined(pieces.sort((a, b) => a.first - b.first)) : { slope, intercept, modalityLut, unit };
}

const mappings = new WeakMap<DataSet, ValueMapping | undefined>();

/** Frames that share a mapping share its table. */
export function readMapping(groups: FrameGroups, format: PixelFormat): ValueMapping | undefined {
  const items = groups.items(Tag.RealWorldValueMappingSequence);
  if (items.length === 0) return undefined;
  if (!mappings.has(items[0])) mappings.set(items[0], mappingOf(items, format));
  return mappings.get(items[0]);
}

/** A VOI table that gives each mapped value the brightness that `voi` gives its stored value, over the stored `range`. */
function remade(voi: Voi, range: LookupTable, mapping: ValueMapping, label: string | undefined): LookupTable {
  const brightness = brightnessFunction(voi);
  // Beyond where the brightness changes, the table's ends serve.
  let first = range.first;
  let last = range.first + range.entries.length - 1;
  while (first < last - 1 && brightness(first) === brightness(first + 1)) first++;
  while (last > first + 1 && brightness(last) === brightness(last - 1)) last--;
  const values = Array.from({ length: last - first + 1 }, (_, index) => apply(mapping, first + index));
  const low = values.reduce((least, value) => Math.min(least, value));
  const step = (values.reduce((most, value) => Math.max(most, value)) - low) / (STEPS - 1) || 1 / STEPS;

  const levels = new Int16Array(STEPS).fill(-1);
  values.forEach((value, index) => {
    levels[Math.round((value - low) / step)] = Math.round(255 * brightness(first + index));
  });
  for (let index = 1; index < STEPS; index++) if (levels[index] < 0) levels[index] = levels[index - 1];
  return {
    first: 0,
    entries: levels,
    bits: 8,
    label,
    window: { center: low + (step * STEPS) / 2, width: step * STEPS },
  };
}

/** A file's windows and VOI tables are for stored values. These give the same picture from the mapped values. */
export function displayFor(
  mapping: ValueMapping,
  { windows = [], voiLuts = [], voiFunction, inverted }: Display,
): Display {
  const { slope = 1, modalityLut } = mapping;
  const tables = voiLuts.map((shape) => {
    const width = shape.entries.length;
    return remade({ center: shape.first + width / 2, width, shape }, shape, mapping, shape.label);
  });
  if (modalityLut) {
    const shape = voiFunction ?? 'LINEAR';
    const remadeWindows = windows.map((window) => remade({ ...window, shape }, modalityLut, mapping, window.label));
    return { windows: undefined, voiLuts: [...remadeWindows, ...tables] };
  }
  const mapped = windows.map(({ center, width, label }): FileWindow => ({
    center: apply(mapping, center),
    width: width * Math.abs(slope),
    label,
  }));
  // A window cannot run backwards, so the picture is inverted instead.
  const flips = slope < 0 && mapped.length > 0;
  return {
    windows: mapped.length ? mapped : undefined,
    voiLuts: flips ? tables.map(inverse) : tables,
    inverted: inverted !== flips,
  };
}

const inverse = (table: LookupTable): LookupTable => ({
  ...table,
  entries: Uint8Array.from(table.entries, (level) => 255 - level),
});
