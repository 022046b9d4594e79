import { chmodSync, cpSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { notices } from './notices.mjs';
import { unmappedLibraries, withSourceMaps } from './source-maps.mjs';
import { typescript } from './typescript.mjs';

/** The Rollup configuration of the companion: one file with its libraries, so that the package depends on none of them. */
export const server = {
  input: 'server/cli.ts',
  output: {
    dir: 'dist/server',
    format: 'es',
    banner: '#!/usr/bin/env node',
    inlineDynamicImports: true,
    ...withSourceMaps,
  },
  plugins: [
    unmappedLibraries(),
    typescript(),
    nodeResolve({ exportConditions: ['node'], preferBuiltins: true }),
    notices([], { native: false }),
    {
      name: 'server-files',
      writeBundle() {
        chmodSync('dist/server/cli.js', 0o755);
        cpSync('server/lua', 'dist/server/lua', { recursive: true });
      },
    },
  ],
  onwarn(warning) {
    if ((warning.ids ?? [warning.id]).every((id) => id?.includes('node_modules'))) return;
    throw new Error(warning.message);
  },
};
