import assert from 'node:assert/strict';
import { closeSync, ftruncateSync, mkdtempSync, openAsBlob, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, it } from 'node:test';
import { Zip, ZipDeflate, zipSync } from 'fflate';
import { Engine } from '../../core/engine/engine.js';
import { loadSeries } from '../../loaders/sources/load-series.js';
import { attributeOf, dataSetsOf } from '../../loaders/sources/slice-attributes.js';
import { encoderFor } from '../support/compressed.js';
import { BIG_ENDIAN, ctSlice, image, join, writeDicom } from '../support/dicom-writer.js';
import { headlessView, openView, start, until } from '../support/headless.js';
import {
  framePixels,
  MB,
  multiFrame,
  multiFrameAttributes,
  offsetsOf,
  virtualMultiFrame,
} from '../support/large-files.js';
import { rangeHost } from '../support/range-host.js';

const [FRAMES, SIDE] = [40, 256];
const FRAME = 2 * SIDE * SIDE;
const native = multiFrame(FRAMES, SIDE);

const { syntax, encode } = await encoderFor('JPEG-LS');
const codestreams = Array.from({ length: FRAMES }, (_, frame) =>
  encode({ data: framePixels(frame, SIDE * SIDE), columns: SIDE, rows: SIDE, samples: 1, precision: 16 }),
);
const whole = codestreams.map((bytes) => [bytes]);
const split = codestreams.map((bytes) => [bytes.subarray(0, 5000), bytes.subarray(5000)]);
const encapsulated = (frames, offsets, more) =>
  writeDicom(
    { ...multiFrameAttributes(FRAMES, SIDE), ...more, PixelData: { fragments: frames.flat(), offsets } },
    { syntax },
  );

const slices = Array.from({ length: FRAMES }, (_, at) =>
  ctSlice(at, { PixelData: framePixels(at, SIDE * SIDE) }, SIDE),
);
const zipped = (level, files = slices) =>
  zipSync(Object.fromEntries(files.map((file, at) => [`ct/${at}`, file])), { level });

/** As a writer that cannot seek makes it, with the sizes after each file. */
function zippedWithDescriptors() {
  const parts = [];
  const zip = new Zip((_, part) => parts.push(part));
  slices.forEach((file, at) => {
    const entry = new ZipDeflate(`ct/${at}`, { level: 1 });
    zip.add(entry);
    entry.push(file, true);
  });
  zip.end();
  return join(parts);
}

async function open(t, input, engine = new Engine()) {
  const series = await loadSeries(input, { engine });
  t.after(series.release);
  return series;
}

async function assertFrame({ images }, frame, side = SIDE) {
  const values = Uint16Array.from(await images[frame].values());
  assert.ok(Buffer.from(values.buffer).equals(Buffer.from(framePixels(frame, side * side).buffer)), `frame ${frame}`);
}

async function assertAll(series, side) {
  for (const frame of series.images.keys()) await assertFrame(series, frame, side);
}

const rangeBytes = ({ requests }) => requests.reduce((sum, { range, sent }) => sum + (range ? sent : 0), 0);

/** Keeps a download back at `host.limit`. Ranges are not kept back. */
async function slowHost(t, file, options) {
  const gate = (at, record) => !record.range && until(() => at < host.limit || !record.open);
  const host = await rangeHost(t, { '/a': file }, { gate, limit: 2 ** 17, ...options });
  return Object.assign(host, { url: `${host.origin}/a` });
}

const extended = { '7fe00001 OB': new Uint8Array(BigUint64Array.from(offsetsOf(whole), BigInt).buffer) };
const MULTI_FRAME = {
  native,
  'with an offset table': encapsulated(whole, offsetsOf(whole)),
  'with an extended offset table': encapsulated(whole, [], extended),
  'without an offset table': encapsulated(whole),
  'in fragments, with a table': encapsulated(split, offsetsOf(split)),
  'in fragments, without a table': encapsulated(split),
};

describe('frames by range', () => {
  for (const [name, file] of Object.entries(MULTI_FRAME)) {
    it(`${name}: one frame costs its own bytes, and all of them cost the file once`, async (t) => {
      const host = await slowHost(t, file);
      const series = await open(t, host.url);
      await assertFrame(series, 30);
      // Without a table, a few stretches of the file are searched for items.
      const search = name.includes('without') ? 3 * FRAME : 0;
      assert.ok(rangeBytes(host) < FRAME + search + 70_000, `${rangeBytes(host)} bytes`);
      if (!search) assert.ok(host.requests.length <= 3);
      await assertAll(series);
      assert.ok(rangeBytes(host) < file.length + search + 4000);
      assert.equal(host.requests.filter(({ open, range }) => open && !range).length, 0);
    });
  }

  it('without a table, items are sought in several places at once, and false ones do no harm', async (t) => {
    // A comment segment that is full of item tags, in each frame.
    const decoy = Buffer.from('fffe1f42' + 'feff00e008000000ffd8ffe000000000'.repeat(500), 'hex');
    for (const frames of [
      whole,
      codestreams.map((bytes) => [join([bytes.subarray(0, 2), decoy, bytes.subarray(2)])]),
    ]) {
      const host = await slowHost(t, encapsulated(frames));
      await assertFrame(await open(t, host.url), 39);
      const starts = host.requests.flatMap(({ range }) => (range ? parseInt(range.slice(6)) : []));
      assert.ok(starts.slice(0, 8).some((at) => at > 2 * MB));
    }
  });

  it('a wrong offset table is not believed', async (t) => {
    const ofFragments = offsetsOf(split.flat().map((fragment) => [fragment])).slice(0, FRAMES);
    for (const offsets of [ofFragments, offsetsOf(split).map((offset) => offset && offset + 2)]) {
      const series = await open(t, new Blob([encapsulated(split, offsets)]));
      await assertFrame(series, 9);
      await assertAll(series);
    }
  });

  it('a file that is cut short gives the frames that it has', async (t) => {
    for (const file of Object.values(MULTI_FRAME)) {
      const host = await slowHost(t, file.subarray(0, Math.round(file.length * (1 - 1.5 / FRAMES))));
      const series = await open(t, host.url);
      await assertFrame(series, FRAMES - 3);
      for (const frame of [1, 2]) await assert.rejects(series.images.at(-frame).values(), { code: 'truncated' });
    }
  });

  it('small frames come many to a request, in any order', async (t) => {
    const file = multiFrame(1500, 32);
    const host = await slowHost(t, file, { limit: MB / 2 });
    const engine = new Engine();
    const series = await open(t, host.url, engine);
    for (let step = 0; step < 1500; step++) await assertFrame(series, (step * 701) % 1500, 32);
    assert.ok(host.requests.length < 20 && rangeBytes(host) <= file.length, `${host.requests.length} requests`);
    assert.ok(engine.cacheBytes < file.length + MB / 2);
    series.release();
    assert.equal(engine.cacheBytes, 0);
  });

  it('frames that do not start on a byte or a word have the values of a whole read', async (t) => {
    const noise = new Uint8Array(framePixels(1, 1.1 * MB).buffer);
    const odd = { SOPInstanceUID: '2.25.5', Rows: 301, Columns: 301 };
    const files = [
      image(noise, { ...odd, NumberOfFrames: 200, BitsAllocated: 1, BitsStored: 1 }),
      image(noise, { ...odd, NumberOfFrames: 25 }, { syntax: BIG_ENDIAN }),
      image(noise, { ...odd, NumberOfFrames: 12, SamplesPerPixel: 3, PhotometricInterpretation: 'YBR_FULL_422' }),
    ];
    for (const file of files) {
      const [inParts, atOnce] = [await open(t, new Blob([file])), await open(t, file)];
      for (const frame of [0, 1, 7, -1])
        assert.deepEqual(await inParts.images.at(frame).values(), await atOnce.images.at(frame).values());
    }
  });

  it('attributes are read without the pixels', async (t) => {
    const host = await slowHost(t, native);
    const view = await openView(t, host.url, { engine: new Engine({ cacheBudget: 0 }) });
    const slice = view.load.slices[20];
    const before = host.requests.length;
    assert.deepEqual((await attributeOf(slice, 0x00200032, 1000)).value, [0, 0, 20]);
    assert.equal(host.requests.length, before);
    const [, dataSet] = await dataSetsOf(slice.entry.source, 1000, new AbortController().signal);
    assert.equal(dataSet.elements.get(0x7fe00010).wholeLength, FRAMES * FRAME);
    await until(() => host.requests.every(({ open }) => !open));
    assert.ok(host.sent < MB);
  });

  it('a local file of over 2 GB opens', async (t) => {
    const { head, length, frameBytes } = virtualMultiFrame(6000, 512);
    const folder = mkdtempSync(path.join(tmpdir(), 'large-file-'));
    t.after(() => rmSync(folder, { recursive: true }));
    const name = path.join(folder, 'sparse.dcm');
    const descriptor = openSync(name, 'w');
    writeSync(descriptor, head);
    writeSync(descriptor, Uint8Array.of(77, 0), 0, 2, length - frameBytes);
    ftruncateSync(descriptor, length);
    closeSync(descriptor);
    const blob = await openAsBlob(name);
    // Node cannot slice a Blob this far in.
    const file = openSync(name, 'r');
    t.after(() => closeSync(file));
    blob.slice = (from, to) => {
      const bytes = new Uint8Array(to - from);
      return new Blob([bytes.subarray(0, readSync(file, bytes, 0, bytes.length, from))]);
    };
    const { images } = await open(t, blob);
    assert.deepEqual([blob.size > 2 ** 31, images.length, (await images[5999].values())[0]], [true, 6000, 77]);
  });
});

describe('requests', () => {
  it('a small file costs one plain request', async (t) => {
    const host = await rangeHost(t, { '/a': multiFrame(15, SIDE) });
    await assertAll(await open(t, `${host.origin}/a`));
    assert.deepEqual(
      host.requests.map(({ method, range }) => [method, range]),
      [['GET', undefined]],
    );
  });

  it('a large file of one frame is read whole, with or without a stated length', async (t) => {
    for (const options of [{}, { chunked: true }, { ranges: 'gzip-each' }]) {
      const host = await rangeHost(t, { '/a': multiFrame(1, 1600) }, options);
      await assertFrame(await open(t, `${host.origin}/a`), 0, 1600);
    }
  });

  for (const [how, change] of Object.entries({
    'its tag and date': (host) => host.version++,
    'its size alone': (host) => (host.files['/a'] = multiFrame(FRAMES + 1, SIDE)),
    'its date, with the other headers hidden': (host) => Object.assign(host, { version: 2, hidden: true }),
    'a whole answer to a range': (host) => Object.assign(host, { version: 2, ranges: 'ignore' }),
  })) {
    it(`a file that changes is noticed by ${how}`, async (t) => {
      const host = await slowHost(t, native);
      const series = await open(t, host.url);
      await assertFrame(series, 5);
      change(host);
      await assert.rejects(series.images[20].values(), { code: 'file-changed' });
    });
  }

  const HOSTS = [
    { ranges: 'ignore' },
    { ranges: 'ignore', chunked: true },
    { ranges: 'pretend' },
    { ranges: 'unannounced' },
    { ranges: 'of-gzip' },
    { ranges: 'gzip-each' },
    { hidden: true },
    { hidden: true, chunked: true },
  ];
  const FILES = { native, encapsulated: MULTI_FRAME['with an offset table'], zip: zipped(0) };
  for (const options of HOSTS) {
    it(`a host with ${JSON.stringify(options)} gives every frame`, async (t) => {
      for (const file of Object.values(FILES)) {
        const host = await rangeHost(t, { '/a': file }, { ...options, rate: 200 * MB });
        const series = await open(t, `${host.origin}/a`);
        assert.deepEqual([series.images.length, series.warnings], [FRAMES, []]);
        for (const frame of [39, 0, 17]) await assertFrame(series, frame);
      }
    });
  }

  it('ranges are used where their headers are hidden', async (t) => {
    const host = await slowHost(t, native, { hidden: true });
    await assertFrame(await open(t, host.url), 39);
    assert.ok(host.sent < MB / 2);
  });
});

describe('a host without ranges', () => {
  for (const name of ['native', 'with an offset table', 'without an offset table']) {
    it(`gives each frame as it streams in: ${name}`, async (t) => {
      const host = await slowHost(t, MULTI_FRAME[name], { ranges: 'ignore', limit: 3 * FRAME });
      const series = await open(t, host.url);
      await assertFrame(series, 1);
      const last = assertFrame(series, FRAMES - 1);
      host.limit = Infinity;
      await last;
      assert.equal(host.requests.filter(({ range }) => !range).length, 1);
    });
  }

  for (const [name, make] of Object.entries({ stored: () => zipped(0), 'with descriptors': zippedWithDescriptors })) {
    it(`shows each entry of a ZIP as it streams in: ${name}`, async (t) => {
      const host = await slowHost(t, make(), { ranges: 'ignore', limit: 3 * FRAME });
      const view = headlessView(t);
      await start(view, host.url);
      await until(() => view.image);
      for (let count = 3; count < 11; count++) {
        host.limit = (count + 2) * FRAME;
        await until(() => view.load.collection.entries.length > count);
      }
      host.limit = Infinity;
      await view.loaded();
      const { slices: shown } = view.load;
      assert.deepEqual(
        shown.map((slice) => view.load.cachedFrame(slice).pixels[0]),
        [...slices.keys()],
      );
      assert.deepEqual([view.warnings, shown[7].entry.source.name], [[], `${host.url}/ct/7`]);
    });
  }

  it('says so if a ZIP ends early', async (t) => {
    const host = await rangeHost(t, { '/a': zipped(0).subarray(0, 3 * MB) }, { ranges: 'ignore', rate: 50 * MB });
    const { warnings } = await open(t, `${host.origin}/a`);
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['truncated'],
    );
  });

  it('has its download ended when the series is closed', async (t) => {
    const host = await slowHost(t, native, { ranges: 'ignore' });
    (await open(t, host.url)).release();
    await until(() => host.requests.every(({ open }) => !open));
  });

  it('is asked again if its download breaks off', async (t) => {
    const answers = [];
    const intercept = (_, response) => void answers.push(response);
    const host = await slowHost(t, native, { ranges: 'ignore', limit: MB, intercept });
    const series = await open(t, host.url);
    await assertFrame(series, 6);
    answers[0].destroy();
    host.limit = Infinity;
    await assertAll(series);
  });
});

describe('a ZIP by range', () => {
  for (const level of [0, 1]) {
    it(`gives the slice asked for before the others, at level ${level}`, async (t) => {
      const file = zipped(level);
      const host = await slowHost(t, file);
      const view = headlessView(t, { slice: 30 });
      await start(view, host.url);
      await until(() => view.image);
      assert.ok(host.sent < 2 * MB, `${host.sent} bytes`);
      await view.loaded();
      assert.deepEqual([view.sliceCount, view.image.frame.pixels[0]], [FRAMES, 30]);
      assert.ok(rangeBytes(host) <= file.length && host.requests.length <= FRAMES + 3);
    });

    it(`finds damage in an entry, at level ${level}`, async (t) => {
      const file = zipped(level);
      file[file.length >> 1] ^= 1;
      const { images, warnings } = await open(t, new Blob([file]));
      assert.deepEqual([images.length, warnings.map(({ code }) => code)], [FRAMES - 1, ['damaged']]);
    });
  }
});

describe('a volume that does not fit the cache', () => {
  for (const ranges of ['serve', 'ignore']) {
    it(`fetches no more than a frame for a probe, from a host that would ${ranges} ranges`, async (t) => {
      const file = virtualMultiFrame(120, 512);
      const host = await rangeHost(t, { '/a': file }, { ranges, rate: 400 * MB });
      const engine = new Engine({ cacheBudget: 25 * MB });
      const view = await openView(t, `${host.origin}/a`, { engine, kind: 'volume' });
      assert.ok(view.warnings.some(({ code }) => code === 'reduced'));
      const before = host.sent;
      assert.ok(before < 1.25 * file.length, `${before} bytes`);
      for (let z = 3; z < 120; z += 12) assert.equal((await view.probeWorld([9, 9, z])).value, z);
      assert.ok(host.sent - before <= (ranges === 'serve' ? 10 * file.frameBytes : 0));
    });
  }

  it('is not downloaded again for probes if it can only be read whole', async (t) => {
    const file = multiFrame(100, SIDE, { SOPInstanceUID: undefined });
    const host = await rangeHost(t, { '/a': file }, { rate: 100 * MB });
    const view = await openView(t, `${host.origin}/a`, { engine: new Engine({ cacheBudget: 8 * MB }), kind: 'volume' });
    host.gate = () => new Promise(() => undefined);
    for (let z = 3; z < 100; z += 24) assert.equal((await view.probeWorld([0, 0, z])).value, z);
    assert.ok(host.requests.length > 1);
  });
});
