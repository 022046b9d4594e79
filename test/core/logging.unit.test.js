import assert from 'node:assert/strict';
import { afterEach, describe, it } from 'node:test';
import { configureLogging, consoleOutput, getLogger, memoryOutput, setLogLevel } from '../../loaders/assembly/core.js';
import { httpOutput } from '../../loaders/servers/log-output.js';
import { serve } from '../support/pages.js';

afterEach(() => configureLogging());

function capture(config) {
  const memory = memoryOutput();
  configureLogging({ levels: { '': 'debug' }, outputs: { '': [memory] }, ...config });
  return memory;
}

const messagesOf = ({ records }) => records.map(({ message }) => message);

describe('logging', () => {
  it('takes the level of the nearest name above', () => {
    const memory = capture({ levels: { a: 'debug', 'a.b': 'off' } });
    setLogLevel('a.b.c', 'info');
    for (const name of ['a', 'a.x', 'a.b', 'a.b.x', 'a.b.c.d', 'ab']) getLogger(name).info(name);
    assert.deepEqual(messagesOf(memory), ['a', 'a.x', 'a.b.c.d']);
  });

  it('does not look at a record that is off', () => {
    const memory = capture({ levels: {}, filters: [() => assert.fail()] });
    let read = 0;
    getLogger('a').info('hidden', new Proxy({}, { ownKeys: () => (read++, []) }));
    assert.deepEqual([read, memory.records], [0, []]);
  });

  it('makes plain records, which do not change with their data', () => {
    const memory = capture();
    const data = { list: [1], bytes: new Uint8Array(3), error: new RangeError('Far'), when: new Date(0) };
    getLogger('a').warn('Text', data);
    data.list.push(2);
    const [{ time, ...record }] = memory.records;
    assert.match(time, /^\d{4}-.*Z$/);
    const copy = { list: [1], bytes: '[3 bytes]', error: 'RangeError: Far', when: '1970-01-01T00:00:00.000Z' };
    assert.deepEqual(record, { level: 'warn', name: 'a', message: 'Text', data: copy });
    getLogger('a').warn('A cycle', Object.assign(data, { data }));
    assert.ok(JSON.stringify(memory.records).length < 1000);
  });

  it('filters, and sends each category to its outputs once', (t) => {
    const { mock } = t.mock.method(console, 'error', () => {});
    const [all, own] = [memoryOutput(), memoryOutput({ filter: ({ data }) => !data })];
    capture({
      filters: [({ message }) => message !== 'filtered'],
      outputs: { '': [all, consoleOutput({ level: 'error' })], a: [own, all] },
    });
    getLogger('a.b').info('one');
    getLogger('a.b').info('two', {});
    getLogger('a').error('filtered');
    getLogger('b').error('three');
    assert.deepEqual([messagesOf(all), messagesOf(own)], [['one', 'two', 'three'], ['one']]);
    assert.deepEqual(
      mock.calls.map((call) => call.arguments[1]),
      ['[dicom-elements b] three'],
    );
  });

  it('removes tokens and names', () => {
    const memory = capture();
    for (const text of [
      'https://me:SECRET@pacs.example/a?token=SECRET#SECRET',
      'Authorization: Bearer SECRETSECRET',
      'eyJSECRET.SECRET.SECRET',
      'Of SECRET^SECRET',
    ])
      getLogger('a').info(text, { deep: [{ text }] });
    getLogger('a').info('Keys', { accessToken: 'SECRET', PatientName: 'SECRET', fileName: 'SECRET' });
    assert.equal(memory.records.length, 5);
    assert.doesNotMatch(JSON.stringify(memory.records), /SECRET/);
  });

  it('keeps the last records for a report of one line each', async () => {
    const memory = memoryOutput({ limit: 2 });
    capture({ outputs: { '': [memory] } });
    for (const message of ['first', 'second\nline', 'third']) getLogger('a').info(message, { n: 1 });
    assert.match(await memory.report().text(), /^\S+ INFO {2}a second line {"n":1}\n\S+ INFO {2}a third {"n":1}\n$/);
  });

  it('outlives an output that throws or logs', (t) => {
    const { mock } = t.mock.method(console, 'error', () => {});
    const memory = memoryOutput();
    capture({
      outputs: { '': [{ write: () => assert.fail() }, { write: () => getLogger('b').error('again') }, memory] },
    });
    for (const message of ['one', 'two']) getLogger('a').info(message);
    assert.deepEqual([messagesOf(memory), mock.callCount()], [['one', 'two'], 1]);
  });

  it('refuses a bad setting, and keeps the last', () => {
    const memory = capture();
    assert.throws(() => configureLogging({ levels: { a: 'loud' } }), /level of "a" must be one of debug/);
    assert.throws(() => configureLogging({ outputs: { a: memory } }), /outputs of "a" must be a list/);
    assert.throws(() => setLogLevel('a', 'loud'), /must be one of debug/);
    assert.throws(() => memoryOutput({ limit: 0 }), /"limit" must be a whole number/);
    getLogger('a').debug('kept');
    assert.deepEqual(messagesOf(memory), ['kept']);
  });
});

describe('the HTTP output', () => {
  /** `statuses` are the answers in turn, and then 204. */
  async function collector(t, options, statuses = []) {
    const batches = [];
    let arrived;
    const first = new Promise((resolve) => (arrived = resolve));
    const collect = async (request, response) => {
      const batch = JSON.parse(Buffer.concat(await request.toArray()));
      batches.push({ ...batch, records: messagesOf(batch), key: request.headers['x-key'] });
      response.writeHead(statuses.shift() ?? 204).end();
      arrived();
    };
    const output = httpOutput(`${(await serve(t, { '/log': collect })).origin}/log`, options);
    capture({ outputs: { '': [output] } });
    return { output, batches, first };
  }
  const log = getLogger('a');

  it('sends full batches at once, without debug records', async (t) => {
    const { output, batches, first } = await collector(t, {
      batchSize: 2,
      interval: 3_600_000,
      headers: { 'X-Key': 'k' },
    });
    log.debug('left out');
    for (const message of 'abc') log.info(message);
    await first;
    await output.flush();
    assert.deepEqual(batches, [
      { version: 1, dropped: 0, records: ['a', 'b'], key: 'k' },
      { version: 1, dropped: 0, records: ['c'], key: 'k' },
    ]);
  });

  it('sends a lone record after the interval', async (t) => {
    const { batches, first } = await collector(t, { interval: 10 });
    log.warn('a');
    await first;
    assert.deepEqual(batches[0].records, ['a']);
  });

  it('sends again after a server error, and counts what was refused', async (t) => {
    const { output, batches } = await collector(t, {}, [503, 400]);
    log.warn('a');
    await output.flush();
    await output.flush();
    log.warn('b');
    await output.flush();
    assert.deepEqual(
      batches.map(({ dropped, records }) => `${dropped} ${records}`),
      ['0 a', '0 a', '1 b'],
    );
  });
});
