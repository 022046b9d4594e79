import { transform } from 'esbuild';
import { minify as terse } from 'terser';
import { codecChunkName } from './codecs.mjs';

/** Characters past which a chunk is a library that loads on demand. Terser would take most of the build's time on those. */
const LARGE = 500_000;

/** A Rollup plugin that minifies every chunk but the codecs', which come minified. */
export const minify = () => ({
  name: 'minify',
  async renderChunk(code, { facadeModuleId }) {
    if (codecChunkName(facadeModuleId)) return null;
    if (code.length > LARGE)
      return (await transform(code, { minify: true, format: 'esm', target: 'es2022', legalComments: 'none' })).code;
    return (await terse(code, { ecma: 2020, module: true, compress: { passes: 2 }, format: { comments: false } })).code;
  },
});
