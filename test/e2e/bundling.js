// What a bundler makes of the package. It runs in the project that package.release.test.js installs the package in.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { build } from 'vite';
import { FLAT, flatFile } from '../support/compressed.js';
import { outcomeOf, serve } from '../support/pages.js';
import { ball, scan } from '../support/phantom.js';
import { root } from '../support/prerequisites.js';

const UIDS = { SOPClassUID: '1.2.840.10008.5.1.4.1.1.2', StudyInstanceUID: '2.25.7', SeriesInstanceUID: '2.25.1' };

const HOST_WITH_LIT = `
  import { LitElement } from 'lit';
  import { getEngine, SeriesList } from 'dicom-elements';
  Object.assign(globalThis, { getEngine, sharesLit: SeriesList.prototype instanceof LitElement });`;

/** `packed` is the folder that holds the tarball. */
export function describeBundling(project, open, packed) {
  /** Builds a script with Vite's defaults. `modules` are those with code in the entry or in what it imports statically. */
  async function bundle(name, script) {
    const folder = path.join(project, name);
    mkdirSync(folder);
    writeFileSync(path.join(folder, 'main.js'), script);
    writeFileSync(path.join(folder, 'index.html'), '<script type="module" src="/main.js"></script>');
    const { output } = await build({ root: folder, configFile: false, logLevel: 'error' });
    const chunks = new Set(output.filter(({ isEntry }) => isEntry));
    const [entry] = chunks;
    for (const { imports } of chunks)
      for (const file of imports) chunks.add(output.find(({ fileName }) => fileName === file));
    const modules = [...chunks].flatMap((chunk) =>
      Object.keys(chunk.modules).filter((id) => chunk.modules[id].renderedLength > 0),
    );
    const head = `<!doctype html><link rel="icon" href="data:,"><script type="module" src="/${entry.fileName}"></script>`;
    return { folder: path.join(folder, 'dist'), head, modules, output };
  }

  describe('the package', () => {
    const tarball = () =>
      path.join(
        packed,
        readdirSync(packed).find((name) => name.endsWith('.tgz')),
      );

    it('passes publint', async () => {
      const pack = { tarball: Uint8Array.from(readFileSync(tarball())).buffer };
      const { messages, pkg } = await publint({ pack, strict: true });
      assert.deepEqual(
        messages.map((message) => formatMessage(message, pkg)),
        [],
      );
    });

    it('passes Are The Types Wrong', () => {
      const command = [path.join(root, 'node_modules/.bin/attw'), tarball(), '--profile', 'esm-only'];
      const { status, stdout, stderr } = spawnSync(process.execPath, [...command, '--no-definitely-typed']);
      assert.equal(status, 0, `${stdout}${stderr}`);
    });
  });

  describe('with a bundler', () => {
    it('takes only the modules that are used', async () => {
      const { modules, output } = await bundle(
        'one-class',
        "import { RunLengthMap } from 'dicom-elements/core'; globalThis.map = new RunLengthMap(1, 1, 1);",
      );
      assert.match(modules.join(), /run-length-map/);
      assert.doesNotMatch(modules.join(), /viewport|engine|\/lit/);
      assert.equal(output.filter(({ type }) => type === 'chunk').length, 1);
    });

    it('takes one class, and defines no tag', async (t) => {
      const { folder, head, modules } = await bundle(
        'own-tag',
        "import { DicomViewport } from 'dicom-elements/classes'; customElements.define('my-viewport', DicomViewport);",
      );
      assert.doesNotMatch(modules.join(), /study-viewer|volume-viewport|lit-html/);
      const routes = { '/': `${head}<my-viewport src="a.dcm"></my-viewport>`, '/a.dcm': await flatFile() };
      const page = await open(t, (await serve(t, routes, { folder })).origin);
      assert.deepEqual([await outcomeOf(page, 'my-viewport'), page.problems], [FLAT, []]);
      assert.equal(await page.evaluate(() => customElements.get('dicom-viewport')), undefined);
    });

    it("shares the host's Lit, keeps what libraries need, and shares an engine with the script tag", async (t) => {
      const { folder, head } = await bundle('with-lit', HOST_WITH_LIT);
      const cdn = await serve(t, {}, { headers: { 'Access-Control-Allow-Origin': '*' } });
      const slices = scan(ball([0, 0, 0], 14, 1000), { each: () => UIDS });
      const routes = {
        '/': `${head}<volume-viewport src="ct/{0..${slices.length - 1}}" mode="3d"><measure-tool></measure-tool></volume-viewport>`,
        '/a.dcm': await flatFile('JPEG-LS'),
        ...Object.fromEntries(slices.map((file, index) => [`/ct/${index}`, file])),
      };
      const page = await open(t, (await serve(t, routes, { folder })).origin);
      assert.deepEqual(await page.evaluate('[sharesLit, litHtmlVersions.length]'), [true, 1]);
      // 3D is drawn by vtk.js and a report is written by dcmjs, and both rely on their modules' side effects.
      const reportSize = await page.$eval('measure-tool', async (tool) => {
        const viewport = tool.parentElement;
        await viewport.settled();
        viewport.mode = null;
        await viewport.settled();
        await tool.settled();
        const { x, y, width, height } = viewport.getBoundingClientRect();
        tool.addAnnotation({ type: 'point', points: [viewport.canvasToWorld([x + width / 2, y + height / 2])] });
        return (await tool.export('sr')).size;
      });
      assert.ok(reportSize > 1000);

      const mixed = await page.evaluate(async (origin) => {
        const { createViewport, getEngine } = await import(`${origin}/core.js`);
        const container = document.body.appendChild(document.createElement('div'));
        container.style.height = '100px';
        document.body.insertAdjacentHTML('beforeend', '<dicom-viewport src="a.dcm"></dicom-viewport>');
        const viewport = createViewport(container, { src: 'a.dcm', info: true });
        await viewport.settled();
        const volume = createViewport(container, {
          src: document.querySelector('volume-viewport').src,
          kind: 'volume',
        });
        await volume.settled();
        return [getEngine() === globalThis.getEngine(), (await viewport.probePixel(0, 0)).value];
      }, cdn.origin);
      assert.deepEqual([mixed, await outcomeOf(page), page.problems], [[true, FLAT.value], FLAT, []]);
    });

    it('still takes the script-tag build', async (t) => {
      const { folder, head } = await bundle('minified', "import 'dicom-elements/dist/dicom-elements.js';");
      const routes = {
        '/': `${head}<dicom-viewport src="a.dcm"></dicom-viewport>`,
        '/a.dcm': await flatFile('JPEG-LS'),
      };
      assert.deepEqual(await outcomeOf(await open(t, (await serve(t, routes, { folder })).origin)), FLAT);
    });
  });
}
