// @ts-expect-error dcmjs has no types. The part of it that we use is described below.
import { data } from 'dcmjs';
import { atOnce, eachOf, LongWork, type Steps } from '../../core/base/long-work.js';
import { COPY, itemsOf } from './copies.js';
import { swapped, type DataSet } from './data-set.js';
import * as Tag from './tags.js';
import { decodeUnlabelled } from './text.js';

/** Attributes by keyword. A sequence is an array of these, and what is undefined is left out. */
export type Attributes = { [keyword: string]: Value | undefined; [COPY]?: DataSet };
type Value = string | number | string[] | number[] | Attributes[] | Uint8Array | Uint16Array;

type Elements = Record<string, { vr: string; Value: unknown[] }>;

interface Stream {
  getBuffer(): ArrayBuffer;
}

/** A copied list of values is passed as one text, and a copied value may have been too long in its own file. */
const WRITE_OPTIONS = { allowInvalidVRLength: true };

interface Dcmjs {
  DicomDict: new (meta: Elements) => { write(options: typeof WRITE_OPTIONS): ArrayBuffer };
  DicomMessage: { write(elements: Elements, stream: Stream, syntax: string, options: typeof WRITE_OPTIONS): number };
  WriteBufferStream: new (options: { defaultSize: number; littleEndian: boolean }) => Stream;
  DicomMetaDictionary: Record<'nameMap' | 'dictionary', Record<string, { tag: string; vr: string } | undefined>>;
}

const { DicomDict, DicomMessage, DicomMetaDictionary, WriteBufferStream } = data as Dcmjs;

export const IMPLEMENTATION_UID = '2.25.272812513141712081747902033167544984032';

const IMPLICIT_LITTLE_ENDIAN = '1.2.840.10008.1.2';
const EXPLICIT_LITTLE_ENDIAN = '1.2.840.10008.1.2.1';

/** With explicit VRs, the length of a list of numbers has 16 bits (PS3.5 7.1.2). */
const MAX_SHORT_LENGTH = 0xfffe;

/** A number in the 16 characters of a Decimal String, with as many digits as fit. */
function decimal(number: number): string {
  let text = String(number);
  for (let digits = 15; text.length > 16; digits--) text = String(Number(number.toPrecision(digits)));
  return text;
}

function bufferOf({ buffer, byteOffset, byteLength }: Uint8Array | Uint16Array): ArrayBufferLike {
  return byteLength === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + byteLength);
}

/** The bytes of one number, by VR. */
const WORD_SIZES: Record<string, number | undefined> = { AT: 2, OW: 2, OF: 4, OL: 4, OD: 8, OV: 8, SV: 8, UV: 8 };

/** The elements of a file that was read. Numbers that are text keep every character, and other text becomes UTF-8. */
function* copied(dataSet: DataSet, onLongValue: () => void): Steps<Elements> {
  const elements: Elements = {};
  for (const [tag, element] of dataSet.elements) {
    // Group lengths would be wrong in the new file.
    if (tag === Tag.SpecificCharacterSet || (tag & 0xffff) === 0) continue;
    const key = tag.toString(16).toUpperCase().padStart(8, '0');
    const isCreator = (tag >>> 16) % 2 === 1 && (tag & 0xffff) < 0x100;
    const vr =
      element.vr ??
      (isCreator ? 'LO' : DicomMetaDictionary.dictionary[`(${key.slice(0, 4)},${key.slice(4)})`]?.vr) ??
      'UN';
    const { bytes, littleEndian } = element;
    const items = itemsOf(element) ?? (vr === 'SQ' && bytes.length === 0 ? [] : undefined);
    if (items) elements[key] = { vr: 'SQ', Value: yield* eachOf(items, (item) => copied(item, onLongValue)) };
    else if (/^(AE|AS|CS|DA|DS|DT|IS|TM|UI|UR|LO|LT|PN|SH|ST|UC|UT)$/.test(vr)) {
      const text = /DS|IS/.test(vr) ? decodeUnlabelled(bytes).replace(/[ \0]$/, '') : dataSet.text(tag, vr);
      if (new TextEncoder().encode(text).length > MAX_SHORT_LENGTH) onLongValue();
      elements[key] = { vr, Value: text ? [text] : [] };
    } else if (/^(US|SS|UL|SL|FL|FD)$/.test(vr)) elements[key] = { vr, Value: dataSet.numbers(tag, vr) };
    else {
      const value = littleEndian ? new Uint8Array(bytes) : swapped(bytes, WORD_SIZES[vr] ?? 1);
      elements[key] = { vr: /^O[BWFD]$/.test(vr) ? vr : 'UN', Value: [value.buffer] };
    }
  }
  return elements;
}

function* toElements(attributes: Attributes, onLongValue: () => void): Steps<Elements> {
  const elements = attributes[COPY] ? yield* copied(attributes[COPY], onLongValue) : {};
  for (const [keyword, value] of Object.entries(attributes)) {
    if (value === undefined && !attributes[COPY]) continue;
    const entry = DicomMetaDictionary.nameMap[keyword];
    if (!entry) throw new Error(`${keyword} is not a DICOM keyword`);
    const tag = entry.tag.replace(/[(,)]/g, '');
    if (value === undefined) {
      delete elements[tag];
      continue;
    }
    if (ArrayBuffer.isView(value)) {
      elements[tag] = { vr: value instanceof Uint8Array ? 'OB' : 'OW', Value: [bufferOf(value)] };
      continue;
    }
    // The dictionary's "US or SS": we write only unsigned pixels.
    const vr = entry.vr === 'xs' ? 'US' : entry.vr;
    let values: unknown[] = Array.isArray(value) ? value : value === '' ? [] : [value];
    if (vr === 'SQ') values = yield* eachOf(values as Attributes[], (item) => toElements(item, onLongValue));
    if (vr === 'DS') values = (values as number[]).map(decimal);
    const length = vr === 'DS' ? values.join('\\').length : vr === 'FL' ? 4 * values.length : 0;
    if (length > MAX_SHORT_LENGTH) onLongValue();
    elements[tag] = { vr, Value: values };
  }
  return elements;
}

/** A sequence of more items than this is written an item at a time. */
const FEW_ITEMS = 8;

/** The marks around items and sequences of undefined length (PS3.5 7.5). */
const mark = (element: number, length: number): Uint8Array =>
  new Uint8Array(Uint16Array.of(0xfffe, element, length, length).buffer);
const ITEM = mark(0xe000, 0xffff);
const ITEM_END = mark(0xe00d, 0);
const SEQUENCE_END = mark(0xe0dd, 0);

const isLong = ({ vr, Value }: Elements[string]): boolean =>
  vr === 'SQ' && (Value.length > FEW_ITEMS || (Value as Elements[]).some((item) => Object.values(item).some(isLong)));

function encode(elements: Elements, syntax: string): Uint8Array {
  const stream = new WriteBufferStream({ defaultSize: 1024, littleEndian: true });
  DicomMessage.write(elements, stream, syntax, WRITE_OPTIONS);
  return new Uint8Array(stream.getBuffer());
}

/** dcmjs cannot pause, so it gets the elements between long sequences, and each item of those by itself. */
function* encodeInto(parts: Uint8Array[], elements: Elements, syntax: string): Steps<void> {
  let waiting: Elements = {};
  for (const tag of Object.keys(elements).sort()) {
    if (!isLong(elements[tag])) {
      waiting[tag] = elements[tag];
      continue;
    }
    // An empty sequence without its end is the start of any sequence.
    parts.push(encode({ ...waiting, [tag]: { vr: 'SQ', Value: [] } }, syntax).subarray(0, -SEQUENCE_END.length));
    waiting = {};
    yield* eachOf(elements[tag].Value as Elements[], function* (item) {
      parts.push(ITEM);
      yield* encodeInto(parts, item, syntax);
      parts.push(ITEM_END);
    });
    parts.push(SEQUENCE_END);
  }
  if (Object.keys(waiting).length > 0) parts.push(encode(waiting, syntax));
}

/**
 * The parts of a Part 10 file with text in UTF-8. Its VRs are explicit, unless a value is too long for that. It is the last
 * stage of `work`.
 */
export async function writeDicomFile(attributes: Attributes, work: LongWork = new LongWork()): Promise<Uint8Array[]> {
  let syntax = EXPLICIT_LITTLE_ENDIAN;
  const useImplicit = (): void => {
    syntax = IMPLICIT_LITTLE_ENDIAN;
  };
  const elements = await work.run(toElements({ ...attributes, SpecificCharacterSet: 'ISO_IR 192' }, useImplicit));
  const meta = {
    FileMetaInformationVersion: Uint8Array.of(0, 1),
    MediaStorageSOPClassUID: attributes.SOPClassUID,
    MediaStorageSOPInstanceUID: attributes.SOPInstanceUID,
    TransferSyntaxUID: syntax,
    ImplementationClassUID: IMPLEMENTATION_UID,
    ImplementationVersionName: 'DICOM_ELEMENTS',
  };
  const parts: Uint8Array[] = [
    new Uint8Array(new DicomDict(atOnce(toElements(meta, useImplicit))).write(WRITE_OPTIONS)),
  ];
  await work.run(encodeInto(parts, elements, syntax), 1);
  return parts;
}
