import { readFileSync } from 'node:fs';
import MagicString from 'magic-string';
import { edited } from './source-maps.mjs';

const source = readFileSync(new URL('../../loaders/dicom/tags.ts', import.meta.url), 'utf8');
const numbers = new Map([...source.matchAll(/^export const (\w+) = (\w+);/gm)].map(([, name, tag]) => [name, tag]));

/**
 * A Rollup plugin that writes each `Tag.Keyword` as its number. A tag that only a lazy chunk reads would otherwise be a
 * variable, and an export, of the code for the first picture.
 */
export const tagNumbers = () => ({
  name: 'tag-numbers',
  transform: (code, id) =>
    id.endsWith('.ts') && code.includes('import * as Tag ')
      ? edited(new MagicString(code).replace(/\bTag\.(\w+)/g, (whole, name) => numbers.get(name) ?? whole))
      : null,
});
