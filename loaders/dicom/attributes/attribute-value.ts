// One attribute of one frame, by its keyword or tag, as plain values.

import { onDemand } from '../../../core/base/lazy.js';
import { DicomError } from '../../../core/base/problem.js';
import type { TagValue } from '../../../core/image/tag-value.js';
import { itemsOf } from '../copies.js';
import type { DataElement, DataSet } from '../data-set.js';
import * as Tag from '../tags.js';
import { COMMON_KEYWORDS } from './common-keywords.js';
import type { DictionaryEntry } from './dictionary.js';
import { creatorTagOf, hex, isPrivate } from './tag-numbers.js';
import { binaryValues, NUMBER_SIZES, TEXT_VR, vrOf } from './value-representations.js';

/** These hold one value, in which a backslash is only a character (PS3.5 6.4). */
const SINGLE_TEXT = /^(LT|ST|UR|UT)$/;

export interface Attribute {
  vr: string;
  value: TagValue;
}

const COMMON = Object.entries(COMMON_KEYWORDS);

const dictionary = (): Promise<typeof import('./dictionary.js')> =>
  onDemand(() => import('./dictionary.js'), 'the DICOM dictionary');

/** Takes a keyword in any letter case, or a tag such as `00180060` or `(0018,0060)`. */
export async function tagNamed(keywordOrTag: string): Promise<number> {
  const name = String(keywordOrTag).trim();
  const digits = /^[(x]?([\da-f]{4}),? ?([\da-f]{4})\)?$/i.exec(name);
  const common = COMMON.find(([keyword]) => keyword.toLowerCase() === name.toLowerCase());
  const tag = digits ? parseInt(digits[1] + digits[2], 16) : (common?.[1][0] ?? (await dictionary()).tagOf(name));
  if (tag === undefined) {
    const message = `"${name.slice(0, 80)}" is no DICOM keyword. Give one such as "KVP", or a tag such as "00180060".`;
    throw new DicomError('invalid-command', message);
  }
  if (tag >>> 16 === 0x7fe0 && (tag & 0xffff) > 2)
    throw new DicomError('invalid-command', 'The pixel data cannot be read as an attribute. Use voxels().');
  return tag;
}

export async function entryOf(tag: number, dataSet?: DataSet): Promise<DictionaryEntry | undefined> {
  const common = COMMON.find(([, [each]]) => each === tag);
  if (common) return { name: common[0], vr: common[1][1] };
  return (await dictionary()).lookUp(tag, isPrivate(tag) ? dataSet?.text(creatorTagOf(tag)) : undefined);
}

/** Text that is no number stays text. */
function toNumber(text: string): number | string {
  // Software in some locales writes a decimal comma.
  const number = Number(text.replace(',', '.'));
  return Number.isFinite(number) ? number : text;
}

function plainValues(dataSet: DataSet, tag: number, element: DataElement, vr: string): (string | number | undefined)[] {
  if (NUMBER_SIZES[vr])
    return binaryValues(element, vr).map((each) => (typeof each === 'bigint' ? Number(each) : each));
  const text = dataSet.text(tag, vr);
  if (text === undefined || SINGLE_TEXT.test(vr)) return [text];
  const isNumeric = vr === 'DS' || vr === 'IS';
  return text.split('\\').map((part) => (part.trim() && isNumeric ? toNumber(part) : part.trim() || undefined));
}

async function itemValue(item: DataSet, signed: boolean): Promise<Record<string, TagValue | undefined>> {
  const entries: [string, TagValue | undefined][] = [];
  for (const tag of item.elements.keys()) {
    const name = isPrivate(tag) ? undefined : (await entryOf(tag))?.name?.replace(/^RETIRED_/, '');
    entries.push([name ?? hex(tag, 8), (await attributeIn(item, tag, signed))?.value]);
  }
  return Object.fromEntries(entries);
}

async function attributeIn(dataSet: DataSet, tag: number, signed: boolean): Promise<Attribute | undefined> {
  const element = dataSet.elements.get(tag);
  if (!element) return undefined;
  const vr = vrOf(element, element.vr ?? (await entryOf(tag, dataSet))?.vr, signed);
  if (vr === 'SQ') {
    const items = await Promise.all(element.items().map((item) => itemValue(item, signed)));
    return items.length > 0 ? { vr, value: items } : undefined;
  }
  if (!NUMBER_SIZES[vr] && !TEXT_VR.test(vr))
    return element.bytes.length > 0 ? { vr, value: new Uint8Array(element.bytes) } : undefined;
  const values = plainValues(dataSet, tag, element, vr);
  const value = values.length > 1 ? values : values[0];
  return value === undefined ? undefined : { vr, value };
}

/** Where a frame's attributes may be, the most specific first: its functional groups, then the shared ones (PS3.3 C.7.6.16). */
function holdersOf(top: DataSet, frame: number): DataSet[] {
  const groups = [top.items(Tag.PerFrameFunctionalGroupsSequence)[frame], top.item(Tag.SharedFunctionalGroupsSequence)];
  return groups.flatMap((group) => {
    if (!group) return [];
    // A private macro may repeat standard attributes with other values, such as those of a file that it was made from.
    const macros = [...group.elements].flatMap(([tag, element]) =>
      isPrivate(tag) ? [] : (itemsOf(element)?.[0] ?? []),
    );
    return [group, ...macros];
  });
}

/** `dataSets` are a file's meta header, if it has one, and its data set. Undefined if the attribute is absent or empty. */
export async function readAttribute(dataSets: DataSet[], frame: number, tag: number): Promise<Attribute | undefined> {
  for (const top of dataSets) {
    const signed = top.number(Tag.PixelRepresentation, 'US') === 1;
    for (const holder of [...holdersOf(top, frame), top]) {
      const attribute = await attributeIn(holder, tag, signed);
      if (attribute) return attribute;
    }
  }
  return undefined;
}
