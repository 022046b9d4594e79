import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { sourceName } from './source-maps.mjs';

const root = path.resolve(import.meta.dirname, '../..');
const require = createRequire(import.meta.url);

const SPECIFIER = /^(codec|worker|wasm):(.+)$/;

/** An empty map in a library's place keeps the library out of ours. */
const NO_MAP = `\n//# sourceMappingURL=data:application/json;base64,${btoa('{"version":3,"sources":[""],"mappings":"A"}')}`;

const unmappedLibraries = {
  name: 'unmapped-libraries',
  setup: ({ onLoad }) =>
    onLoad({ filter: /node_modules.*\.m?js$/ }, (file) => ({ contents: readFileSync(file.path, 'utf8') + NO_MAP })),
};

/** `nameOf` gives a source's name in the map, from its whole path. */
async function bundle(contents, options, onInput, nameOf) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: path.join(root, 'loaders/codecs'), sourcefile: 'entry.js' },
    absWorkingDir: root,
    outfile: 'codec.js',
    bundle: true,
    target: 'es2022',
    sourcemap: 'external',
    write: false,
    metafile: true,
    // Emscripten's scripts would look for their wasm beside themselves, in ways that trip up bundlers and Node.
    define: { process: 'undefined', __filename: 'undefined', 'import.meta.url': '"file:///"' },
    alias: { fs: './scripts/build/empty.mjs', path: './scripts/build/empty.mjs' },
    supported: { 'dynamic-import': true },
    plugins: [unmappedLibraries],
    ...options,
  });
  for (const input of Object.keys(metafile.inputs)) onInput(path.resolve(root, input));
  const [map, script] = ['.map', '.js'].map((ending) => outputFiles.find((file) => file.path.endsWith(ending)).text);
  const parsed = JSON.parse(map);
  // Unminified code names each file in comments and keys, by a path that leads out of a linked node_modules.
  const code = script.replace(/(\.\.\/)+[^\s"]*?node_modules\//g, 'node_modules/');
  const sources = parsed.sources.map((source) => nameOf(path.resolve(root, source)));
  const sourcesContent = parsed.sourcesContent.map((text, at) => (sources[at].includes('node_modules') ? '' : text));
  return { code, map: { ...parsed, sources, sourcesContent } };
}

/** A module whose default export is a worker's script. That runs from a blob: URL, so its map needs an absolute one. */
function workerModule(context, id, { code, map }, mapFiles) {
  const script = JSON.stringify(`${code}//# sourceURL=${codecChunkName(id)}.js\n//# sourceMappingURL=`);
  if (!mapFiles) {
    const inline = Buffer.from(JSON.stringify({ ...map, sourcesContent: undefined }));
    return `export default ${script} + 'data:application/json;base64,${inline.toString('base64')}';`;
  }
  const name = `${codecChunkName(id)}.js.map`;
  context.emitFile({ type: 'asset', fileName: `chunks/${name}`, source: JSON.stringify(map) });
  return `export default ${script} + String(import.meta.url).replace(/[^/]*$/, '${name}');`;
}

/**
 * A Rollup plugin for the modules declared in loaders/codecs/bundled.d.ts. `onInput` hears of each file that goes in.
 * For a script tag, codecs are minified and a worker's map is a file. For a bundler, which would leave that file behind,
 * the worker's script holds its map.
 */
export const codecs = (onInput, { scriptTag = false } = {}) => ({
  name: 'codecs',
  // The id lacks the usual \0, which would have Rollup leave the module out of its maps.
  resolveId: (specifier) => (SPECIFIER.test(specifier) ? specifier : null),
  async load(id) {
    const [, kind, name] = SPECIFIER.exec(id) ?? [];
    if (kind === 'codec') {
      const entry = `export { default } from './${name}.ts';`;
      return bundle(entry, { format: 'esm', minify: scriptTag }, onInput, (file) => file);
    }
    if (kind === 'worker') {
      const entry = `import create from './${name}.ts'; import { serve } from './worker.ts'; serve(create);`;
      const script = await bundle(entry, { format: 'iife', minify: true }, onInput, sourceName);
      return { code: workerModule(this, id, script, scriptTag), map: { mappings: '' } };
    }
    if (kind === 'wasm') {
      const packed = gzipSync(readFileSync(require.resolve(name)), { level: 9 }).toString('base64');
      return { code: `export default '${packed}';`, map: { mappings: '' } };
    }
    return null;
  },
});

/** A readable name for the chunk of one of these modules. */
export function codecChunkName(id) {
  const [, kind, name] = SPECIFIER.exec(id ?? '') ?? [];
  if (!kind) return undefined;
  return `${kind === 'wasm' ? name.split('/')[1].replace('codec-', '') : path.basename(name)}-${kind}`;
}
