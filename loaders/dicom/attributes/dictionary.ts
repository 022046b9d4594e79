// @ts-expect-error dcmjs has no types. The part of it that we use is described below.
import entries from 'dcmjs/dictionary';
import { hex, isPrivate, tagText } from './tag-numbers.js';

export interface DictionaryEntry {
  /** The keyword. */
  name?: string;
  /** In lower case where it depends on other attributes, as `xs` for US or SS. */
  vr?: string;
}

/** By `(0010,0010)`, by `(6000-60FF,0010)` for a repeating group, and by `(0019,"CREATOR",10)` for a private tag. */
const dictionary = new Map(Object.entries(entries as Record<string, DictionaryEntry>));

/** The tag of a keyword of the standard, in any letter case. For a repeating group, that of its first. */
export function tagOf(keyword: string): number | undefined {
  const wanted = keyword.toLowerCase();
  for (const [key, { name }] of dictionary) {
    const parts =
      name?.replace(/^RETIRED_/, '').toLowerCase() === wanted && /^\((\w{4})(?:-\w{4})?,(\w{4})\)$/.exec(key);
    if (parts) return parseInt(parts[1] + parts[2], 16);
  }
  return undefined;
}

/** `creator` owns the block that a private tag is in (PS3.5 7.8.1). */
export function lookUp(tag: number, creator?: string): DictionaryEntry | undefined {
  const group = hex(tag >>> 16, 4);
  const element = hex(tag & 0xffff, 4);
  if (element === '0000') return dictionary.get(tagText(tag)) ?? { name: 'GroupLength', vr: 'UL' };
  if (!isPrivate(tag)) {
    const family = group.slice(0, 2);
    return dictionary.get(tagText(tag)) ?? dictionary.get(`(${family}00-${family}FF,${element})`);
  }
  if (element.startsWith('00')) return { name: 'PrivateCreator', vr: 'LO' };
  // The dictionary's private keys are in either case.
  const cases = (text: string): string[] => [text, text.toLowerCase()];
  return cases(group)
    .flatMap((own) =>
      [element.slice(2), element].flatMap(cases).map((end) => dictionary.get(`(${own},"${creator}",${end})`)),
    )
    .find(Boolean);
}
