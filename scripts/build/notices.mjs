import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const PACKAGE = /^\0?(.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+)/;

/** The file with a package's licence: its own, or for one that ships none, ours in licences/. */
function licenceFile(folder, name) {
  const own = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (own) return path.join(folder, own);
  const kept = path.join(import.meta.dirname, 'licences', `${path.basename(name)}.txt`);
  if (existsSync(kept)) return kept;
  throw new Error(`${name} is bundled but has no licence text. Add it as ${path.relative('.', kept)}.`);
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  return `${name} ${version} (${license})\n\n${readFileSync(licenceFile(folder, name), 'utf8').trim()}`;
}

/** A Rollup plugin that writes the licences of all bundled packages. `prebundled` holds files that Rollup never saw. */
export const notices = (prebundled, { native = true } = {}) => ({
  name: 'notices',
  generateBundle(_, bundle) {
    const files = [...prebundled, ...Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])];
    const folders = new Set(files.flatMap((file) => PACKAGE.exec(file)?.[1] ?? []));
    const codecs = native ? [readFileSync(new URL('native-notices.txt', import.meta.url), 'utf8')] : [];
    const source = [...[...folders].sort().map(noticeOf), ...codecs].join(`\n\n${'-'.repeat(80)}\n\n`);
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-NOTICES.txt', source });
  },
});
