// One contender's turn: a new tab with nothing cached, and what can be measured on it.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { SlowLink } from './slow-link.mjs';

export const VIEWPORT = 512;

/** Milliseconds after which a turn counts as hung. */
const TURN_LIMIT = 120_000;

const TYPES = { '.js': 'text/javascript', '.wasm': 'application/wasm', '.html': 'text/html' };

function filesIn(folders) {
  return Object.entries(folders).flatMap(([prefix, folder]) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => statSync(path.join(folder, file)).isFile())
      .filter((file) => path.extname(file) in TYPES)
      .map((file) => [`${prefix}/${file.replaceAll(path.sep, '/')}`, readFileSync(path.join(folder, file))]),
  );
}

const pageFor = ({ module, script }, job) => `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
  ${[script, module, '/pages/driver.js', '/pages/pixels.js'].map((url) => (url ? `<script type="module" src="${url}"></script>` : '')).join('')}
  <style>
    body { margin: 0; display: grid; grid-template-columns: auto auto; justify-content: start; background: #000 }
    body > div, body > div > dicom-viewport, body > div > volume-viewport { width: ${VIEWPORT}px; height: ${VIEWPORT}px }
    study-viewer { width: ${2 * VIEWPORT}px; height: ${VIEWPORT + 128}px }
    canvas { display: block }
  </style>
  <body><script type="module">
    import * as contender from '${module}';
    import { drive } from '/pages/driver.js';
    window.bench = drive(contender, ${JSON.stringify(job)});
  </script>`;

const gzippedCode = new Map();

/** Code and pages as a static host sends them. They are compressed once, ahead of the first turn that needs them. */
function gzipped(url, body) {
  const key = `${url} ${createHash('sha1').update(body).digest('hex')}`;
  if (!gzippedCode.has(key)) gzippedCode.set(key, gzipSync(body));
  return gzippedCode.get(key);
}

/** Serves from memory, so that the server takes as little as it can from the browser. Without a `link`, on loopback. */
async function serve(bodies, link) {
  const served = [];
  const texts = link ? [...bodies].filter(([url]) => path.extname(url) in TYPES) : [];
  const packed = new Map(texts.map(([url, body]) => [url, gzipped(url, body)]));
  const server = createServer((request, response) => {
    const url = request.url.split('?')[0];
    const body = bodies.get(url);
    if (!body) return response.writeHead(404).end();
    served.push({ url, at: Date.now() });
    const type = TYPES[path.extname(url)] ?? (url.endsWith('.zip') ? 'application/zip' : 'application/dicom');
    const headers = { 'Content-Type': type, 'Cache-Control': 'no-store' };
    if (packed.has(url))
      return link.respond(request, response, packed.get(url), { ...headers, 'Content-Encoding': 'gzip' });
    if (link) return link.respond(request, response, body, headers);
    return response.writeHead(200, { ...headers, 'Content-Length': body.length }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, served, origin: `http://127.0.0.1:${server.address().port}` };
}

/** Bytes of JavaScript objects, array buffers and canvases that a page holds on to. Textures and workers are left out. */
async function memoryOf(page) {
  const session = await page.createCDPSession();
  for (let pass = 0; pass < 3; pass++) await session.send('HeapProfiler.collectGarbage');
  const { usedSize, embedderHeapUsedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  const prototype = await page.evaluateHandle(() => HTMLCanvasElement.prototype);
  const canvases = await page.queryObjects(prototype);
  const painted = await canvases.evaluate((all) => all.reduce((sum, { width, height }) => sum + 4 * width * height, 0));
  return usedSize + embedderHeapUsedSize + backingStorageSize + painted;
}

/** The milliseconds of the longest task on the page's main thread since it was told to open its files. */
function longestTask(trace) {
  const { traceEvents } = JSON.parse(new TextDecoder().decode(trace));
  const open = traceEvents.find(({ name }) => name === 'open');
  const tasks = traceEvents.filter(({ name, pid, tid }) => name === 'RunTask' && pid === open.pid && tid === open.tid);
  return tasks.reduce((longest, { ts, dur = 0 }) => Math.max(longest, ts + dur - Math.max(ts, open.ts)), 0) / 1000;
}

/** Opens a set of files in a contender, and gives `use` the means to measure it. `watch` wraps each timed part. */
export async function visit({ browser, processorTime, watch }, contender, set, job, use) {
  const urls = Array.from({ length: set.count }, (_, index) => `/files/${index}.${set.extension ?? 'dcm'}`);
  const code = new Map(filesIn(contender.code));
  const bodies = new Map([
    ...code,
    ...filesIn({ '/pages': path.join(import.meta.dirname, 'pages') }),
    ...urls.map((url, index) => [url, set.file(index)]),
    ['/blank.html', Buffer.from('<!doctype html><link rel="icon" href="data:,">')],
    ['/page.html', Buffer.from(pageFor(contender, { ...job, ...contender.job, urls, facts: set.facts }))],
  ]);
  const page = await browser.newPage();
  const link = job.slowLink && new SlowLink();
  const { server, served, origin } = await serve(bodies, link);
  const crashed = new Promise((_, reject) => page.on('pageerror', reject).on('error', reject));
  const overdue = sleep(TURN_LIMIT, undefined, { ref: false }).then(() => Promise.reject(new Error('It hung.')));
  overdue.catch(() => undefined);
  const untilIdle = async () => {
    for (let tries = 0; tries < 30 && (await processorTime(() => sleep(100))) > 10; tries++);
  };

  async function load() {
    await untilIdle();
    let times;
    const processor = await watch(page, 'load', async () => {
      await page.goto(`${origin}/page.html`, { waitUntil: 'domcontentloaded' });
      times = await page.evaluate(async () => ({ ...(await window.bench.times), start: performance.timeOrigin }));
    });
    const fetched = new Set(served.map(({ url }) => url));
    if (!link && !urls.every((url) => fetched.has(url)))
      throw new Error('It said that it had loaded before it had every file.');
    return { ...times, processor };
  }

  const tools = {
    page,
    load,
    link,
    memory: () => memoryOf(page),
    async longestTaskOfLoad() {
      await page.tracing.start({ categories: ['-*', 'disabled-by-default-devtools.timeline', 'blink.user_timing'] });
      const stopped = load().then(
        () => page.tracing.stop(),
        async (error) => (await page.tracing.stop(), Promise.reject(error)),
      );
      return longestTask(await stopped);
    },
    gzippedCodeBy(time) {
      const early = new Set(served.filter(({ url, at }) => at <= time && code.has(url)).map(({ url }) => url));
      return [...early].reduce((sum, url) => sum + gzipSync(code.get(url)).length, 0);
    },
    /** Processor milliseconds a step. `references` are of the picture after the last. */
    async costOf(name, rehearsal, steps, references) {
      await page.evaluate((all) => window.bench.rehearse(all), rehearsal);
      await untilIdle();
      const perform = () => page.evaluate((...given) => window.bench.perform(...given), steps, references);
      return (await watch(page, name, perform)) / steps.length;
    },
  };
  try {
    await page.setViewport({ width: 2 * VIEWPORT, height: 2 * VIEWPORT });
    // The tab's process starts here, off the clock.
    await page.goto(`${origin}/blank.html`);
    return await Promise.race([use(tools), crashed, overdue]);
  } catch (cause) {
    const picture = path.join(tmpdir(), `bench-${contender.title.replace(/\W+/g, '-')}.png`);
    await page.screenshot({ path: picture });
    throw new Error(`${cause.message.split('\n')[0]} See ${picture}.`, { cause });
  } finally {
    server.closeAllConnections();
    server.close();
    await page.close();
  }
}
