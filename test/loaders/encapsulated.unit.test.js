import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { deflateRawSync } from 'node:zlib';
import { loadSeries } from 'dicom-elements/loaders';
import { encoderFor } from '../support/compressed.js';
import { image } from '../support/dicom-writer.js';
import { read, readAll } from '../support/read.js';
import { bytesOf, makeImage } from './codecs/images.js';

const { syntax, encode } = await encoderFor('JPEG 2000');

const base = makeImage({ precision: 12 });
const pictures = [0, 1, 2].map((frame) => ({ ...base, data: base.data.map((value) => value ^ frame) }));
const even = (bytes) => Buffer.concat([bytes], bytes.length + (bytes.length % 2));
const streams = pictures.map((picture) => even(encode(picture)));
const wanted = pictures.map(({ data }) => [...data]);

const file = (PixelData, attributes, options = { syntax }) =>
  image(
    new Uint16Array(1),
    { Rows: base.rows, Columns: base.columns, NumberOfFrames: 3, PixelData, ...attributes },
    options,
  );

const valuesOf = async (bytes) => (await readAll(bytes)).map(({ values }) => values);

describe('encapsulated frames', () => {
  const split = streams.flatMap((stream) => [stream.subarray(0, 100), stream.subarray(100)]);
  const offsets = [0, streams[0].length + 16, streams[0].length + streams[1].length + 32];
  const layouts = {
    'an empty offset table': { fragments: streams },
    'several fragments a frame': { fragments: split, offsets },
    'several fragments a frame and no table': { fragments: split },
    'a wrong table': { fragments: split, offsets: [0, 2, 4] },
  };
  for (const [name, pixelData] of Object.entries(layouts)) {
    it(`are found with ${name}`, async () => assert.deepEqual(await valuesOf(file(pixelData)), wanted));
  }

  it('go by their bytes when the header names another codec', async () => {
    assert.deepEqual(await valuesOf(file({ fragments: streams }, {}, { syntax: '1.2.840.10008.1.2.4.80' })), wanted);
  });

  it('may be uncompressed or deflated', async () => {
    const raw = pictures.map(bytesOf);
    assert.deepEqual(await valuesOf(file({ fragments: raw }, {}, { syntax: '1.2.840.10008.1.2.1.98' })), wanted);
    const fragments = raw.map((bytes) => deflateRawSync(bytes));
    assert.deepEqual(await valuesOf(file({ fragments }, {}, { syntax: '1.2.840.10008.1.2.8.1' })), wanted);
  });

  it('take their sign from the header when the codestream contradicts it', async () => {
    const one = { NumberOfFrames: 1, BitsStored: 12 };
    const signed = await read(file({ fragments: [streams[0]] }, { ...one, PixelRepresentation: 1 }));
    assert.deepEqual(
      signed.values,
      wanted[0].map((value) => (value >= 2048 ? value - 4096 : value)),
    );
    const negative = makeImage({ precision: 12, signed: true });
    const unsigned = await read(file({ fragments: [encode(negative)] }, one));
    assert.deepEqual(
      unsigned.values,
      [...negative.data].map((value) => value & 0xfff),
    );
  });

  it('are converted from YBR once', async () => {
    const red = makeImage({ samples: 3 });
    red.data.forEach((_, at) => (red.data[at] = [76, 85, 255][at % 3]));
    const header = {
      NumberOfFrames: 1,
      SamplesPerPixel: 3,
      BitsAllocated: 8,
      BitsStored: 8,
      PhotometricInterpretation: 'YBR_FULL',
    };
    const { encode: encodeLs } = await encoderFor('JPEG-LS');
    const ybr = encodeLs({
      ...red,
      data: Uint8Array.from(red.data, (_, at) => [76, 85, 255][Math.floor((3 * at) / red.data.length)]),
    });
    assert.deepEqual((await read(file({ fragments: [ybr] }, header))).values.slice(0, 3), [254, 0, 0]);
  });

  it('that are whole survive the loss of the rest', async () => {
    const { images, release } = await loadSeries(file({ fragments: split }).slice(0, -50));
    assert.deepEqual([...(await images[1].values())], wanted[1]);
    await assert.rejects(images[2].values(), { code: 'truncated' });
    release();
  });
});
