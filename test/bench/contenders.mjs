// Who takes part, and the installing and bundling of the peers.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { root } from '../support/prerequisites.js';

const PEERS = path.join(import.meta.dirname, 'peers');

const { dependencies } = JSON.parse(readFileSync(path.join(PEERS, 'package.json'), 'utf8'));
const release = (name) => dependencies[name].replace(/\.0$/, '');

const cornerstone = {
  peer: true,
  module: '/peers/cornerstone/main.js',
  code: { '/peers/cornerstone': path.join(PEERS, 'dist/cornerstone') },
  lacks: ['zip', 'viewer'],
};

/** Our build in `dist`. */
export const oursIn = (dist, title) => ({
  title,
  module: '/pages/ours.js',
  // A peer is bundled with the benchmark's module, and ours has a tag of its own.
  script: '/dist/dicom-elements.js',
  code: { '/dist': dist },
});

/** `code` is the folders that count as a contender's code, by URL. `lacks` is what it cannot do. */
export const CONTENDERS = {
  ours: oursIn(path.join(root, 'dist'), 'dicom-elements'),
  floor: { title: 'Floor', module: '/pages/floor.js', code: {}, lacks: ['jpeg-2000', 'jpeg-ls'] },
  cornerstone: { ...cornerstone, title: `Cornerstone3D ${release('@cornerstonejs/core')}` },
  'cornerstone-cpu': { ...cornerstone, title: 'Its CPU mode', job: { cpu: true } },
  dwv: {
    title: `DWV ${release('dwv')}`,
    peer: true,
    module: '/peers/dwv/main.js',
    code: { '/peers/dwv': path.join(PEERS, 'dist/dwv'), '/assets': path.join(PEERS, 'node_modules/dwv/dist/assets') },
    lacks: ['jpeg-ls', 'frames-jpeg-ls', 'viewer'],
  },
};

export function ensurePeers() {
  const changed = (file) => (existsSync(path.join(PEERS, file)) ? statSync(path.join(PEERS, file)).mtimeMs : 0);
  const sources = readdirSync(PEERS).filter((file) => /\.(m?js|json)$/.test(file));
  if (sources.every((file) => changed(file) < changed('dist/dwv/main.js'))) return;
  console.error('Installing and bundling the peers…');
  execSync('npm install --no-audit --no-fund --loglevel error && node build.mjs', {
    cwd: PEERS,
    stdio: ['ignore', 2, 2],
  });
}
