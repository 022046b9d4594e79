import { t } from '../../../core/base/text/translate.js';
import type { DataSet, DataElement } from '../data-set.js';
import * as Tag from '../tags.js';
import { decodeUnlabelled } from '../text.js';
import { lookUp } from './dictionary.js';
import { creatorTagOf, hex, isPrivate, tagText } from './tag-numbers.js';
import { binaryValues, NUMBER_SIZES, TEXT_VR, vrOf } from './value-representations.js';

const MAX_TEXT = 10_000;
const MAX_NUMBERS = 256;
const MAX_BYTES = 16;
const MAX_DEPTH = 100;

/** An attribute, or an item of a sequence. */
export interface AttributeNode {
  /** The tags and item numbers that lead to it, which are the same from one file of a series to the next. */
  id: string;
  /** Empty for an item. */
  tag: string;
  name: string;
  vr: string;
  value: string;
  /** Read on first use. Undefined if it has none. */
  children?: () => AttributeNode[];
}

interface Place {
  id: string;
  depth: number;
  /** Whether "US or SS" is SS here. */
  signed: boolean;
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

const spaced = (keyword: string): string =>
  keyword.replace(/^RETIRED_/, '').replace(/(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, ' ');

function numbersText(element: DataElement, vr: string, size: number): string {
  const count = Math.floor(element.bytes.length / size);
  const values = binaryValues(element, vr, MAX_NUMBERS);
  return values.join('\\') + (count > MAX_NUMBERS ? `\\… ${t('({count} values)', { count })}` : '');
}

function valueText(dataSet: DataSet, tag: number, vr: string): string {
  const element = dataSet.elements.get(tag)!;
  const { bytes, fragments } = element;
  if (bytes.length === 0) return '';
  const count = element.wholeLength ?? bytes.length;
  if (Number.isNaN(count)) return '…';
  const size = t('{count} bytes', { count });
  if (fragments) return t('Compressed, {count} bytes', { count });
  if (count !== bytes.length) return size;
  if (NUMBER_SIZES[vr] && bytes.length % NUMBER_SIZES[vr] === 0) return numbersText(element, vr, NUMBER_SIZES[vr]);
  const opening = bytes.subarray(0, MAX_TEXT);
  const looksLikeText =
    vr === 'UN' &&
    opening.every((byte, at) => (byte >= 32 && byte < 127) || (!byte && at > 2 && at === bytes.length - 1));
  if (TEXT_VR.test(vr) || looksLikeText) {
    const text = (looksLikeText ? decodeUnlabelled(opening).replace('\0', '') : dataSet.text(tag, vr)) ?? '';
    return text.length >= MAX_TEXT ? `${text.slice(0, MAX_TEXT)}… (${size})` : text;
  }
  const shown = [...bytes.subarray(0, MAX_BYTES)].map((byte) => hex(byte, 2)).join(' ');
  return bytes.length > MAX_BYTES ? size : shown;
}

function itemNodes(items: DataSet[], place: Place): AttributeNode[] {
  return items.map((item, at) => {
    const id = `${place.id}/${at}`;
    const children =
      item.elements.size > 0 ? once(() => nodesOf(item, { ...place, id, depth: place.depth + 1 })) : undefined;
    // What a code or a content item is about, so that it need not be opened to be found.
    const value =
      item.text(Tag.CodeMeaning) ??
      itemsOf(item.elements.get(Tag.ConceptNameCodeSequence))?.[0]?.text(Tag.CodeMeaning) ??
      '';
    return { id, tag: '', name: t('Item {number}', { number: at + 1 }), vr: '', value, children };
  });
}

/** Undefined if it is not a sequence that can be read, which costs that attribute alone. */
function itemsOf(element: DataElement | undefined): DataSet[] | undefined {
  try {
    return element?.items();
  } catch {
    return undefined;
  }
}

function nodesOf(dataSet: DataSet, outer: Place): AttributeNode[] {
  const signed = (dataSet.number(Tag.PixelRepresentation, 'US') ?? Number(outer.signed)) === 1;
  return [...dataSet.elements].map(([tag, element]) => {
    const entry = lookUp(tag, isPrivate(tag) ? dataSet.text(creatorTagOf(tag)) : undefined);
    const vr = vrOf(element, entry?.vr, signed);
    const name = entry?.name ? spaced(entry.name) : isPrivate(tag) ? t('Private') : t('Unknown');
    const node = { id: `${outer.id}/${hex(tag, 8)}`, tag: tagText(tag), name, vr };
    if (vr !== 'SQ') return { ...node, value: valueText(dataSet, tag, vr) };
    const items = outer.depth < MAX_DEPTH ? itemsOf(element) : undefined;
    if (!items) return { ...node, value: t('Damaged or nested too deeply') };
    const count = items.length;
    const children = count > 0 ? once(() => itemNodes(items, { id: node.id, depth: outer.depth, signed })) : undefined;
    return { ...node, value: count === 1 ? t('1 item') : t('{count} items', { count }), children };
  });
}

/** The attributes of a file's meta header and data set. */
export const attributeTree = (dataSets: DataSet[]): AttributeNode[] =>
  dataSets.flatMap((dataSet) => nodesOf(dataSet, { id: '', depth: 0, signed: false }));
