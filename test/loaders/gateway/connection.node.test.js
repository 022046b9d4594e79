import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { Connection } from '../../../loaders/servers/connection.ts';
import { delayBefore } from '../../../loaders/servers/retries.ts';
import { answer, startFront } from '../../support/gateway.js';

const ok = (_, response) => answer(response, 200, {});
const connect = (url, settings = {}, hooks = {}) => new Connection(url, { settings: () => settings, ...hooks });
const tokensOf = ({ requests }) => requests.map(({ headers }) => headers.authorization);
const only =
  (token, status = 401) =>
  ({ headers }, response) =>
    answer(response, headers.authorization === `Bearer ${token}` ? 200 : status, {});

describe('credentials', () => {
  const carriers = [
    ['as Bearer', { token: ' abc\n' }, ({ headers }) => headers.authorization, 'Bearer abc'],
    ['as Bearer once', { token: 'Bearer abc' }, ({ headers }) => headers.authorization, 'Bearer abc'],
    [
      'in a named header',
      { token: 'abc', tokenHeader: 'X-Key' },
      ({ headers }) => [headers['x-key'], headers.authorization],
      ['abc', undefined],
    ],
    [
      'in the query',
      { token: 'a&b', tokenQuery: 'token' },
      ({ url, headers }) => [url, headers.authorization],
      ['/a?b=1&token=a%26b', undefined],
    ],
    [
      'as Basic',
      { username: 'zoë', password: 'p:w' },
      ({ headers }) => headers.authorization,
      `Basic ${Buffer.from('zoë:p:w').toString('base64')}`,
    ],
  ];
  for (const [name, settings, read, wanted] of carriers) {
    it(`go ${name}`, async (t) => {
      const server = await startFront(t, undefined, ok);
      await connect(server.url, settings).request(`${server.url}/a?b=1`);
      assert.deepEqual(read(server.requests[0]), wanted);
    });
  }

  it('come from the provider on each request', async (t) => {
    const server = await startFront(t, undefined, ok);
    let count = 0;
    const connection = connect(server.url, { token: 'unused', tokenProvider: async () => `t${++count}` });
    for (const path of ['a', 'b']) await connection.request(`${server.url}/${path}`);
    assert.deepEqual(tokensOf(server), ['Bearer t1', 'Bearer t2']);
  });

  it("go only below the gateway's URL", async (t) => {
    const [server, other] = [await startFront(t, undefined, ok), await startFront(t, undefined, ok)];
    const connection = connect(`${server.url}/pacs?key=k`, { token: 'abc' });
    for (const path of ['/pacs-two/a', '/pacs/../a', '/pacs/..%2fa', '/a']) await connection.request(server.url + path);
    await connection.request(`${other.url}/pacs/a`);
    for (const { url, headers } of [...server.requests, ...other.requests])
      assert.deepEqual([headers.authorization, url.includes('key')], [undefined, false], url);
  });

  for (const settings of [{}, { tokenHeader: 'token' }, { tokenQuery: 'token' }]) {
    it(`do not follow a redirect, with ${JSON.stringify(settings)}`, async (t) => {
      const other = await startFront(t, undefined, ok);
      const server = await startFront(t, undefined, (_, response) =>
        answer(response, 302, {}, { Location: other.url }),
      );
      await connect(server.url, { token: 'secret', ...settings })
        .send(`${server.url}/a`)
        .catch(({ code }) => assert.equal(code, 'http-error'));
      assert.equal(server.requests.length, 1);
      assert.doesNotMatch(JSON.stringify(other.requests), /secret/);
    });
  }

  it('are in no error', async (t) => {
    const server = await startFront(t, undefined, (request, response) =>
      request.url.startsWith('/drop') ? request.socket.destroy() : answer(response, 403, { detail: request.url }),
    );
    const failing = [
      [{ token: 'secret', tokenQuery: 'token' }, '/a'],
      [{ token: 'secret', tokenQuery: 'token' }, '/drop'],
      [{ token: 'sec\nret secret' }, '/a'],
      [{ tokenProvider: () => Promise.reject(new Error('secret')) }, '/a'],
    ];
    for (const [settings, path] of failing) {
      const error = await connect(server.url, settings)
        .request(server.url + path, { once: true })
        .then(assert.fail, (thrown) => thrown);
      assert.equal(error.name, 'DicomError');
      assert.doesNotMatch(inspect(error), /secret/);
    }
  });
});

describe('an expired token', () => {
  const expiredJwt = `a.${Buffer.from('{"exp":1}').toString('base64url')}.c`;
  for (const [stale, status] of [
    ['old', 401],
    [expiredJwt, 403],
  ]) {
    it(`is refreshed once for all the requests that meet ${status}`, async (t) => {
      const server = await startFront(t, undefined, only('new', status));
      let [token, refreshes] = [stale, 0];
      const tokenProvider = async ({ refresh }) => (refresh ? (refreshes++, (token = 'new')) : token);
      const connection = connect(server.url, { tokenProvider });
      await Promise.all(Array.from({ length: 12 }, (_, index) => connection.request(`${server.url}/${index}`)));
      assert.deepEqual([refreshes, server.requests.length], [1, 24]);
    });
  }

  it('is refreshed again when its successor expires', async (t) => {
    const server = await startFront(t, undefined, only('t1'));
    let count = 0;
    const connection = connect(server.url, { tokenProvider: ({ refresh }) => `t${(count += refresh)}` });
    await connection.request(`${server.url}/a`);
    server.handle = only('t2');
    await connection.request(`${server.url}/a`);
    assert.deepEqual(tokensOf(server), ['Bearer t0', 'Bearer t1', 'Bearer t1', 'Bearer t2']);
  });

  it('is not refreshed for ever if each new one is refused too', async (t) => {
    const server = await startFront(t, undefined, only('never'));
    let count = 0;
    const connection = connect(server.url, { tokenProvider: ({ refresh }) => `t${(count += refresh)}` });
    for (let turn = 0; turn < 5; turn++)
      await assert.rejects(connection.request(`${server.url}/a`), { code: 'unauthorized' });
    assert.equal(count, 1);
  });

  it('is not what a plain 403 means', async (t) => {
    const server = await startFront(t, undefined, only('other', 403));
    const connection = connect(server.url, { token: 'abc' }, { onRefused: assert.fail });
    await assert.rejects(connection.request(`${server.url}/a`), { code: 'unauthorized' });
    assert.equal(server.requests.length, 1);
  });
});

describe("a link's token", () => {
  const link = async () => ({ study: '1.2', token: 'link', problem: () => new Error('no longer valid') });

  it("is for its study, and the user's own for all else, and for the study once the link is refused", async (t) => {
    const server = await startFront(t, undefined, ok);
    const connection = connect(server.url, { token: 'own' }, { link });
    for (const study of ['1.2', '1.3', undefined]) await connection.request(`${server.url}/a`, { study });
    server.handle = only('own');
    await connection.request(`${server.url}/a`, { study: '1.2' });
    assert.deepEqual(
      tokensOf(server),
      ['link', 'own', 'own', 'link', 'own'].map((token) => `Bearer ${token}`),
    );
  });

  it("gives the link's own message to someone who has no other", async (t) => {
    const server = await startFront(t, undefined, only('own', 403));
    await assert.rejects(
      connect(server.url, {}, { link }).request(`${server.url}/a`, { study: '1.2' }),
      /no longer valid/,
    );
  });
});

describe('retries', { concurrency: true }, () => {
  it('back off, and end after three', () => {
    const delays = [0, 1, 2, 3].map((retry) => delayBefore(retry));
    assert.ok(delays[0] > 100 && delays[1] > delays[0] && delays[2] > delays[1], String(delays));
    assert.equal(delays[3], undefined);
  });

  it('take Retry-After as seconds or a date, and give up on a long one', () => {
    assert.equal(delayBefore(0, '7'), 7000);
    assert.ok(delayBefore(0, new Date(Date.now() + 10_000).toUTCString()) > 5000);
    assert.equal(delayBefore(0, '3600'), undefined);
    assert.ok(delayBefore(0, 'soon') < 1000);
  });

  it('wait for as long as the server asks', async (t) => {
    const server = await startFront(t, undefined, (_, response) =>
      answer(response, server.requests.length > 1 ? 200 : 429, {}, { 'Retry-After': '1' }),
    );
    await connect(server.url).request(`${server.url}/a`);
    assert.ok(server.requests[1].at - server.requests[0].at >= 990);
  });

  it('mend a dropped connection and an answer that is cut short', async (t) => {
    const server = await startFront(t, undefined, (request, response) => {
      if (server.requests.length === 1) return request.socket.destroy();
      if (server.requests.length > 2) return response.end('whole');
      response.writeHead(200, { 'Content-Length': 5 }).write('wh', () => response.destroy());
      return true;
    });
    assert.equal(Buffer.from((await connect(server.url).request(`${server.url}/a`)).bytes).toString(), 'whole');
  });

  it('are bounded, and not repeated for each request while the server is down', async (t) => {
    const server = await startFront(t, undefined, (_, response) => answer(response, 503, {}));
    const connection = connect(server.url);
    for (const path of ['a', 'b'])
      await assert.rejects(connection.request(`${server.url}/${path}`), { code: 'http-error' });
    assert.deepEqual(
      server.requests.map(({ url }) => url),
      ['/a', '/a', '/a', '/a', '/b'],
    );
  });

  it('stop when the request is cancelled', async (t) => {
    const controller = new AbortController();
    const server = await startFront(t, undefined, (_, response) => {
      setTimeout(() => controller.abort(), 50);
      return answer(response, 503, {}, { 'Retry-After': '15' });
    });
    await assert.rejects(connect(server.url).request(`${server.url}/a`, { signal: controller.signal }), {
      name: 'AbortError',
    });
    assert.equal(server.requests.length, 1);
  });
});
