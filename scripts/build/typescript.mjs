import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { transform } from 'esbuild';

const tsconfigRaw = readFileSync(new URL('../../tsconfig.json', import.meta.url), 'utf8');

/** A Rollup plugin that strips types. Checking types is left to `tsc`. */
export const typescript = () => ({
  name: 'typescript',
  resolveId(specifier, importer) {
    if (!importer?.endsWith('.ts') || !specifier.startsWith('.')) return null;
    const source = path.resolve(path.dirname(importer), specifier.replace(/\.js$/, '.ts'));
    return existsSync(source) ? source : null;
  },
  async transform(code, id) {
    if (!id.endsWith('.ts')) return null;
    return transform(code, { loader: 'ts', target: 'es2022', tsconfigRaw, sourcemap: true, sourcefile: id });
  },
});
