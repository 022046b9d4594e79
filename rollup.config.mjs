import { rmSync } from 'node:fs';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { compileHints, firstPictureChunks, inlineTagEntries } from './scripts/build/chunks.mjs';
import { foreignConsoles } from './scripts/build/consoles.mjs';
import { ENTRIES } from './scripts/build/entries.mjs';
import { icons } from './scripts/build/icons.mjs';
import { codecChunkName, codecs } from './scripts/build/codecs.mjs';
import { minify } from './scripts/build/minify.mjs';
import { notices } from './scripts/build/notices.mjs';
import { server } from './scripts/build/server.mjs';
import { tagNumbers } from './scripts/build/tags.mjs';
import { texts } from './scripts/build/texts.mjs';
import { typescript } from './scripts/build/typescript.mjs';

const prebundled = new Set();

/** Lit's browser build throws when it is imported in Node. Its Node build runs in both, given a stand-in for the DOM. */
const universalLit = () => ({
  name: 'universal-lit',
  async resolveId(specifier, importer) {
    if (specifier === '@lit-labs/ssr-dom-shim') return path.resolve('scripts/build/dom-shim.mjs');
    if (!/^(lit-html|@lit\/reactive-element)(\/|$)/.test(specifier)) return null;
    const { id } = await this.resolve(specifier, importer);
    return id.replace(/(node_modules[\\/](?:lit-html|@lit[\\/]reactive-element))([\\/])/, '$1$2node$2');
  },
});

const browser = {
  input: ENTRIES,
  output: {
    dir: 'dist',
    format: 'es',
    manualChunks: firstPictureChunks(),
    chunkFileNames: ({ facadeModuleId }) => `chunks/${codecChunkName(facadeModuleId) ?? '[name]'}-[hash].js`,
  },
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist', { recursive: true, force: true }) },
    codecs((file) => prebundled.add(file)),
    inlineTagEntries(),
    typescript(),
    tagNumbers(),
    icons(),
    universalLit(),
    nodeResolve({ browser: true }),
    commonjs({ include: /node_modules[\\/](fast-deep-equal|seedrandom|globalthis|spark-md5|loglevel)/ }),
    foreignConsoles(),
    minify(),
    compileHints(),
    notices(prebundled),
    texts(),
  ],
  onwarn(warning) {
    if (warning.code === 'CIRCULAR_DEPENDENCY' && warning.ids.every((id) => id.includes('node_modules'))) return;
    throw new Error(warning.message);
  },
};

export default [browser, server];
