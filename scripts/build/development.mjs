// Bundles the source into .build/ for the browser tests. It takes a second or two, because nothing is minified.
import path from 'node:path';
import { build } from 'rolldown';
import { codecChunkName, codecs } from './codecs.mjs';
import { ENTRIES } from './entries.mjs';

const root = path.resolve(import.meta.dirname, '../..');

/** What the entries import at once goes in two chunks, so that a test's page makes few requests. Core gets no Lit. */
const groups = [
  { name: 'engine', tags: ['$initial'], test: (id) => !/[\\/](components|@?lit[\w-]*)[\\/]/.test(id) },
  { name: 'elements', tags: ['$initial'], test: (id) => !/[\\/](index\.ts|entry\.ts|enhance[\\/].+)$/.test(id) },
];

export async function buildForDevelopment() {
  await build({
    cwd: root,
    input: ENTRIES,
    plugins: [codecs(() => undefined)],
    output: {
      dir: '.build',
      cleanDir: true,
      sourcemap: true,
      // Tests tell by these names whether a codec runs in a worker.
      chunkFileNames: ({ facadeModuleId }) => `chunks/${codecChunkName(facadeModuleId) ?? '[name]'}-[hash].js`,
      codeSplitting: { groups },
    },
  });
  await build({
    cwd: root,
    input: 'server/cli.ts',
    platform: 'node',
    output: { dir: '.build/server', sourcemap: true, codeSplitting: false },
  });
}
