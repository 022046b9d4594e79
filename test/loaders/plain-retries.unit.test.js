import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Engine } from '../../core/engine/engine.js';
import { ctSeries } from '../support/dicom-writer.js';
import { headlessView, openView, start } from '../support/headless.js';
import { multiFrame } from '../support/large-files.js';
import { rangeHost } from '../support/range-host.js';

const COUNT = 60;
const files = Object.fromEntries(ctSeries(COUNT).map((file, at) => [`/${at}`, file]));
const series = ({ origin }) => `${origin}/{0..${COUNT - 1}}`;
const large = { '/a': multiFrame(COUNT, 256) };

/** Fails each request for one second, from the eleventh on. */
function outage(fail) {
  let [count, from] = [0];
  return (request, response) => ++count > 10 && Date.now() - (from ??= Date.now()) < 1000 && fail(response);
}

const unavailable = (response) => response.writeHead(503).end();
const codesOf = ({ warnings }) => [...new Set(warnings.map(({ code }) => code))];

describe('a plain URL', { concurrency: true }, () => {
  const FAILURES = {
    503: unavailable,
    'broken connections': (response) => response.destroy(),
    'answers that are cut short': (response) =>
      response.writeHead(200, { 'Content-Length': 999 }).write('DICM', () => response.destroy()) || true,
  };
  for (const [name, fail] of Object.entries(FAILURES)) {
    it(`loses nothing to one second of ${name}`, async (t) => {
      const host = await rangeHost(t, files, { intercept: outage(fail) });
      const view = await openView(t, series(host));
      assert.deepEqual([view.sliceCount, view.warnings], [COUNT, []]);
      assert.ok(host.requests.length > COUNT);
    });
  }

  it('loses no frame of a large file to one second of 503', async (t) => {
    const host = await rangeHost(t, large, { intercept: outage(unavailable) });
    const { warnings, load } = await openView(t, `${host.origin}/a`);
    assert.deepEqual([warnings, load.slices.filter((slice) => load.cachedFrame(slice)).length], [[], COUNT]);
  });

  it('is not asked for again if it is missing or refused', async (t) => {
    const statuses = { '/3': 404, '/4': 403, '/5': 500 };
    const intercept = ({ url }, response) => statuses[url] && response.writeHead(statuses[url]).end();
    const host = await rangeHost(t, files, { intercept });
    assert.deepEqual(codesOf(await openView(t, series(host))), ['not-found', 'unauthorized', 'http-error']);
    assert.equal(host.requests.length, COUNT);
  });

  it('gets no retries once its host is known to be down', async (t) => {
    const host = await rangeHost(t, files, { intercept: (_, response) => unavailable(response) });
    await assert.rejects(openView(t, series(host)), { code: 'http-error', message: /HTTP 503\)\. Try again later/ });
    // With its retries, each file would take four.
    assert.ok(host.requests.length < 2 * COUNT, `${host.requests.length} requests`);
  });
});

describe('the time-out of a plain URL', () => {
  it('does not count the wait that Retry-After asks for', async (t) => {
    const intercept = (_, response) =>
      host.requests.length === 1 && response.writeHead(429, { 'Retry-After': 2 }).end();
    const host = await rangeHost(t, files, { intercept });
    await openView(t, `${host.origin}/0`, { engine: new Engine({ timeout: 1500 }) });
  });

  for (const [name, served, urlOf] of [
    ['files', files, series],
    ['frames', large, ({ origin }) => `${origin}/a`],
  ]) {
    it(`passes once for all ${name} of a silent host, which all come after a retry`, async (t) => {
      const host = await rangeHost(t, served, { intercept: () => host.requests.length > 10 });
      const view = headlessView(t, { engine: new Engine({ timeout: 1500 }) });
      await start(view, urlOf(host));
      await view.loaded();
      assert.deepEqual(codesOf(view), ['timeout']);
      assert.equal(new Set(view.warnings.map(({ message }) => message)).size, 1);
      assert.ok(host.requests.length <= 10 + 6, `${host.requests.length} requests`);

      // The user's click comes in a later moment than the failure.
      await sleep(100);
      host.intercept = undefined;
      view.engine.timeout = 30_000;
      view.retry();
      await view.loaded();
      assert.deepEqual([view.sliceCount, view.warnings], [COUNT, []]);
    });
  }
});
