import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Cache } from '../../core/data/cache.js';
import { RenderLoop } from '../../core/engine/render-loop.js';
import { RequestQueue } from '../../core/data/request-queue.js';
import { getLogger, setLogLevel } from '../../core/base/logging/logger.js';
import { DisplayTables } from '../../core/image/display-table.js';

describe('the cache', () => {
  it('evicts what is needed last, and never what is on screen', () => {
    const cache = new Cache(30);
    const keys = [2, 0, 9, 1].map((priority) => ({ priority }));
    for (const key of keys) cache.set(key, true, 10, () => key.priority);
    const kept = () => keys.filter((key) => cache.get(key)).map(({ priority }) => priority);
    assert.deepEqual(kept(), [2, 0, 1]);
    assert.deepEqual([cache.admits(10, 1.5), cache.admits(10, 2), cache.admits(20, 1.5)], [true, false, false]);
    cache.budget = 0;
    assert.deepEqual([kept(), cache.bytes], [[0], 10]);
  });
});

describe('the render loop', () => {
  it('leaves paints that can wait for the next frame once one has been slow, and no others', (t) => {
    const [frames, painted] = [[], []];
    let now = 0;
    t.mock.method(performance, 'now', () => now);
    globalThis.requestAnimationFrame = (frame) => frames.push(frame);
    t.after(() => delete globalThis.requestAnimationFrame);
    const loop = new RenderLoop(() => painted.push('flush'));
    for (const name of ['a', 'b', 'urgent']) loop.request(() => ((now += 20), painted.push(name)), name !== 'urgent');
    for (const frame of frames) frame();
    assert.deepEqual(painted, ['a', 'urgent', 'flush', 'b', 'flush']);
  });
});

describe('the request queue', () => {
  it('starts the most urgent first, by ranks as they are then', async () => {
    const queue = new RequestQueue(1);
    const ranks = [3, 1, 2];
    const started = [];
    const work = (index) => async () => {
      started.push(index);
      ranks[0] = 1.5;
    };
    await Promise.all(
      ranks.map((_, index) => queue.add(work(index), () => ranks[index], new AbortController().signal)),
    );
    assert.deepEqual(started, [1, 0, 2]);
  });

  it('frees the place of aborted work that never ends, and skips work aborted while it waits', async () => {
    const queue = new RequestQueue(1);
    const controller = new AbortController();
    const hung = queue.add(
      () => new Promise(() => controller.abort()),
      () => 1,
      controller.signal,
    );
    const waiting = queue.add(
      () => assert.fail('It ran'),
      () => 2,
      controller.signal,
    );
    const last = queue.add(
      async () => 'ran',
      () => 3,
      new AbortController().signal,
    );
    await Promise.all([hung, waiting].map((request) => assert.rejects(request, { name: 'AbortError' })));
    assert.equal(await last, 'ran');
  });
});

describe('display tables', () => {
  it('are rebuilt only when an input changes', () => {
    const tables = new DisplayTables();
    const table = ({ slope = 1, center = 0, ...more } = {}) =>
      tables.get(new Int16Array(1), {
        kind: 'grey',
        scale: { slope, intercept: 0 },
        voi: { center, width: 9, shape: 'LINEAR' },
        invert: false,
        colormap: 'gray',
        ...more,
      });
    const first = table();
    for (const change of [{ slope: 2 }, { center: 1 }, { invert: true }, { colormap: 'hot' }])
      assert.notEqual(table(change), first);
    assert.equal(table(), first);
  });
});

describe('loggers', () => {
  it('are quiet by default, and inherit a level by their dotted names', (t) => {
    const { mock } = t.mock.method(console, 'debug', () => {});
    getLogger('a.b').debug('hidden');
    setLogLevel('a', 'debug');
    getLogger('a.b').debug('shown');
    getLogger('ab').debug('hidden');
    assert.deepEqual(
      mock.calls.map((call) => call.arguments[1]),
      ['[dicom-elements a.b] shown'],
    );
  });
});
