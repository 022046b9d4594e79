// For Node tests that need servers and pages of their own.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, before } from 'node:test';
import { gzipSync } from 'node:zlib';
import puppeteer from 'puppeteer-core';
import sirv from 'sirv';
import { chromiumOptions } from './chromium.js';
import { build } from './prerequisites.js';

/**
 * Launches one browser for the file's tests, and returns a function that opens a URL in a fresh page of it. `whole` is as
 * for `chromiumOptions`. A page's `request` events need `networkEnabled`, which makes every request dearer.
 */
export function useBrowser({ whole, networkEnabled = false } = {}) {
  let browser;
  before(async () => (browser = await puppeteer.launch({ ...(await chromiumOptions({ whole })), networkEnabled })));
  after(() => browser.close());
  return async (t, url, prepare) => {
    const context = await browser.createBrowserContext();
    t.after(() => context.close());
    const page = await context.newPage();
    page.problems = [];
    page.on('pageerror', (error) => page.problems.push(error.message));
    await page.exposeFunction('reportViolation', (what) => page.problems.push(what));
    await page.evaluateOnNewDocument(() =>
      addEventListener('securitypolicyviolation', (event) => globalThis.reportViolation(event.effectiveDirective)),
    );
    await prepare?.(page);
    await page.goto(url);
    return page;
  };
}

/**
 * A loopback server for one test. A route is a body or a handler; other paths come from `folder`. `served` lists the
 * paths asked for.
 */
export async function serve(t, routes, { headers = {}, folder = build } = {}) {
  const files = sirv(folder, { dev: true });
  const served = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const route = routes[decodeURIComponent(pathname)];
    served.push(pathname);
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    if (route === undefined) return files(request, response);
    if (typeof route === 'function') return route(request, response);
    if (typeof route === 'string')
      response.setHeader('Content-Type', pathname.endsWith('.js') ? 'text/javascript' : 'text/html');
    return response.end(route);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return { origin: `http://127.0.0.1:${server.address().port}`, served };
}

/** What the page's viewport ends up with: its first pixel's value and the grey at its centre, or its error. */
export function outcomeOf(page, selector = 'dicom-viewport') {
  return page.$eval(selector, async (viewport) => {
    await customElements.whenDefined(viewport.localName);
    try {
      await viewport.settled();
    } catch ({ code, message }) {
      return { code, message };
    }
    const canvas = viewport.shadowRoot.querySelector('canvas');
    const [grey] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    return { value: (await viewport.probePixel(0, 0)).value, grey, sliceCount: viewport.sliceCount };
  });
}

export const gzippedSize = (bytes) => gzipSync(bytes).length;
