// What the benchmarks in a browser share: a server, a browser, the data, and a count of processor time.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import puppeteer from 'puppeteer-core';
import sirv from 'sirv';
import { chromiumOptions } from '../support/chromium.js';
import { ramp, scan } from '../support/phantom.js';
import { corpus, root } from '../support/prerequisites.js';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The corpus's 140 CT slices of 512 by 512, in order, if it is there. */
export function corpusFiles() {
  const listing = path.join(corpus, 'expected.json');
  if (!existsSync(listing)) return undefined;
  const { folder, order } = JSON.parse(readFileSync(listing, 'utf8')).series.find((each) =>
    each.folder.endsWith('ct-phantom-140'),
  );
  return { name: folder, files: order.map((file) => readFileSync(path.join(corpus, folder, file))) };
}

/** The corpus's slices, else as many generated. */
export function ctFiles() {
  const found = corpusFiles();
  if (found) return found;
  const heights = Array.from({ length: 140 }, (_, k) => k);
  const noisy = (x, y, z) => ramp(x, y, z) + 20 * Math.sin(x * y + z);
  return {
    name: 'generated',
    files: scan(noisy, { size: 512, spacing: 0.5, heights, each: () => ({ StudyInstanceUID: '2.25.2' }) }),
  };
}

/** Serves `routes`, which are bodies by path, then `folders` by prefix. */
export async function startServer(routes, folders = {}) {
  const statics = Object.entries({ '/dist': path.join(root, 'dist'), ...folders }).map(([prefix, folder]) => [
    prefix,
    sirv(folder, { dev: true }),
  ]);
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const body = typeof routes === 'function' ? routes(pathname) : routes[pathname];
    if (typeof body === 'string')
      response.setHeader('Content-Type', pathname.endsWith('.js') ? 'text/javascript' : 'text/html');
    if (body !== undefined) return response.end(body);
    const [prefix, files] = statics.find(([start]) => pathname.startsWith(`${start}/`)) ?? [];
    if (!files) return response.writeHead(404).end();
    request.url = request.url.slice(prefix.length);
    return files(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => (server.closeAllConnections(), server.close()),
  };
}

/** `options` are Puppeteer's. */
export async function startBrowser(options = {}) {
  const browser = await puppeteer.launch({
    ...(await chromiumOptions({ whole: true })),
    protocolTimeout: 900_000,
    ...options,
  });
  const session = await browser.target().createCDPSession();
  const times = async () =>
    new Map((await session.send('SystemInfo.getProcessInfo')).processInfo.map(({ id, cpuTime }) => [id, cpuTime]));
  /** Milliseconds of processor time, over all the browser's processes, that `act` takes. */
  const processorTime = async (act) => {
    const before = await times();
    await act();
    return [...(await times())].reduce((sum, [id, time]) => sum + 1000 * (time - (before.get(id) ?? 0)), 0);
  };
  return { browser, processorTime };
}
