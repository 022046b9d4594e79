import { viewOf } from '../data-set.js';

/** The bytes of an attribute before its items: a name of 64, and five fields of 4. */
const ATTRIBUTE_HEAD = 84;
const ITEM_HEAD = 16;

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).split('\0')[0].trim();

/** The values of Siemens' CSA header by name, as text. A damaged header gives what comes before the damage. */
export function readCsaHeader(bytes: Uint8Array): Map<string, string[]> {
  const attributes = new Map<string, string[]>();
  const view = viewOf(bytes);
  const isVersion2 = textOf(bytes.subarray(0, 4)) === 'SV10';
  let at = isVersion2 ? 16 : 8;
  let left = at <= bytes.length ? view.getUint32(at - 8, true) : 0;
  // Version 1 adds the first attribute's number of items to each length.
  let excess: number | undefined;
  while (left-- > 0 && at + ATTRIBUTE_HEAD <= bytes.length) {
    const name = textOf(bytes.subarray(at, at + 64));
    const count = view.getUint32(at + 76, true);
    excess ??= count;
    at += ATTRIBUTE_HEAD;
    const values: string[] = [];
    for (let item = 0; item < count; item++) {
      if (at + ITEM_HEAD > bytes.length) return attributes;
      const length = isVersion2 ? view.getUint32(at + 4, true) : Math.max(0, view.getUint32(at, true) - excess);
      at += ITEM_HEAD;
      if (at + length > bytes.length) return attributes;
      values.push(textOf(bytes.subarray(at, at + length)));
      at += 4 * Math.ceil(length / 4);
    }
    attributes.set(name, values.filter(Boolean));
  }
  return attributes;
}
