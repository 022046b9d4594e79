import { DataSet, type DataElement } from './data-set.js';
import * as Tag from './tags.js';

/** In the attributes of a new file: a data set whose elements are written as they came, unless a keyword names them too. */
export const COPY = Symbol('copy');

/** The items of an element. Undefined if it is no sequence, or a broken one. */
export function itemsOf(element: DataElement | undefined): DataSet[] | undefined {
  if (!element) return undefined;
  const { vr, bytes } = element;
  // Where the file gives no VR, only the first tag tells: that of an item, or of the sequence's end (PS3.5 7.5).
  const opensSequence = bytes[0] === 0xfe && bytes[1] === 0xff && bytes[3] === 0xe0;
  try {
    return vr === 'SQ' || (!vr && opensSequence) ? element.items() : undefined;
  } catch {
    return undefined;
  }
}

/** Some elements of a data set, with no hold on the bytes of its file. Sequences keep their items, but not their bytes. */
export function detached(dataSet: DataSet, wanted: (tag: number) => boolean, parent?: DataSet): DataSet {
  const copy = new DataSet(parent);
  for (const [tag, element] of dataSet.elements) {
    if (!wanted(tag) && tag !== Tag.SpecificCharacterSet) continue;
    const items = itemsOf(element)?.map((item) => detached(item, () => true, copy));
    const vr = items ? 'SQ' : element.vr === 'SQ' ? undefined : element.vr;
    // Not `slice`, which gives a view of a Node buffer.
    const bytes = new Uint8Array(items ? [] : element.bytes);
    copy.elements.set(tag, withValue(vr, bytes, element.littleEndian, items));
  }
  return copy;
}

/** Apart from `detached`, since a closure made there would hold the file. */
const withValue = (
  vr: string | undefined,
  bytes: Uint8Array,
  littleEndian: boolean,
  items: DataSet[] = [],
): DataElement => ({
  vr,
  bytes,
  littleEndian,
  items: () => items,
});
