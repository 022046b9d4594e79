// A static host at the far end of a slow link. It serves byte ranges, and all its responses share the link.
import { setTimeout as sleep } from 'node:timers/promises';

export const LINK = { bytesPerSecond: 50e6 / 8, roundTrip: 40 };

/** Bytes that one response sends before the others have their turn. */
const PIECE = 2 ** 14;

/** Milliseconds that a timer may be late without the link going idle. */
const SLACK = 5;

/** The first byte and the end of what a Range header asks for. Undefined if it asks for no single range. */
function rangeOf(header = '', length) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if (!first) return last ? [Math.max(0, length - Number(last)), length] : undefined;
  return [Number(first), last ? Math.min(length, Number(last) + 1) : length];
}

export class SlowLink {
  #freeAt = 0;
  #pieces = [];

  /** The bytes of bodies that had been sent by a time of `Date.now()`. */
  sentBy(time) {
    return this.#pieces.reduce((sum, { at, bytes }) => sum + (at <= time ? bytes : 0), 0);
  }

  async respond(request, response, body, headers) {
    await sleep(LINK.roundTrip);
    const range = headers['Content-Encoding'] ? undefined : rangeOf(request.headers.range, body.length);
    const [start, end] = range ?? [0, body.length];
    if (range && start >= end) return response.writeHead(416, { 'Content-Range': `bytes */${body.length}` }).end();
    response.writeHead(range ? 206 : 200, {
      ...headers,
      'Accept-Ranges': 'bytes',
      'Content-Length': end - start,
      'Last-Modified': new Date(0).toUTCString(),
      ...(range && { 'Content-Range': `bytes ${start}-${end - 1}/${body.length}` }),
    });
    for (let at = start; at < end && request.method !== 'HEAD'; at += PIECE) {
      const piece = body.subarray(at, Math.min(end, at + PIECE));
      this.#freeAt = Math.max(this.#freeAt, performance.now() - SLACK) + (1000 * piece.length) / LINK.bytesPerSecond;
      const wait = this.#freeAt - performance.now();
      if (wait > 0) await sleep(wait);
      if (response.destroyed) return undefined;
      this.#pieces.push({ at: Date.now(), bytes: piece.length });
      await new Promise((resolve) => response.write(piece, resolve));
    }
    return response.end();
  }
}
