// The elements in React, Vue and Svelte. It runs in the project that package.release.test.js installs the package in.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import vue from '@vitejs/plugin-vue';
import { build } from 'vite';
import { FLAT, flatFile } from '../../support/compressed.js';
import { ctSeries } from '../../support/dicom-writer.js';
import { outcomeOf, serve } from '../../support/pages.js';
import { root } from '../../support/prerequisites.js';

const ENTRIES = { React: 'react.js', Vue: 'vue.js', Svelte: 'svelte.svelte.js' };
const LIBRARIES = ['react', 'react-dom', '@types/react', 'vue', 'svelte', 'preact', 'solid-js'];

const FIRST = { generation: 1, slice: 0, center: 1128, zoom: 2, alt: 'CT', draw: true, close: false };

/** Builds the three apps for the browser and for a server. */
async function buildApps(folder) {
  for (const ssr of [false, true]) {
    const input = Object.fromEntries(Object.entries(ENTRIES).map(([name, file]) => [name, path.join(folder, file)]));
    await build({
      root: folder,
      configFile: false,
      logLevel: 'error',
      plugins: [
        vue({ template: { compilerOptions: { isCustomElement: (tag) => tag.includes('-') } } }),
        svelte({ configFile: false }),
      ],
      build: {
        ssr,
        outDir: ssr ? 'server' : 'client',
        minify: false,
        reportCompressedSize: false,
        rolldownOptions: { input, preserveEntrySignatures: 'strict', output: { entryFileNames: '[name].js' } },
      },
    });
  }
}

export function describeFrameworks(project, open) {
  describe('in frameworks', () => {
    const [app, types] = ['app', 'types'].map((name) => path.join(project, name));

    before(async () => {
      mkdirSync(path.join(project, 'node_modules/@types'), { recursive: true });
      for (const name of LIBRARIES)
        symlinkSync(path.join(root, 'node_modules', name), path.join(project, 'node_modules', name), 'junction');
      for (const folder of [app, types])
        cpSync(path.join(import.meta.dirname, path.basename(folder)), folder, { recursive: true });
      await buildApps(app);
    });

    /** A page with `markup` in its root. `launch()` starts the app there, and `heard` lists what its listeners hear. */
    async function openApp(t, name, markup = '') {
      const routes = {
        '/': `<!doctype html><div id="root" style="width: 300px">${markup}</div>`,
        '/a.dcm': await flatFile(),
        '/favicon.ico': '',
        ...Object.fromEntries(ctSeries(3).map((file, index) => [`/ct/${index}`, file])),
      };
      const { origin, served } = await serve(t, routes, { folder: path.join(app, 'client') });
      const page = await open(t, origin);
      // Frameworks complain on the console. So does Chromium, of the way that the test reads pixels,
      // and Lit says so if Vite has chosen its development build.
      page.on('console', (message) => {
        if (/error|warn/.test(message.type()) && !/^(Canvas2D|Lit is in dev mode)/.test(message.text()))
          page.problems.push(message.text());
      });
      await page.evaluate(
        async (entry, first) => {
          const { start } = await import(entry);
          const heard = (globalThis.heard = []);
          const props = { ...first, sources: undefined, heard: ({ type }) => heard.push(type) };
          globalThis.launch = (more) =>
            void (globalThis.app = start(document.getElementById('root'), { ...props, ...more }));
        },
        `/${name}.js`,
        FIRST,
      );
      const update = (changes) =>
        page.evaluate((text) => globalThis.app.update(JSON.parse(text)), JSON.stringify(changes));
      const read = (selector, ...names) =>
        page.$eval(selector, (element, keys) => keys.map((key) => element[key]), names);
      const hears = (type) => page.waitForFunction((wanted) => globalThis.heard.includes(wanted), {}, type);
      return { page, served, update, read, hears };
    }

    for (const name of Object.keys(ENTRIES)) {
      it(`${name} sets attributes and properties, hears events, renders again and unmounts`, async (t) => {
        const { page, served, update, read, hears } = await openApp(t, name);
        await page.evaluate('launch()');
        assert.deepEqual(await outcomeOf(page), FLAT);
        assert.deepEqual(await read('#ct', 'zoom', 'alt', 'controls', 'info'), [2, 'CT', true, false]);
        assert.deepEqual(await read('freehand-roi', 'alwaysClose'), [false]);
        await hears('dicom-load');

        const sources = ['/ct/0', '/ct/1', '/ct/2'];
        await update({ sources, slice: 2, center: 48, close: true });
        assert.deepEqual(await outcomeOf(page), { value: 20, grey: 100, sliceCount: 3 });
        assert.deepEqual(await read('freehand-roi', 'alwaysClose'), [true]);
        const mean = await page.$eval('freehand-roi', async (roi) => {
          const corners = [-0.5, 2.5].flatMap((x, i) => (i ? [2.5, -0.5] : [-0.5, 2.5]).map((y) => [x, y, 4]));
          roi.addAnnotation({ points: corners, closed: true });
          await roi.settled();
          return roi.annotations[0].stats.mean;
        });
        assert.equal(mean, 20);
        await hears('dicom-annotation-change');

        // An equal list reloads nothing, and leaves the reader's slice and contour alone.
        await page.focus('#ct');
        await page.keyboard.press('Home');
        const requests = served.filter((url) => url.startsWith('/ct/')).length;
        await update({ sources, alt: 'Chest' });
        assert.equal((await outcomeOf(page)).value, 0);
        assert.equal(served.filter((url) => url.startsWith('/ct/')).length, requests);
        assert.equal((await read('freehand-roi', 'annotations'))[0].length, 1);

        await page.evaluate('app.update({ zoom: undefined, center: undefined, alt: undefined, draw: false })');
        await outcomeOf(page);
        assert.deepEqual(await read('#ct', 'zoom', 'windowCenter', 'childElementCount'), [1, 128, 0]);

        // What names the viewport by `for` follows when the framework replaces it.
        await update({ generation: 0 });
        await update({ generation: 2 });
        await outcomeOf(page);
        assert.deepEqual(await read('#ct', 'tool'), ['length']);

        const gone = await page.$('#ct');
        await page.evaluate('app.stop()');
        assert.deepEqual(await gone.evaluate((each) => [each.isConnected, each.sliceCount]), [false, 0]);
        assert.deepEqual(page.problems, []);
      });

      it(`${name} renders on a server, and hydrates`, async (t) => {
        const { toHtml } = await import(pathToFileURL(path.join(app, 'server', `${name}.js`)));
        const { page, update, read, hears } = await openApp(t, name, await toHtml(FIRST));
        assert.deepEqual(await outcomeOf(page), FLAT);
        assert.deepEqual(await read('#ct', 'zoom', 'controls', 'info'), [2, true, false]);
        assert.deepEqual(await read('freehand-roi', 'alwaysClose'), [false]);

        const rendered = await page.$('#ct');
        await page.evaluate("launch({ sources: ['/ct/1'] })");
        await page.waitForFunction((viewport) => viewport.sources, {}, rendered);
        await update({ center: 38 });
        assert.deepEqual(await outcomeOf(page), { value: 10, grey: 100, sliceCount: 1 });
        assert.ok(await rendered.evaluate((viewport) => viewport.isConnected));
        await hears('dicom-load');
        assert.deepEqual(page.problems, []);
      });
    }

    it('every element takes the values that frameworks give for "off" and "unset"', async (t) => {
      const manifest = JSON.parse(readFileSync(path.join(project, 'node_modules/dicom-elements/custom-elements.json')));
      const elements = manifest.modules.flatMap(({ declarations }) => declarations);
      const { page } = await openApp(t, 'React');
      const faults = await page.evaluate(async (all) => {
        const found = [];
        for (const type of ['dicom-warning', 'dicom-error'])
          addEventListener(type, ({ detail }) => found.push(`${detail.element}: ${detail.message}`));
        const viewport = document.body.appendChild(document.createElement('dicom-viewport'));
        viewport.src = '/a.dcm';
        for (const { tagName, attributes, members } of all) {
          const element = document.createElement(tagName);
          const flags = attributes.filter(({ fieldName }) => typeof element[fieldName] === 'boolean');
          for (const { name } of flags) element.setAttribute(name, 'false');
          found.push(...flags.filter(({ fieldName }) => element[fieldName]).map(({ name }) => `${tagName} ${name}`));
          viewport.append(element);
          for (const unset of [undefined, null]) {
            for (const { name, kind, readonly } of members) if (kind === 'field' && !readonly) element[name] = unset;
            await element.updateComplete;
            await element.settled?.();
          }
          element.remove();
        }
        return found;
      }, elements);
      assert.deepEqual([faults, page.problems], [[], []]);
    });

    it('the typings accept good usage and refuse bad', async () => {
      const usage = readFileSync(path.join(types, 'jsx.tsx'), 'utf8');
      for (const name of ['react', 'preact']) {
        const header = `/** @jsxImportSource ${name} */\nimport type {} from 'dicom-elements/${name}';\n`;
        writeFileSync(path.join(types, `${name}.tsx`), header + usage);
      }
      const checker = path.join(root, 'node_modules/vue-tsc/bin/vue-tsc.js');
      await promisify(execFile)(process.execPath, [checker], { cwd: types }).catch(({ stdout, stderr }) =>
        assert.fail(stdout + stderr),
      );
    });
  });
}
