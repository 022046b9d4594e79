// A browser finds the chunks of an entry only once the entry has come. These let it ask for them in the same round trip.
import MagicString from 'magic-string';
import { edited } from './source-maps.mjs';

/** For each entry at the top of dist/, the files that it imports at once. */
const LIST = 'modulepreload.json';

/** A Rollup plugin. It must come before `chunkRecovery`, which handles the failures of the imports that it adds. */
export const entryChunks = () => ({
  name: 'entry-chunks',
  renderChunk(code, { isEntry }, _, { chunks }) {
    if (!isEntry) return null;
    const text = new MagicString(code);
    // The import of the entry itself reports a failure.
    text.replace(/\bimport\(["']\.\/([\w-]+\.js)["']\)/g, (whole, file) => {
      const early = chunks[file].imports.map((chunk) => `import('./${chunk}')`);
      return `(Promise.allSettled([${early.join(', ')}]), ${whole})`;
    });
    return text.hasChanged() ? edited(text) : null;
  },
  generateBundle(_, bundle) {
    const entries = Object.values(bundle).filter(({ isEntry, fileName }) => isEntry && !fileName.includes('/'));
    const list = Object.fromEntries(entries.map(({ fileName, imports }) => [fileName, imports]));
    this.emitFile({ type: 'asset', fileName: LIST, source: `${JSON.stringify(list, null, 2)}\n` });
  },
});
