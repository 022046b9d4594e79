import { DicomError, throwIfFault } from '../../../core/base/problem.js';
import type { ImageMetadata, LookupTable, Palette } from '../../../core/image/image-metadata.js';
import { paletteOf } from '../../../core/image/palette.js';
import { withSign, type DataSet } from '../data-set.js';
import { STORAGE } from '../sop-classes.js';
import * as Tag from '../tags.js';

interface Descriptor {
  count: number;
  first: number;
  bits: number;
}

const incomplete = (what: string): DicomError =>
  new DicomError('damaged', `The image's ${what} is incomplete, so it would look wrong. Export the file again.`);

function readDescriptor(holder: DataSet, tag: number, signedInput: boolean): Descriptor | undefined {
  const [count, first, bits] = holder.numbers(tag, 'US');
  // The count is unsigned even in an SS, and 0 stands for 65,536 (PS3.3 C.11.1.1).
  return bits === undefined
    ? undefined
    : { count: count & 0xffff || 0x10000, first: withSign(first, signedInput), bits };
}

const wordsOf = (bytes: Uint8Array): Uint16Array => new Uint16Array(bytes.slice(0, bytes.length & ~1).buffer);

/** Entries of 8 bits come either packed or one to a word; the length tells which. */
function readEntries(bytes: Uint8Array, { count, bits }: Descriptor): Uint8Array | Uint16Array | undefined {
  if (bytes.length >= 2 * count) return wordsOf(bytes.subarray(0, 2 * count));
  if (bytes.length === count + (count & 1) || (bits <= 8 && bytes.length >= count)) return bytes.slice(0, count);
  // Writers that cannot express 65,536 entries leave off the last.
  return bytes.length === 2 * count - 2 ? wordsOf(bytes) : undefined;
}

const greatest = (entries: Uint8Array | Uint16Array): number => {
  let max = 0;
  for (const entry of entries) if (entry > max) max = entry;
  return max;
};

const tables = new WeakMap<DataSet, LookupTable>();

/** The items of a Modality LUT or VOI LUT Sequence. One with neither descriptor nor data is as good as absent. */
const tableItems = (holder: DataSet, sequence: number): DataSet[] =>
  holder.items(sequence).filter((item) => item.has(Tag.LUTDescriptor) || item.has(Tag.LUTData));

/** XA and XRF, where the table undoes a logarithm for analysis and is not for display (PS3.3 C.8.7.1.1.2). */
const ANGIOGRAPHY = ['12.1', '12.2', '12.3'].map((suffix) => STORAGE + suffix);

/** The Modality LUT that comes before the window, if there is one. */
export const modalityLutItem = (top: DataSet): DataSet | undefined =>
  ANGIOGRAPHY.includes(top.text(Tag.SOPClassUID) ?? '') ? undefined : tableItems(top, Tag.ModalityLUTSequence)[0];

/** Frames that share the item share the table. */
export function readLookupTable(item: DataSet, signedInput: boolean): LookupTable {
  if (tables.has(item)) return tables.get(item)!;
  const descriptor = readDescriptor(item, Tag.LUTDescriptor, signedInput);
  const bytes = item.bytes(Tag.LUTData);
  const entries = descriptor && bytes && readEntries(bytes, descriptor);
  if (!entries) throw incomplete('lookup table');
  // Writers declare 16 bits for entries of 10 or 12, and the other way round, so the entries decide.
  const bits = Math.max(1, Math.min(descriptor.bits, 8), 32 - Math.clz32(greatest(entries)));
  const table = { first: descriptor.first, entries, bits, label: item.text(Tag.LUTExplanation) };
  tables.set(item, table);
  return table;
}

/** Expands a segmented table (PS3.3 C.7.9.2). */
function expandSegments(bytes: Uint8Array, { count, bits }: Descriptor): Uint16Array | undefined {
  const data = bits <= 8 ? bytes : wordsOf(bytes);
  const entries: number[] = [];
  const expand = (start: number, segments: number, indirect: boolean): void => {
    for (let at = start; segments-- > 0 && at + 1 < data.length && entries.length < count;) {
      const kind = data[at++];
      const length = data[at++];
      if (kind === 0) {
        for (const entry of data.subarray(at, (at += length))) entries.push(entry);
      } else if (kind === 1 && entries.length > 0) {
        const from = entries.at(-1)!;
        const to = data[at++];
        for (let step = 1; step <= length; step++) entries.push(Math.round(from + ((to - from) * step) / length));
      } else if (kind === 2 && !indirect && (data.length - at) * data.BYTES_PER_ELEMENT >= 4) {
        const size = data.BYTES_PER_ELEMENT;
        const [byteOffset] = new Uint32Array(data.slice(at, (at += 4 / size)).buffer);
        expand(byteOffset / size, length, true);
      } else throw incomplete('palette');
    }
  };
  expand(0, Infinity, false);
  return entries.length >= count ? Uint16Array.from(entries.slice(0, count)) : undefined;
}

export function readPalette(top: DataSet, signedInput: boolean): Palette {
  const channels = [0, 1, 2].map((channel) => {
    const descriptor = readDescriptor(top, Tag.RedPaletteColorLookupTableDescriptor + channel, signedInput);
    const plain = top.bytes(Tag.RedPaletteColorLookupTableData + channel);
    const segmented = top.bytes(Tag.SegmentedRedPaletteColorLookupTableData + channel);
    const entries =
      descriptor && (plain ? readEntries(plain, descriptor) : segmented && expandSegments(segmented, descriptor));
    if (!entries) throw incomplete('palette');
    return { first: descriptor.first, entries };
  });
  // Whatever the descriptor says, 8-bit colours turn up in either half of a 16-bit word.
  const shift = channels.some(({ entries }) => greatest(entries) > 255) ? 8 : 0;
  const count = Math.min(...channels.map(({ entries }) => entries.length));
  const colors = Uint8Array.from({ length: 3 * count }, (_, i) => channels[i % 3].entries[Math.floor(i / 3)] >> shift);
  return paletteOf(channels[0].first, colors);
}

/** A table that cannot be read is left out, and adds to `warnings`. */
export function readVoiLuts(
  voi: DataSet,
  negativeValues: boolean,
  warnings: NonNullable<ImageMetadata['warnings']>,
): LookupTable[] {
  return tableItems(voi, Tag.VOILUTSequence).flatMap((item) => {
    try {
      return readLookupTable(item, negativeValues);
    } catch (error) {
      throwIfFault(error);
      warnings.push({ code: 'invalid-metadata', message: "The file's VOI table is incomplete, so a window is used." });
      return [];
    }
  });
}
