import { rmSync } from 'node:fs';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { chunkRecovery } from './scripts/build/chunk-loader.mjs';
import { chunkNames, firstPictureChunks, inlineTagEntries } from './scripts/build/chunks.mjs';
import { foreignConsoles } from './scripts/build/consoles.mjs';
import { ENTRIES } from './scripts/build/entries.mjs';
import { entryChunks } from './scripts/build/entry-chunks.mjs';
import { icons } from './scripts/build/icons.mjs';
import { codecs } from './scripts/build/codecs.mjs';
import { exportInPlace, minify, minifyStyles, simplify } from './scripts/build/minify.mjs';
import { isLit, moduleFileName } from './scripts/build/modules.mjs';
import { notices } from './scripts/build/notices.mjs';
import { shortenPrivateMembers } from './scripts/build/private-members.mjs';
import { server } from './scripts/build/server.mjs';
import { unmappedLibraries, withSourceMaps } from './scripts/build/source-maps.mjs';
import { tagNumbers } from './scripts/build/tags.mjs';
import { texts } from './scripts/build/texts.mjs';
import { typescript } from './scripts/build/typescript.mjs';

const prebundled = new Set();

/** Lit's browser build throws when it is imported in Node. Its Node build runs in both, given a stand-in for the DOM. */
const universalLit = () => ({
  name: 'universal-lit',
  async resolveId(specifier, importer) {
    if (specifier === 'lit/decorators.js') return path.resolve('scripts/build/property-decorator.mjs');
    if (specifier === '@lit-labs/ssr-dom-shim') return path.resolve('scripts/build/dom-shim.mjs');
    if (!/^(lit-html|@lit\/reactive-element)(\/|$)/.test(specifier)) return null;
    const { id } = await this.resolve(specifier, importer);
    return id.replace(/(node_modules[\\/](?:lit-html|@lit[\\/]reactive-element))([\\/])/, '$1$2node$2');
  },
});

/** The plugins that bring libraries in, for both builds. */
const libraries = () => [
  icons(),
  nodeResolve({ browser: true }),
  commonjs({ include: /node_modules[\\/](fast-deep-equal|seedrandom|globalthis|spark-md5|loglevel)/ }),
  foreignConsoles(),
  unmappedLibraries(),
];

function onwarn(warning) {
  if (warning.code === 'CIRCULAR_DEPENDENCY' && warning.ids.every((id) => id.includes('node_modules'))) return;
  throw new Error(warning.message);
}

/** For a script tag: minified, in few files, and with Lit inside. */
const scriptTag = {
  input: ENTRIES,
  output: {
    dir: 'dist',
    manualChunks: firstPictureChunks(),
    chunkFileNames: chunkNames(),
    generatedCode: { arrowFunctions: true, objectShorthand: true },
    ...withSourceMaps,
  },
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist', { recursive: true, force: true }) },
    codecs((file) => prebundled.add(file), { scriptTag: true }),
    inlineTagEntries(),
    minifyStyles(),
    shortenPrivateMembers(),
    typescript(),
    tagNumbers(),
    universalLit(),
    ...libraries(),
    simplify(),
    entryChunks(),
    chunkRecovery(),
    minify(),
    exportInPlace(),
    notices(prebundled),
    texts(),
  ],
  onwarn,
};

/** For bundlers and Node: one readable module for each source file, so that a bundler takes only what is used. */
const modules = {
  input: ENTRIES,
  external: isLit,
  output: { dir: 'dist/esm', preserveModules: true, entryFileNames: moduleFileName, ...withSourceMaps },
  plugins: [codecs(() => undefined), typescript(), ...libraries()],
  onwarn,
};

export default [scriptTag, modules, server];
