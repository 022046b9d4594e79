import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import MagicString from 'magic-string';
import { edited } from './source-maps.mjs';

const folder = path.join(path.dirname(createRequire(import.meta.url).resolve('lucide/package.json')), 'dist/esm');

const files = new Map(
  [
    ...readFileSync(path.join(folder, 'lucide.mjs'), 'utf8').matchAll(/export \{(.+)\} from '(\.\/icons\/.+)'/g),
  ].flatMap(([, names, file]) => [...names.matchAll(/as (\w+)/g)].map(([, name]) => [name, path.join(folder, file)])),
);

/** A Rollup plugin that imports Lucide's icons one by one, which spares parsing the two thousand that are not used. */
export const icons = () => ({
  name: 'icons',
  transform(code) {
    if (!code.includes('"lucide"')) return null;
    const text = new MagicString(code).replace(/import \{([\w\s,]+)\} from "lucide";/g, (_, names) =>
      names
        .match(/\w+/g)
        .map((name) => `import ${name} from ${JSON.stringify(files.get(name))};`)
        .join(''),
    );
    return edited(text);
  },
});
