import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build, createServer } from 'vite';
import { FLAT, flatFile } from '../support/compressed.js';
import { outcomeOf, serve, useBrowser } from '../support/pages.js';
import { root, withoutTools } from '../support/prerequisites.js';
import { describeBundling } from './bundling.js';
import { describeFrameworks } from './frameworks/suite.js';

const open = useBrowser();
const scratch = mkdtempSync(path.join(tmpdir(), 'dicom-elements-'));
after(() => rmSync(scratch, { recursive: true, force: true }));

const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd })).stdout;

/** A git repository of the working tree as it is, without anything built. */
async function repository() {
  const copy = path.join(scratch, 'repository');
  const tracked = (await run(root, 'git', 'ls-files', '--cached', '--others', '--exclude-standard')).trim().split('\n');
  for (const file of tracked.filter((name) => existsSync(path.join(root, name)))) {
    cpSync(path.join(root, file), path.join(copy, file));
  }
  await run(copy, 'git', 'init', '--quiet');
  await run(copy, 'git', 'add', '.');
  await run(
    copy,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Test',
  );
  return `git+${pathToFileURL(copy)}`;
}

/** Packs a copy without its scripts, since packing would rebuild dist under the other tests. */
async function tarball() {
  const copy = path.join(scratch, 'packed');
  for (const entry of ['dist', 'docs', 'core', 'custom-elements.json', 'README.md', 'LICENSE']) {
    cpSync(path.join(root, entry), path.join(copy, entry), { recursive: true });
  }
  const manifest = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  writeFileSync(path.join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return path.join(copy, (await run(copy, 'npm', 'pack', '--silent')).trim());
}

const VIEWPORT = '<dicom-viewport src="/a.dcm" controls></dicom-viewport>';

const USAGE = `
  import 'dicom-elements/dicom-viewport';
  import { registerExtension } from 'dicom-elements';
  import { getEngine, type Probe } from 'dicom-elements/core';
  import { DicomViewport } from 'dicom-elements/classes';
  import { loadSeries } from 'dicom-elements/loaders';
  customElements.define('my-viewport', class extends DicomViewport {});
  const viewport = document.querySelector('dicom-viewport')!;
  viewport.addEventListener('dicom-error', ({ detail }) => detail.code satisfies string);
  viewport.slice = viewport.sliceCount - 1;
  export const probe: Probe | null = await viewport.probePixel(0, 0);
  export const series = await loadSeries('a.dcm', { engine: getEngine() });
  await registerExtension({ id: 'typed', commands: [{ name: 'x', run: ({ viewport }) => viewport?.reset() }] });
  // @ts-expect-error: the types are real, not any
  viewport.zoom = 'large';
`;

for (const [name, locate, skip] of [
  ['npm pack', tarball, false],
  ['a git URL', repository, withoutTools('git') || (!existsSync(path.join(root, '.git')) && 'not a git checkout')],
]) {
  describe(`installed from ${name}`, { skip }, () => {
    const project = path.join(scratch, name.replace(/\W/g, '-'));

    before(async () => {
      mkdirSync(path.join(project, 'public'), { recursive: true });
      const files = {
        'package.json': '{ "private": true, "type": "module" }',
        'index.html': `<!doctype html><script type="module" src="/main.js"></script>${VIEWPORT}`,
        'main.js': "import 'dicom-elements';",
        'usage.ts': USAGE,
        'public/a.dcm': await flatFile('JPEG 2000'),
      };
      for (const [file, content] of Object.entries(files)) writeFileSync(path.join(project, file), content);
      await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await locate());
    });

    async function assertShows(t, url) {
      const page = await open(t, url);
      assert.deepEqual([await outcomeOf(page), page.problems], [FLAT, []]);
    }

    it('shows JPEG 2000 by script tag', async (t) => {
      const page = `<script type="module" src="/node_modules/dicom-elements/dist/dicom-elements.js"></script>${VIEWPORT}`;
      const routes = { '/': page, '/a.dcm': await flatFile('JPEG 2000') };
      await assertShows(t, (await serve(t, routes, { folder: project })).origin);
    });

    it("shows JPEG 2000 in Vite's dev server", async (t) => {
      const server = await createServer({ root: project, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
      t.after(() => server.close());
      await assertShows(t, (await server.listen()).resolvedUrls.local[0]);
    });

    it("shows JPEG 2000 in Vite's build", async (t) => {
      await build({ root: project, logLevel: 'error' });
      await assertShows(t, (await serve(t, {}, { folder: path.join(project, 'dist') })).origin);
    });

    it('has a command that serves, with no library installed for it', async (t) => {
      const config = { port: 0, orthanc: { url: 'http://127.0.0.1:1' }, secret: randomUUID() };
      writeFileSync(path.join(project, 'companion.json'), JSON.stringify(config));
      const command = path.join(project, 'node_modules/.bin/dicom-elements');
      const child = spawn(command, ['serve', '--config', 'companion.json'], { cwd: project });
      t.after(() => child.kill());
      const [url] = /http:\S+/.exec(await once(child.stderr, 'data'));
      assert.equal((await fetch(`${url}/studies`)).status, 401);
      const installed = (file) => existsSync(path.join(project, 'node_modules', file));
      assert.deepEqual(['dicom-elements/dist/server/lua/dispatcher.lua', 'hono'].map(installed), [true, false]);
    });

    it('has types, a manifest and licence notices', async () => {
      const options = ['--noEmit', '--strict', '--target', 'es2022', '--module', 'nodenext', 'usage.ts'];
      await run(project, process.execPath, path.join(root, 'node_modules/typescript/bin/tsc'), ...options).catch(
        ({ stdout }) => assert.fail(stdout),
      );
      const installed = (file) => readFileSync(path.join(project, 'node_modules/dicom-elements', file), 'utf8');
      const { modules } = JSON.parse(installed('custom-elements.json'));
      const [element] = modules.find((each) => each.path === 'dist/dicom-viewport.js').declarations;
      const attributes = element.attributes.map((attribute) => attribute.name);
      assert.ok(['src', 'window-center', 'crossorigin'].every((attribute) => attributes.includes(attribute)));
      assert.equal(JSON.parse(installed('dist/texts.json'))['Pan tool'], 'Pan tool');
      assert.match(installed('dist/THIRD-PARTY-NOTICES.txt'), /lit-html[^]*David Bau[^]*OpenJPEG/);
    });

    if (locate !== tarball) return;
    describeFrameworks(project, open);
    describeBundling(project, open, path.join(scratch, 'packed'));
  });
}
