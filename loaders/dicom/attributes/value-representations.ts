import { viewOf, type DataElement } from '../data-set.js';
import { tagText } from './tag-numbers.js';

export const TEXT_VR = /^(AE|AS|CS|DA|DS|DT|IS|LO|LT|PN|SH|ST|TM|UC|UI|UR|UT)$/;

/** Bytes of one value, for the VRs that hold binary numbers. */
export const NUMBER_SIZES: Record<string, number | undefined> = {
  US: 2,
  SS: 2,
  UL: 4,
  SL: 4,
  FL: 4,
  FD: 8,
  AT: 4,
  UV: 8,
  SV: 8,
};

/** The file's VR, else the dictionary's. `signed` says whether "US or SS" is SS here. */
export function vrOf({ vr, bytes }: DataElement, listed: string | undefined, signed: boolean): string {
  const opensItem = bytes.length >= 8 && viewOf(bytes).getUint32(0, true) === 0xe000fffe;
  const implied: Record<string, string | undefined> = { xs: signed ? 'SS' : 'US', ox: 'OW', lt: 'OW', up: 'UL' };
  return vr ?? implied[listed ?? ''] ?? listed ?? (opensItem ? 'SQ' : 'UN');
}

/** The fewest digits that are the same 32 bits. */
function shortest(float: number): number {
  const candidates = [6, 7, 8].map((digits) => Number(float.toPrecision(digits)));
  return candidates.find((each) => Math.fround(each) === float) ?? Number(float.toPrecision(9));
}

/** The first values of an element whose VR is in `NUMBER_SIZES`. A tag is given as text. */
export function binaryValues(
  { bytes, littleEndian: little }: DataElement,
  vr: string,
  most: number = Infinity,
): (number | bigint | string)[] {
  const view = viewOf(bytes);
  const size = NUMBER_SIZES[vr] ?? 1;
  const readers: Record<string, (at: number) => number | bigint | string> = {
    US: (at) => view.getUint16(at, little),
    SS: (at) => view.getInt16(at, little),
    UL: (at) => view.getUint32(at, little),
    SL: (at) => view.getInt32(at, little),
    FL: (at) => shortest(view.getFloat32(at, little)),
    FD: (at) => view.getFloat64(at, little),
    UV: (at) => view.getBigUint64(at, little),
    SV: (at) => view.getBigInt64(at, little),
    AT: (at) => tagText(view.getUint16(at, little) * 0x10000 + view.getUint16(at + 2, little)),
  };
  const length = Math.min(Math.floor(bytes.length / size), most);
  return Array.from({ length }, (_, index) => readers[vr](index * size));
}
