import type { DataSet } from './data-set.js';

/**
 * Where a vendor's private attribute is in this data set (PS3.5 7.8.1). `tag` is its usual one, in block 10. Anonymisers
 * often drop the creator and keep the attribute, so a block 10 without a creator is taken to be the vendor's.
 */
export function privateTag(holder: DataSet, tag: number, creator: RegExp): number | undefined {
  const group = tag - (tag & 0xffff);
  for (let block = 0x10; block <= 0xff; block++) {
    if (creator.test(holder.text(group + block) ?? '')) return group + (block << 8) + (tag & 0xff);
  }
  return holder.has(group + 0x10) ? undefined : tag;
}

/** The numbers of a private attribute. `vr` is assumed where the file gives none. */
export function privateNumbers(holder: DataSet, tag: number, creator: RegExp, vr: string): number[] {
  const found = privateTag(holder, tag, creator);
  return found === undefined ? [] : holder.numbers(found, vr);
}

export const SIEMENS_MR = /^SIEMENS MR HEADER/i;
export const UIH = /^Image Private Header|UIH/i;
