import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Engine } from '../../core/engine/engine.js';
import { withIdleTimeout } from '../../core/base/idle-timeout.js';
import { readBytes } from '../../loaders/sources/read-bytes.js';

/** Starts work that never ends, on a clock that the test moves. */
function started(t, ...[timeout, outer, patient]) {
  t.mock.timers.enable({ apis: ['setTimeout', 'Date'] });
  t.mock.method(performance, 'now', () => Date.now());
  const work = {};
  const run = (signal, heard) => new Promise(() => Object.assign(work, { signal, heard }));
  work.failure = withIdleTimeout(timeout, outer, run, patient).catch((error) => error);
  work.abortedAfter = (milliseconds) => (t.mock.timers.tick(milliseconds), work.signal.aborted);
  return work;
}

describe('the time-out of a request', () => {
  it('counts from the last byte', async (t) => {
    const work = started(t, 2000);
    assert.equal(work.abortedAfter(1500), false);
    work.heard();
    assert.deepEqual([500, 1499, 1].map(work.abortedAfter), [false, false, true]);
    assert.equal((await work.failure).code, 'timeout');
    assert.match((await work.failure).message, /Nothing arrived for 2 seconds/);
  });

  it('does not count before the first byte of an upload that cannot be watched', (t) => {
    const work = started(t, 2000, undefined, true);
    assert.equal(work.abortedAfter(60_000), false);
    work.heard();
    assert.deepEqual([1999, 1].map(work.abortedAfter), [false, true]);
  });

  it("gives way to the caller's own reason", async (t) => {
    const caller = new AbortController();
    const work = started(t, 2000, caller.signal);
    caller.abort('no longer wanted');
    assert.deepEqual([work.signal.aborted, await work.failure], [true, 'no longer wanted']);
  });

  for (const timeout of [Infinity, 2 ** 31]) {
    it(`lets a file of annotations or masks arrive when it is ${timeout}`, async () => {
      const engine = new Engine({ timeout });
      engine.registerImageLoader('slow', (_, { signal }) => sleep(20, Uint8Array.of(7).buffer, { signal }));
      const { bytes } = await readBytes('slow:mask', { engine }, new AbortController().signal);
      assert.deepEqual([...bytes], [7]);
    });
  }
});
