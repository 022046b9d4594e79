import type { Code } from '../../core/image/codes.js';
import type { DataSet } from './data-set.js';
import * as Tag from './tags.js';

/** An item of a code sequence (PS3.3 8.8). */
export function readCode(item: DataSet | undefined): Code | undefined {
  const value = item?.text(Tag.CodeValue) ?? item?.text(Tag.LongCodeValue) ?? item?.text(Tag.URNCodeValue);
  if (!item || !value) return undefined;
  return { value, scheme: item.text(Tag.CodingSchemeDesignator) ?? '', meaning: item.text(Tag.CodeMeaning) ?? value };
}
