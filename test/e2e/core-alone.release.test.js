import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { serve, useBrowser } from '../support/pages.js';
import { flatSeries } from '../support/patients.js';
import { root } from '../support/prerequisites.js';

const DIST = path.join(root, 'dist');

/** Each of Lit's packages names itself in a global list of versions. `@lit/context` has its event's name. */
const LIT = /litHtmlVersions|litElementVersions|reactiveElementVersions|context-request/;

const PAGE = `<!doctype html>
<body style="margin: 0">
<div style="width: 256px; height: 256px"></div>
<script type="module">
  import { createViewport } from './core.js';
  window.viewport = createViewport(document.querySelector('div'), { src: '{0..8}.dcm', slice: 4, info: true });
</script>`;

const open = useBrowser();

test('a page with only dist/core.js shows, measures, paints and saves, with no Lit and no tag', async (t) => {
  const files = Object.fromEntries(flatSeries(1, 1, 40).map((file, at) => [`/${at}.dcm`, Buffer.from(file)]));
  const { origin, served } = await serve(t, { '/': PAGE, ...files }, { folder: DIST });
  const page = await open(t, origin, (blank) =>
    blank.evaluateOnNewDocument(() => {
      globalThis.defined = [];
      customElements.define = (name) => globalThis.defined.push(name);
    }),
  );
  const fetchedCode = () =>
    served.filter((name) => name.endsWith('.js')).map((name) => readFileSync(path.join(DIST, name), 'utf8'));
  const dragWith = async (tool, from, to) => {
    await page.evaluate((name) => {
      globalThis.viewport.set({ tool: name });
      return globalThis.viewport.settled();
    }, tool);
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 4 });
    await page.mouse.up();
  };

  await page.evaluate(() => globalThis.viewport.settled());
  const hasEditing = () => fetchedCode().some((code) => code.includes('exportparts'));
  assert.equal(hasEditing(), false);
  await dragWith('length', [40, 40], [120, 40]);
  await dragWith('brush', [128, 128], [128, 128]);
  const outcome = await page.evaluate(async () => {
    const annotations = await globalThis.viewport.annotations();
    const masks = await globalThis.viewport.segmentation();
    await annotations.import(await annotations.export('sr'));
    await masks.import(await masks.export('seg'));
    return {
      lengths: annotations.annotations.map(({ stats }) => stats.length),
      counts: masks.segments.map(({ voxelCount }) => voxelCount),
      defined: globalThis.defined,
    };
  });

  assert.deepEqual(outcome, { lengths: [20], counts: [80, 80], defined: [] });
  assert.equal(hasEditing(), true);
  assert.equal(fetchedCode().filter((code) => LIT.test(code)).length, 0);
  assert.deepEqual(page.problems, []);

  // The same search does find Lit where it is.
  await page.evaluate(() => import('./dicom-viewport.js').then(() => undefined));
  assert.ok(fetchedCode().some((code) => LIT.test(code)));
});
