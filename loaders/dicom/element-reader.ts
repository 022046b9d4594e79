import { DicomError } from '../../core/base/problem.js';
import { DataSet, viewOf, type DataElement } from './data-set.js';
import * as Tag from './tags.js';

const ITEM = 0xfffee000;
const ITEM_END = 0xfffee00d;
const SEQUENCE_END = 0xfffee0dd;
const UNDEFINED_LENGTH = 0xffffffff;

/** Far beyond any real report, and far short of the call stack. */
const MAX_DEPTH = 100;

const SHORT_VRS = new Set('AE AS AT CS DA DS DT FD FL IS LO LT PN SH SL SS ST TM UI UL US'.split(' '));
const LONG_VRS = new Set('OB OD OF OL OV OW SQ SV UC UN UR UT UV'.split(' '));

export interface Encoding {
  explicit: boolean;
  littleEndian: boolean;
}

/** The VR of the element at `offset`, if what stands there is one. */
export function vrAt(bytes: Uint8Array, offset: number): string | undefined {
  const vr = String.fromCharCode(bytes[offset + 4], bytes[offset + 5]);
  return SHORT_VRS.has(vr) || LONG_VRS.has(vr) ? vr : undefined;
}

const damaged = (why: string): DicomError =>
  new DicomError('damaged', `This DICOM file is damaged: ${why}. Export or copy it again.`);

/**
 * Reads data elements (PS3.5 7) without copying their values. A sequence of known length is read only when it is asked
 * for, so a broken private one does no harm. Bytes that end early give what there is, and set `truncated`.
 */
export class ElementReader {
  truncated = false;
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    public offset: number = 0,
  ) {
    this.view = viewOf(bytes);
  }

  /** Reads to the end of the bytes or of the item, or while `wanted` holds for the next tag. */
  readInto(
    dataSet: DataSet,
    encoding: Encoding,
    wanted: (tag: number) => boolean = () => true,
    depth: number = 0,
  ): DataSet {
    if (depth > MAX_DEPTH)
      throw new DicomError(
        'too-large',
        `This file's sequences are nested more than ${MAX_DEPTH} deep. Export it again.`,
      );
    while (this.offset < this.bytes.length && this.hasRoomFor(8)) {
      const tag = this.tagAt(this.offset, encoding);
      if (!wanted(tag) || (tag === SEQUENCE_END && depth > 0)) break;
      if (tag >>> 16 === 0xfffe) {
        this.offset += 8;
        if (tag === ITEM_END && depth > 0) break;
      } else {
        const element = this.readElement(tag, dataSet, encoding, depth);
        if (element) dataSet.elements.set(tag, element);
      }
    }
    return dataSet;
  }

  private hasRoomFor(length: number): boolean {
    if (this.offset + length <= this.bytes.length) return true;
    this.offset = this.bytes.length;
    this.truncated = true;
    return false;
  }

  private tagAt(offset: number, { littleEndian }: Encoding): number {
    return this.view.getUint16(offset, littleEndian) * 0x10000 + this.view.getUint16(offset + 2, littleEndian);
  }

  private take(length: number): Uint8Array {
    const value = this.bytes.subarray(this.offset, this.offset + length);
    this.skip(length);
    return value;
  }

  private skip(length: number): void {
    if (this.hasRoomFor(length)) this.offset += length;
  }

  private readElement(tag: number, parent: DataSet, encoding: Encoding, depth: number): DataElement | undefined {
    // Some writers slip implicit elements into an explicit data set.
    const vr = encoding.explicit ? vrAt(this.bytes, this.offset) : undefined;
    const headerLength = vr && LONG_VRS.has(vr) ? 12 : 8;
    if (!this.hasRoomFor(headerLength)) return undefined;
    const start = (this.offset += headerLength);
    const length =
      vr && SHORT_VRS.has(vr)
        ? this.view.getUint16(start - 2, encoding.littleEndian)
        : this.view.getUint32(start - 4, encoding.littleEndian);

    // The value of UN is in implicit little endian, whatever the transfer syntax (PS3.5 6.2.2).
    const inner: Encoding = vr === 'UN' ? { explicit: false, littleEndian: true } : encoding;
    let items: DataSet[] | undefined;
    let fragments: Uint8Array[] | undefined;
    if (length !== UNDEFINED_LENGTH) this.skip(length);
    else if (tag === Tag.PixelData || vr === 'OB' || vr === 'OW') fragments = this.readFragments(inner);
    else items = this.readItems(parent, inner, vr === 'UN', depth);

    const bytes = this.bytes.subarray(start, this.offset);
    return {
      vr: vr === 'UN' ? undefined : vr,
      bytes,
      littleEndian: inner.littleEndian,
      fragments,
      items: () => (items ??= new ElementReader(bytes).readItems(parent, inner, vr === 'UN', depth, true)),
    };
  }

  /** The length of the next item, or undefined at the end of the sequence. */
  private nextItem(encoding: Encoding): number | undefined {
    if (!this.hasRoomFor(8)) return undefined;
    const tag = this.tagAt(this.offset, encoding);
    this.offset += 8;
    if (tag === SEQUENCE_END) return undefined;
    if (tag !== ITEM) throw damaged('a sequence holds something other than items');
    return this.view.getUint32(this.offset - 4, encoding.littleEndian);
  }

  private readItems(
    parent: DataSet,
    outer: Encoding,
    unknown: boolean,
    depth: number,
    bounded: boolean = false,
  ): DataSet[] {
    const items: DataSet[] = [];
    while (!bounded || this.offset < this.bytes.length) {
      const length = this.nextItem(outer);
      if (length === undefined) break;
      // Against the standard, a sequence relabelled as UN sometimes keeps its explicit VRs.
      const encoding = unknown && vrAt(this.bytes, this.offset) ? { ...outer, explicit: true } : outer;
      const reader = length === UNDEFINED_LENGTH ? this : new ElementReader(this.take(length));
      items.push(reader.readInto(new DataSet(parent), encoding, undefined, depth + 1));
    }
    return items;
  }

  private readFragments(encoding: Encoding): Uint8Array[] {
    const fragments: Uint8Array[] = [];
    for (let length = this.nextItem(encoding); length !== undefined; length = this.nextItem(encoding)) {
      const fragment = this.take(length);
      if (fragment.length === length) fragments.push(fragment);
    }
    return fragments;
  }
}
