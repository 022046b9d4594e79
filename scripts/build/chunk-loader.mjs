import { readFileSync } from 'node:fs';
import path from 'node:path';
import { transform } from 'esbuild';
import MagicString from 'magic-string';
import { edited, sourceName } from './source-maps.mjs';

const SOURCE = path.join(import.meta.dirname, 'chunk-recovery.mjs');
const FILE = 'chunks/recovery.js';

/**
 * What each import goes through. It reads the chunk's path from the function's text, which spares writing it twice.
 * The recovery itself may fail to load, so each try has a URL of its own.
 */
const handler = (recovery) => `
async function __withRecovery(importChunk) {
  try {
    return await importChunk();
  } catch (error) {
    const key = Symbol.for('dicom-elements.recovery.1');
    const resolve = (specifier) => new URL(specifier, import.meta.url).href;
    try {
      globalThis[key] ??= await import(/* @vite-ignore */ /* webpackIgnore: true */ resolve('${recovery}#' + Date.now()));
      return await globalThis[key].recover(resolve(/[.][^"'\`]+[.]js/.exec(importChunk)[0]));
    } catch {
      throw error;
    }
  }
}`;

/**
 * A Rollup plugin that hands each failed `import()` to chunk-recovery.mjs. The imports stay as they are written, so a
 * bundler can still follow them.
 */
export const chunkRecovery = () => ({
  name: 'chunk-recovery',
  renderChunk(code, { fileName, name, imports }, _, { chunks }) {
    const text = new MagicString(code);
    text.replace(/\bimport\(["']\.[^"']+["']\)/g, (whole) => `__withRecovery(() => ${whole})`);
    if (!text.hasChanged()) return null;
    const folder = path.posix.dirname(fileName);
    // A chunk beside the engine's can use its handler.
    const engine = imports.find((file) => chunks[file]?.name === 'engine' && path.posix.dirname(file) === folder);
    if (engine) text.append(`\nimport { lazy as __withRecovery } from './${path.posix.basename(engine)}';`);
    else text.append(handler(path.posix.relative(folder, FILE)));
    if (name === 'engine') text.append('\nexport { __withRecovery as lazy };');
    return edited(text);
  },
  async generateBundle() {
    const options = { minify: true, sourcemap: true, sourcefile: sourceName(SOURCE) };
    const { code, map } = await transform(readFileSync(SOURCE, 'utf8'), options);
    this.emitFile({ type: 'asset', fileName: FILE, source: `${code}//# sourceMappingURL=recovery.js.map\n` });
    this.emitFile({ type: 'asset', fileName: `${FILE}.map`, source: map });
  },
});
