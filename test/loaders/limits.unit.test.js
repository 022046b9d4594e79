import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { constants, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { Engine } from '../../core/engine/engine.js';
import { fromStored } from '../../loaders/formats/annotations/json.js';
import { readDocument } from '../../loaders/formats/documents/read-document.js';
import { loadSeries } from '../../loaders/sources/load-series.js';
import { decodeLink } from '../../loaders/servers/share/link-format.js';
import { inflatedSize } from '../../loaders/bytes/deflate-size.js';
import { gunzip } from '../../loaders/bytes/gzip.js';
import { encoderFor, WASM_FORMATS } from '../support/compressed.js';
import { image, join, writeDicom } from '../support/dicom-writer.js';
import { writeNifti } from '../support/nifti-writer.js';
import { read } from '../support/read.js';
import { container, report } from './annotations/reports.js';
import { makeImage } from './codecs/images.js';
import { read as readMask, rtStructFile, series } from './masks/files.js';

const MB = 2 ** 20;

const tooLarge = (message) => ({ code: 'too-large', message });

/** Raw deflate of this many megabytes of zeros, made without holding them. */
function deflatedZeros(megabytes) {
  const block = deflateRawSync(Buffer.alloc(MB), { finishFlush: constants.Z_FULL_FLUSH });
  return join([...Array(megabytes).fill(block), [3, 0]]);
}

function assertNeverHeld(megabytes) {
  const peak = process.resourceUsage().maxRSS / 1024;
  assert.ok(peak < megabytes, `the process has held ${peak} MB`);
}

/** Every entry of a ZIP's directory is made to state another size. */
function statingSize(zip, size) {
  const bytes = Buffer.from(zip);
  for (let at = 0; (at = bytes.indexOf('PK\x01\x02', at + 1)) >= 0;) bytes.writeUInt32LE(size, at + 24);
  return bytes;
}

describe('inflated size', () => {
  it('is refused past 2 GB in gzip and in a deflated data set, without holding it', async () => {
    const zeros = deflatedZeros(2050);
    const header = Buffer.from('\x1f\x8b\x08\x0c\0\0\0\0\0\x03\x02\0\xff\xffa.nii\0', 'latin1');
    const gzip = join([header, zeros, new Uint8Array(8)]);
    await assert.rejects(read(gzip), tooLarge(/inflates to over 2 GB/));
    const deflated = writeDicom({}, { syntax: '1.2.840.10008.1.2.1.99', pack: () => zeros });
    await assert.rejects(read(deflated), tooLarge(/inflates to over 2 GB/));
    assertNeverHeld(1000);
  });

  it('of a deflated frame stops at the size of the frame', async () => {
    const PixelData = { fragments: [deflatedZeros(2050)] };
    assert.deepEqual((await read(image([1, 2], { PixelData }, { syntax: '1.2.840.10008.1.2.8.1' }))).values, [0, 0]);
    assertNeverHeld(1000);
  });

  it('is refused for a ZIP by what it states, and a ZIP that understates it is damaged', async () => {
    const zipOf = (count) => zipSync(Object.fromEntries(Array.from({ length: count }, (_, at) => [at, image([1])])));
    await assert.rejects(read(statingSize(zipOf(1), 2 ** 31)), tooLarge(/over 2 GB/));
    await assert.rejects(read(statingSize(zipOf(65), 2 ** 30)), tooLarge(/over 64 GB/));
    await assert.rejects(read(statingSize(zipOf(1), 100)), { code: 'damaged' });
  });

  it('is counted exactly, for every kind of block', async () => {
    const pictures = [{}, { smooth: true }].map((kind) => makeImage({ columns: 400, rows: 300, ...kind }).data);
    const settings = [{ level: 0 }, { level: 1 }, { level: 9 }, { strategy: constants.Z_FIXED }, { memLevel: 1 }];
    for (const bytes of [
      ...pictures,
      new Uint8Array(),
      readFileSync(new URL('../../package-lock.json', import.meta.url)),
    ])
      for (const each of settings)
        assert.equal(await inflatedSize(deflateRawSync(bytes, each), Infinity), bytes.length);
  });

  it('within the limit is read whole after it has been counted', async () => {
    const noise = createHash('shake128', { outputLength: 2.1e6 }).digest();
    const bytes = Buffer.concat([Buffer.alloc(20 * MB), noise]);
    assert.ok(bytes.equals(await gunzip(gzipSync(bytes))));
  });
});

describe('an image', () => {
  it('is refused past 2^28 pixels or 100,000 frames', async () => {
    const sized = (attributes) => read(image([1], { Rows: 1, Columns: 1, ...attributes }));
    await assert.rejects(sized({ Rows: 16385, Columns: 16384 }), tooLarge(/16384 × 16385/));
    await assert.rejects(sized({ NumberOfFrames: 100_001 }), tooLarge(/100000 frames/));
    await assert.rejects(loadSeries({ url: 'x:1', columns: 1e5, rows: 1e5 }), tooLarge(/100000 × 100000/));
    await assert.rejects(read(writeNifti(new Uint8Array(1), [16385, 16384, 1])), tooLarge(/NIfTI/));
    await assert.rejects(read(writeNifti(new Uint8Array(1), [1, 1, 1000, 101])), tooLarge(/NIfTI/));
  });

  it('is damaged if its size is not whole', async () => {
    await assert.rejects(read(image([1, 2, 3], { Columns: undefined, '00280011 DS': 2.5 })), { code: 'damaged' });
  });

  it('is refused by the header of a PNG or JPEG', async () => {
    const png = (size) => Buffer.from(`89504e470d0a1a0a0000000d49484452${size}0800000000`, 'hex');
    await assert.rejects(read(png('0000400000004001')), tooLarge(/16384 × 16385/));
    await assert.rejects(read(png('0001000000000001')), tooLarge(/65536 × 1/));
    // The first frame header is that of a thumbnail.
    const jpeg = Buffer.from('ffd8ffe1000bffc0000b0800100010' + 'ffc2000b084001400001011100', 'hex');
    await assert.rejects(read(jpeg), tooLarge(/16384 × 16385/));
  });

  it("is refused if its codestream is larger than the file's header says", async () => {
    for (const format of WASM_FORMATS) {
      const { syntax, encode } = await encoderFor(format);
      const file = image([1], { PixelData: { fragments: [encode(makeImage({ precision: 16 }))] } }, { syntax });
      await assert.rejects(read(file), {
        code: 'decode-failed',
        message: /37 by 29 pixels but the header says 1 by 1/,
      });
    }
  });
});

describe('sequences', () => {
  const nested = (depth, key, inner = {}) => (depth ? nested(depth - 1, key, { [key]: [inner] }) : inner);

  it('may be 100 deep', async () => {
    const deep = (depth) => read(image([7], nested(depth, '00081140 SQ'), { undefinedLengths: true }));
    assert.deepEqual((await deep(100)).values, [7]);
    await assert.rejects(deep(101), tooLarge(/100 deep/));
  });

  it('of a report may be 50 deep', async () => {
    const levels = (depth) => container(['1', 'DCM'], ...(depth > 1 ? [levels(depth - 1)] : []));
    assert.equal((await readDocument(report([levels(50)]))).tree.items.size, 51);
    await assert.rejects(readDocument(report([levels(51)])), tooLarge(/50 levels/));
  });
});

describe('the files of a source', () => {
  /** Each URL is a list of these. */
  async function listing(urls) {
    const engine = new Engine();
    let requests = 0;
    engine.registerImageLoader('list', () => (requests++, new TextEncoder().encode(JSON.stringify(urls))));
    const error = await loadSeries('list:0', { engine }).catch((thrown) => thrown);
    return { error, requests };
  }

  it('are at most 20,000 in a range', async () => {
    for (const src of ['x:{0..20000}', 'x:{1..200}/{0..100}', `x:{1..${'9'.repeat(400)}}`])
      await assert.rejects(loadSeries(src), tooLarge(/20000 files/));
  });

  it('are at most 100,000 in a list of ranges', async () => {
    const { error, requests } = await listing(Array(10_000).fill('list:{1..20000}'));
    assert.deepEqual([error.code, requests], ['too-large', 1]);
  });
});

describe('a link', () => {
  it('is refused past 32,000 characters, or 4 MB of content', async () => {
    const packed = deflateSync(Buffer.alloc(4 * MB + 1)).toString('base64url');
    for (const data of ['A'.repeat(32_001), packed])
      await assert.rejects(decodeLink(`1.${data}`), { code: 'link-too-long' });
  });
});

describe('contours', () => {
  it('are at most 20,000 annotations and 2,000,000 points in a file', () => {
    const file = JSON.parse(readFileSync(new URL('annotations/version-1.json', import.meta.url), 'utf8'));
    const holding = (annotations) => () => fromStored({ ...file, annotations });
    assert.throws(holding(Array(20_001)), tooLarge(/20,000 annotations/));
    assert.throws(holding([{ type: 'freehand', points: Array(2_000_001) }]), tooLarge(/2,000,000 points/));
  });

  it('are at most 64 MB in an ROI', async () => {
    const contours = Array(1100).fill([['1'.repeat(62_000)]]);
    await assert.rejects(readMask(rtStructFile([{ contours }]), await series()), tooLarge(/64 MB/));
  });
});
