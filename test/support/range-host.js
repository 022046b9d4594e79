// A static host for tests of large files. It counts what it sends, and can treat ranges in the ways that real hosts do.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import sirv from 'sirv';

const PIECE = 2 ** 15;

/** A file is bytes, or `{ length, subarray(start, end) }` that makes them when they are asked for. */
async function send(host, record, response, file, start, end) {
  for (let at = start; at < end && !response.destroyed;) {
    await host.gate?.(at, record);
    const piece = file.subarray(at, Math.min(end, at + (host.rate || host.gate ? PIECE : 32 * PIECE)));
    if (host.rate) {
      // All requests share one link.
      host.freeAt = Math.max(host.freeAt ?? 0, performance.now() - 5) + (1000 * piece.length) / host.rate;
      await sleep(Math.max(0, host.freeAt - performance.now()));
    }
    if (response.destroyed) return;
    at += piece.length;
    record.sent += piece.length;
    host.sent += piece.length;
    await new Promise((resolve) => response.write(piece, resolve));
  }
  response.end();
}

/**
 * Serves `files` by path. The host that it returns has the options as members, and they may be changed:
 * - `ranges`: `'serve'`, `'ignore'`, `'unannounced'` (no Accept-Ranges), `'pretend'` (announced but ignored),
 *   `'of-gzip'` (ranges of the compressed file) or `'gzip-each'` (each range is compressed).
 * - `chunked`: no Content-Length. `hidden`: no header that CORS hides. `version`: the ETag and the date.
 * - `rate` in bytes a second and `latency` in milliseconds. `gate(offset, record)` is awaited before each piece.
 * - `intercept(request, response)` returns true if it has dealt with a request. Other paths come from `folder`.
 */
export async function rangeHost(t, files, options = {}) {
  const host = { ranges: 'serve', version: 1, sent: 0, requests: [], files, ...options };
  const fallback = host.folder ? sirv(host.folder, { dev: true }) : (_, response) => response.writeHead(404).end();
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, 'http://127.0.0.1').pathname;
    if (host.latency) await sleep(host.latency);
    response.setHeader('Access-Control-Allow-Origin', '*');
    let file = files[path];
    if (typeof file === 'string') return response.setHeader('Content-Type', 'text/html').end(file);
    if (!file) return fallback(request, response);
    const record = { method: request.method, path, range: request.headers.range, sent: 0, open: true };
    host.requests.push(record);
    response.on('close', () => (record.open = false));
    if (host.intercept?.(request, response)) return;

    const { ranges } = host;
    const headers = { 'Last-Modified': new Date(host.version * 1e9).toUTCString(), ETag: `"${host.version}"` };
    if (!['ignore', 'unannounced'].includes(ranges)) headers['Accept-Ranges'] = 'bytes';
    if (ranges === 'of-gzip') file = gzipSync(file, { level: 1 });
    const asked = !['ignore', 'pretend'].includes(ranges) && /^bytes=(\d+)-(\d+)$/.exec(record.range ?? '');
    let [start, end] = asked ? [Number(asked[1]), Math.min(file.length, Number(asked[2]) + 1)] : [0, file.length];
    if (asked && start >= end) return response.writeHead(416).end();
    if (asked) headers['Content-Range'] = `bytes ${start}-${end - 1}/${file.length}`;
    if (ranges === 'gzip-each') {
      file = gzipSync(file.subarray(start, end), { level: 1 });
      [start, end] = [0, file.length];
    }
    if (ranges.includes('gzip')) headers['Content-Encoding'] = 'gzip';
    if (!host.chunked) headers['Content-Length'] = end - start;
    if (host.hidden) for (const name of ['ETag', 'Accept-Ranges', 'Content-Range']) delete headers[name];
    response.writeHead(asked ? 206 : 200, headers).flushHeaders();
    await send(host, record, response, file, start, request.method === 'HEAD' ? start : end);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return Object.assign(host, { origin: `http://127.0.0.1:${server.address().port}` });
}
