import * as Tag from './tags.js';
import { decodeText, decodeUnlabelled, shortAscii } from './text.js';

export interface DataElement {
  /** Undefined where the file does not say: in implicit syntax, and for `UN`. */
  vr?: string;
  /** A view of the file. It is short if the file ends early. */
  bytes: Uint8Array;
  /** For pixel data of which only the start is in `bytes`: the length of it all, or NaN if that is not known. */
  wholeLength?: number;
  littleEndian: boolean;
  /** Reads the value as a sequence. */
  items(): DataSet[];
  /** For encapsulated pixel data: the offset table, then each fragment that is whole. */
  fragments?: Uint8Array[];
}

type Reader = [size: number, read: (view: DataView, at: number, littleEndian: boolean) => number];

const BINARY: Record<string, Reader | undefined> = {
  US: [2, (view, at, little) => view.getUint16(at, little)],
  SS: [2, (view, at, little) => view.getInt16(at, little)],
  UL: [4, (view, at, little) => view.getUint32(at, little)],
  SL: [4, (view, at, little) => view.getInt32(at, little)],
  FL: [4, (view, at, little) => view.getFloat32(at, little)],
  FD: [8, (view, at, little) => view.getFloat64(at, little)],
};

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** A 16-bit value whose VR may be US or SS, read as signed or not by what it refers to. */
export const withSign = (value: number, signed: boolean): number => (signed ? (value << 16) >> 16 : value);

/** A copy with the bytes of each word of `size` bytes reversed. */
export function swapped(bytes: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(bytes.length);
  // For a size that is a power of two, this mirrors an index within its word.
  for (let i = 0; i < bytes.length; i++) out[i] = bytes[i ^ (size - 1)];
  return out;
}

/**
 * The elements of a file or of a sequence item. Having no dictionary, it is told the VR to assume where the file gives
 * none. An empty value reads as absent.
 */
export class DataSet {
  readonly elements = new Map<number, DataElement>();

  constructor(private readonly parent?: DataSet) {}

  has(tag: number): boolean {
    return Boolean(this.elements.get(tag)?.bytes.length);
  }

  /** The whole value, with backslashes between several. */
  text(tag: number, vr: string = 'LO'): string | undefined {
    const element = this.elements.get(tag);
    if (!element) return undefined;
    const text = shortAscii(element.bytes) ?? decodeText(element.bytes, this.characterSet, element.vr ?? vr);
    return text.replaceAll('\0', '').trim() || undefined;
  }

  texts(tag: number): string[] {
    return (this.text(tag)?.split('\\') ?? []).map((value) => value.trim());
  }

  /** The first value of a code string, in upper case. */
  code(tag: number): string | undefined {
    return this.texts(tag)[0]?.toUpperCase() || undefined;
  }

  /** NaN stands for a value that is empty or no number, so that the others keep their places. */
  numbers(tag: number, vr: string = 'DS'): number[] {
    const element = this.elements.get(tag);
    if (!element) return [];
    const reader = BINARY[element.vr === 'OW' ? 'US' : (element.vr ?? vr)];
    // Software in some locales writes a decimal comma.
    if (!reader) return this.texts(tag).map((value) => (value ? Number(value.replace(',', '.')) : NaN));
    const [size, read] = reader;
    const view = viewOf(element.bytes);
    const length = Math.floor(view.byteLength / size);
    return Array.from({ length }, (_, index) => read(view, index * size, element.littleEndian));
  }

  number(tag: number, vr?: string): number | undefined {
    const [first] = this.numbers(tag, vr);
    return Number.isFinite(first) ? first : undefined;
  }

  /** A binary value as it would be in a little-endian file. It may be a view of the file: copy what is kept. */
  bytes(tag: number): Uint8Array | undefined {
    const element = this.elements.get(tag);
    if (!element?.bytes.length) return undefined;
    return element.littleEndian || element.vr === 'OB' ? element.bytes : swapped(element.bytes, 2);
  }

  items(tag: number): DataSet[] {
    return this.elements.get(tag)?.items() ?? [];
  }

  item(tag: number): DataSet | undefined {
    return this.items(tag)[0];
  }

  private get characterSet(): string | undefined {
    const own = this.elements.get(Tag.SpecificCharacterSet);
    return own ? decodeUnlabelled(own.bytes).replaceAll('\0', '').trim() : this.parent?.characterSet;
  }
}
