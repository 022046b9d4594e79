import { readFileSync } from 'node:fs';
import { transform } from 'esbuild';

/** A Rollup plugin that lists the English texts for translators. A test keeps the Arabic's keys complete. */
export const texts = () => ({
  name: 'texts',
  async generateBundle() {
    const { code } = await transform(readFileSync('core/base/text/ar.ts'), { loader: 'ts' });
    const { ARABIC } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    const english = Object.fromEntries(Object.keys(ARABIC).map((text) => [text, text]));
    this.emitFile({ type: 'asset', fileName: 'texts.json', source: `${JSON.stringify(english, null, 2)}\n` });
  },
});
