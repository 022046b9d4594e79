// Chunks that fail to load, in a browser that asks again for a failed module and in one that remembers the failure.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { FLAT, flatFile } from '../support/compressed.js';
import { serve, useBrowser } from '../support/pages.js';
import { build, withoutTools } from '../support/prerequisites.js';
import { firefox } from './browsers/drivers.js';

const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/dicom-elements.js"></script>';

const chunks = readdirSync(path.join(build, 'chunks')).filter((name) => name.endsWith('.js'));
const codeOf = (name) => readFileSync(path.join(build, 'chunks', name), 'utf8');
const chunkNamed = (start) => chunks.find((name) => name.startsWith(start));

/** The chunk that unpacks gzip files, and one that it imports statically and the first picture does not need. */
const GZIP = chunkNamed('gzip-');
const DEPENDENCY = [...codeOf(GZIP).matchAll(/from"\.\/([^"]+)"/g)]
  .map(([, name]) => name)
  .find((name) => !name.startsWith('engine-'));

/** Runs in the page. Gives the first pixel's value, or the error's code and the class of its cause. */
async function show(src) {
  await customElements.whenDefined('dicom-viewport');
  document.body.innerHTML = `<dicom-viewport src="${src}"></dicom-viewport>`;
  const viewport = document.body.firstChild;
  try {
    await viewport.settled();
    return (await viewport.probePixel(0, 0)).value;
  } catch ({ code, cause }) {
    return `${code} ${cause.name}`;
  }
}

/** `openPage` gives something with `evaluate`. */
function describeRetries(openPage) {
  /** Each chunk in `broken` is refused `site.failures` times in all. The page's `ran` lists the chunks that were evaluated. */
  async function siteWith(t, broken, failures, headers) {
    const site = { failures };
    const routes = { '/': PAGE, '/a.dcm': gzipSync(await flatFile('JPEG-LS')) };
    for (const name of chunks) {
      routes[`/chunks/${name}`] = (_, response) => {
        if (broken.includes(name) && site.failures-- > 0) return response.writeHead(503).end();
        const counted = `${codeOf(name)}\n(globalThis.ran ??= []).push('${name}');`;
        return response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(counted);
      };
    }
    const page = await openPage(t, (await serve(t, routes, { headers })).origin);
    return { site, page };
  }

  async function assertNoCopies(page) {
    const ran = await page.evaluate(() => globalThis.ran.filter((name) => name !== 'recovery.js'));
    assert.deepEqual(ran, [...new Set(ran)]);
  }

  it('a chunk that fails once is fetched again with no error', async (t) => {
    const { page } = await siteWith(t, [GZIP], 1);
    assert.equal(await page.evaluate(show, 'a.dcm'), FLAT.value);
    await assertNoCopies(page);
  });

  const STRICT = { 'Content-Security-Policy': "script-src 'self' 'wasm-unsafe-eval'; worker-src blob:" };
  for (const [what, broken, headers] of [
    ['a chunk, under a strict policy', [GZIP], STRICT],
    ['a static dependency of a chunk', [DEPENDENCY]],
    ['everything on demand', chunks.filter((name) => !codeOf(name).startsWith('//# allFunctions'))],
  ]) {
    it(`after an outage of ${what}, the next try works`, async (t) => {
      assert.ok(broken.every(Boolean));
      const { site, page } = await siteWith(t, broken, Infinity, headers);
      assert.equal(await page.evaluate(show, 'a.dcm'), 'code-unavailable TypeError');
      site.failures = 0;
      assert.equal(await page.evaluate(show, 'a.dcm?again'), FLAT.value);
      await assertNoCopies(page);
    });
  }
}

describe('in Chromium', () => describeRetries(useBrowser()));

describe('in Firefox', { skip: withoutTools('firefox-esr', 'Xvfb') }, () => {
  let browser;
  before(async () => (browser = await firefox()));
  after(() => browser?.close());
  describeRetries(async (_, url) => {
    await browser.open(url);
    return browser;
  });
});
