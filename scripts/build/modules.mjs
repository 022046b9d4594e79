import path from 'node:path';
import { codecChunkName } from './codecs.mjs';
import { ENTRIES } from './entries.mjs';

const entryNames = new Map(Object.entries(ENTRIES).map(([name, file]) => [path.resolve(file), name]));

/** Lit comes from the host's node_modules, so that a page has one copy of it. */
export const isLit = (specifier) => /^(lit|@lit\/[\w-]+)(\/|$)/.test(specifier);

/**
 * A module's place in dist/esm. Entries are at the top, and our other modules lie as in the source. Libraries are in
 * vendor/, since npm leaves any node_modules out of a package. `sideEffects` in package.json relies on these places.
 */
export function moduleFileName({ facadeModuleId: id }) {
  if (entryNames.has(id)) return `${entryNames.get(id)}.js`;
  if (codecChunkName(id)) return `codecs/${codecChunkName(id)}.js`;
  const isOurs = !id.startsWith('\0') && !id.includes('node_modules');
  const file = isOurs ? path.relative('.', id) : `vendor/${id.replace(/^\0?(.*?node_modules.)?/, '')}`;
  const plain = file.replaceAll('\\', '/').replaceAll('node_modules/', '');
  return `${plain.replace(/\.(ts|[cm]?js)$/, '').replace(/[^\w@./-]/g, '-')}.js`;
}
