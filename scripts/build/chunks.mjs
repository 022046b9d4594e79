import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { codecChunkName } from './codecs.mjs';

const ENTRY = /components[\\/]index\.ts$/;
const VIEWER = /study-viewer[\\/]entry\.ts$/;
const STACK = /dicom-viewport[\\/]index\.ts$/;
const CORE = /assembly[\\/]core\.ts$/;
/** A viewport imports the index of @lit/context, but none of these from it. */
const NOT_FOR_STACK = /@lit.context.lib.(controllers|decorators|value-notifier|context-root)/;
const FOR_ELEMENTS = /^components|^scripts|node_modules[\\/]@?lit/;
const SEVERAL_FILES = /series[\\/](several-files|stack-order|order|failed-files)\.ts$/;
const VOLUMES = /assembly[\\/]volumes\.ts$/;

/**
 * A Rollup plugin that gives the main entry and the viewer's their own copies of each tag's entry. They would otherwise
 * import them, which is a request for each.
 */
export const inlineTagEntries = () => ({
  name: 'inline-tag-entries',
  resolveId(specifier, importer = '') {
    const copy = ENTRY.test(importer) ? 'inlined.ts' : VIEWER.test(importer) && 'viewer-inlined.ts';
    const folder = /^(\.\.?\/[\w-]+)\/index\.js$/.exec(specifier)?.[1];
    return copy && folder ? path.join(path.dirname(importer), folder, copy) : null;
  },
  load: (id) => (id.endsWith('inlined.ts') ? readFileSync(path.join(path.dirname(id), 'index.ts'), 'utf8') : null),
});

/**
 * Rollup's `manualChunks`. What the first picture needs goes in three chunks, rather than one for each set of entries that
 * share something: fewer requests, and better compression. The entries themselves stay apart, since each defines a tag.
 * What a volume needs beyond that is one more, since files are fetched only once it has all come.
 */
export function firstPictureChunks() {
  let eager, forStack, forCore, forVolumes;
  return (id, { getModuleIds, getModuleInfo }) => {
    const neededBy = (pattern) => {
      const needed = new Set([...getModuleIds()].filter((each) => pattern.test(each)));
      for (const each of needed) for (const imported of getModuleInfo(each).importedIds) needed.add(imported);
      return needed;
    };
    eager ??= neededBy(ENTRY);
    forStack ??= neededBy(STACK);
    forCore ??= neededBy(CORE);
    forVolumes ??= neededBy(VOLUMES);
    // A stack needs this for an image loader's pixels, and nothing else of the volumes.
    if (id.endsWith('raw-images.ts')) return 'raw-images';
    // The first picture of a series waits for these, so they come in one request.
    if (SEVERAL_FILES.test(id)) return 'several-files';
    // dist/core.js exports the volume modifiers, and must not fetch the rest with them.
    if (!eager.has(id) && forVolumes.has(id)) return forCore.has(id) ? 'modifiers' : 'volumes';
    if (!eager.has(id) || getModuleInfo(id).isEntry || id.endsWith('inlined.ts')) return undefined;
    // What the core may import, now or on demand, stays out of the chunks that hold Lit.
    if (!FOR_ELEMENTS.test(path.relative('.', id))) return 'engine';
    return forStack.has(id) && !NOT_FOR_STACK.test(id) ? 'viewport' : 'elements';
  };
}

export const isFirstPictureChunk = ({ name, isDynamicEntry }) =>
  !isDynamicEntry && /^(elements|viewport|engine)$/.test(name);

/** All that the content of a chunk depends on. */
const INPUTS = [
  'core',
  'loaders',
  'components',
  'scripts/build',
  'rollup.config.mjs',
  'tsconfig.json',
  'package-lock.json',
];

const filesIn = (entry) =>
  statSync(entry).isDirectory() ? readdirSync(entry).flatMap((name) => filesIn(path.join(entry, name))) : [entry];

/**
 * Rollup's `chunkFileNames`. Nearly every chunk imports the engine and so changes with it. They share one hash, which
 * compresses far better in the engine's list of imports. A codec has its own hash, and stays cached across releases.
 */
export function chunkNames() {
  const digest = createHash('sha256');
  for (const file of INPUTS.flatMap(filesIn).sort()) digest.update(file).update(readFileSync(file));
  const hash = digest.digest('hex').slice(0, 8);
  return ({ facadeModuleId }) => {
    const codec = codecChunkName(facadeModuleId);
    return codec ? `chunks/${codec}-[hash].js` : `chunks/[name]-${hash}.js`;
  };
}
