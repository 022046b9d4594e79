// A server refuses the code of the elements, and later serves it again.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, it } from 'node:test';
import { ctSlice } from '../support/dicom-writer.js';
import { report, slideLevel, textItem } from '../support/documents.js';
import { serve, useBrowser } from '../support/pages.js';
import { root } from '../support/prerequisites.js';

const open = useBrowser();

/** For each tag that shows its own message: its attributes, and something that it shows once it works. */
const WITH_FACE = {
  'dicom-report': ['src="report"', 'h2'],
  'dicom-tags': ['src="ct/{0..2}"', 'input[type=search]'],
  'image-marker': ['for="a" at="1 1 0"', '[part=ring]'],
  'measurement-table': ['for="a"', 'h2'],
  'segment-list': ['for="a"', 'h2'],
  'series-list': ['src="ct/{0..2}"', 'button.item'],
  'share-link': ['for="a"', '[part=button]'],
  'slide-viewport': ['src="slide"', 'canvas'],
  'source-picker': ['', 'h2'],
  'study-browser': ['', 'h2'],
  'study-viewer': ['src="ct/{0..2}"', 'dicom-viewport'],
  'viewport-toolbar': ['for="a"', '[part=actions]'],
};

const IN_VIEWPORT = ['freehand-roi', 'image-layer', 'measure-tool', 'segmentation-layer'];

const VIEWPORT = '<dicom-viewport id="a" src="ct/{0..2}" style="width:400px;height:200px"></dicom-viewport>';

const ALL_CHUNKS = /^\/chunks\//;

/** A page with a viewport that works. The server refuses the paths that match `server.refused`. */
async function start(t, { lang = 'en', refused, hash = '', markup = VIEWPORT } = {}) {
  const server = { refused };
  const files = {
    '/': `<html lang="${lang}"><script type="module" src="dicom-elements.js"></script>${markup}`,
    ...Object.fromEntries([0, 1, 2].map((index) => [`/ct/${index}`, ctSlice(index)])),
    '/report': report([textItem('Finding', 'None')]),
    '/slide': slideLevel(8),
  };
  const refuse = (_, response) => response.writeHead(503).end();
  const { origin } = await serve(
    t,
    new Proxy(files, { get: (_, url) => (server.refused?.test(url) ? refuse : files[url]) }),
  );
  const page = await open(t, `${origin}/${hash}`, (fresh) =>
    fresh.evaluateOnNewDocument(() => {
      globalThis.errors = [];
      addEventListener('dicom-error', ({ detail }) => globalThis.errors.push(`${detail.element} ${detail.code}`));
    }),
  );
  if (!refused) await page.$eval('#a', (viewport) => viewport.settled());
  return { page, server };
}

const add = (page, parent, markup) =>
  page.$eval(parent, (element, html) => element.insertAdjacentHTML('beforeend', html), markup);

const shown = (page, selector) => page.waitForSelector(selector, { visible: true });

const textOf = async (page, selector) => (await shown(page, selector)).evaluate((element) => element.textContent);

const outcomeOf = (page, selector) =>
  page.$eval(selector, async (element) => {
    try {
      await element.settled?.();
      return 'ok';
    } catch ({ code }) {
      return code;
    }
  });

const errorsOf = (page) => page.evaluate(() => globalThis.errors);

it("a viewer's settled() waits for the buttons of its header", async (t) => {
  const { page, server } = await start(t);
  // The retries take a second, so the message comes after the picture.
  server.refused = /share-body/;
  await add(page, 'body', '<study-viewer src="ct/{0..2}"></study-viewer>');
  const hasShareContent = await page.$eval('study-viewer', async (viewer) => {
    await viewer.settled();
    return Boolean(viewer.shadowRoot.querySelector('share-link').shadowRoot.querySelector('button'));
  });
  assert.equal(hasShareContent, true);
});

describe('an element whose code cannot be loaded', () => {
  it('is tested here, whatever its tag', () => {
    const { modules } = JSON.parse(readFileSync(path.join(root, 'custom-elements.json'), 'utf8'));
    const tags = modules.flatMap(({ declarations }) => declarations.flatMap(({ tagName }) => tagName ?? []));
    const others = ['orthanc-gateway', 'dicom-viewport', 'viewport-text', 'volume-viewport'];
    assert.deepEqual([...Object.keys(WITH_FACE), ...IN_VIEWPORT, ...others].sort(), tags.sort());
  });

  it('shows an accessible message, sends dicom-error, and works after Try again', async (t) => {
    const { page, server } = await start(t);
    const tags = Object.keys(WITH_FACE);
    server.refused = ALL_CHUNKS;
    await add(page, 'body', tags.map((tag) => `<${tag} ${WITH_FACE[tag][0]}></${tag}>`).join(''));
    for (const tag of tags) {
      const text = await textOf(page, `${tag} >>> [role=alert]`);
      assert.match(text, /cannot be shown\s+The code for .* could not be loaded/, tag);
    }
    assert.deepEqual(
      (await errorsOf(page)).sort(),
      tags.map((tag) => `${tag} code-unavailable`),
    );
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('axe-core') });
    const { violations } = await page.evaluate((include) => globalThis.axe.run({ include }), tags);
    assert.deepEqual(violations, []);
    assert.equal(await outcomeOf(page, 'series-list'), 'code-unavailable');

    server.refused = undefined;
    for (const tag of tags) {
      await page.click(`body > ${tag} >>> button`);
      await shown(page, `body > ${tag} >>> ${WITH_FACE[tag][1]}`);
      assert.equal(await outcomeOf(page, `body > ${tag}`), 'ok', tag);
      assert.equal(await page.$(`body > ${tag} >>> [role=alert]`), null, tag);
    }
    assert.deepEqual(page.problems, []);
  });

  it('speaks the language of the page, and keeps the focus through a second failure and the success', async (t) => {
    const { page, server } = await start(t, { lang: 'ar' });
    await page.waitForSelector('#a >>> [aria-label="صورة طبية"]', { visible: true });
    server.refused = ALL_CHUNKS;
    await add(page, 'body', '<dicom-tags src="ct/{0..2}"></dicom-tags>');
    assert.match(await textOf(page, 'dicom-tags >>> strong'), /^يتعذر عرض/);
    assert.doesNotMatch(await textOf(page, 'dicom-tags >>> button'), /Try again/);
    await page.focus('dicom-tags >>> button');
    await page.keyboard.press('Enter');
    await page.waitForFunction(() => globalThis.errors.length === 2);
    server.refused = undefined;
    await page.keyboard.press('Enter');
    await shown(page, 'dicom-tags >>> input:focus');
  });

  for (const tag of IN_VIEWPORT) {
    it(`has its viewport show the message, for <${tag}>`, async (t) => {
      const { page, server } = await start(t);
      server.refused = ALL_CHUNKS;
      await add(page, '#a', `<${tag} ${tag === 'image-layer' ? 'src="ct/{0..2}"' : ''}></${tag}>`);
      assert.match(await textOf(page, '#a >>> [part=warning]'), /The code for .* could not be loaded/);
      assert.ok((await errorsOf(page)).includes(`${tag} code-unavailable`));
      assert.deepEqual(await Promise.all([outcomeOf(page, tag), outcomeOf(page, '#a')]), ['code-unavailable', 'ok']);

      server.refused = undefined;
      await page.click('#a >>> .retry');
      await page.waitForFunction(() => !document.querySelector('#a').shadowRoot.querySelector('[part=warning]'));
      assert.equal(await outcomeOf(page, tag), 'ok');
      assert.deepEqual(page.problems, []);
    });
  }

  for (const [tag, viewport, refused] of [
    ['orthanc-gateway', 'dicom-viewport', /gateway-body/],
    ['volume-viewport', 'volume-viewport', /\/volumes-/],
  ]) {
    it(`has the message in place of the picture, for <${tag}>`, async (t) => {
      const inner = VIEWPORT.replaceAll('dicom-viewport', viewport);
      const markup = tag === viewport ? inner : `<${tag} url="pacs">${inner}</${tag}>`;
      const { page, server } = await start(t, { markup, refused });
      assert.match(await textOf(page, '#a >>> [part=error]'), /The code for .* could not be loaded/);
      assert.ok((await errorsOf(page)).includes(`${tag} code-unavailable`));
      server.refused = undefined;
      await page.click('#a >>> .retry');
      await page.waitForFunction(() => document.querySelector('#a').sliceCount > 0);
      assert.equal(await outcomeOf(page, '#a'), 'ok');
    });
  }

  it('says so when the code for a share link is missing, and opens the link after Try again', async (t) => {
    const markup = '<study-viewer id="a" src="ct/{0..2}" style="width:900px;height:400px"></study-viewer>';
    const sender = await start(t, { markup });
    const link = await sender.page.$eval('#a', async (viewer) => {
      viewer.layout = '1x2';
      await viewer.settled();
      return viewer.shadowRoot.querySelector('share-link').create({ type: 'view' });
    });
    const { page, server } = await start(t, { markup, refused: /open-link/, hash: new URL(link).hash });
    assert.match(await textOf(page, '#a >>> [part=warning]'), /The code for links could not be loaded/);
    server.refused = undefined;
    await page.click('#a >>> .retry');
    await page.waitForFunction(() => document.querySelector('#a').layout === '1x2');
    assert.equal(await outcomeOf(page, '#a'), 'ok');
    assert.deepEqual(page.problems, []);
  });
});
