import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import createDecoder from '../../../loaders/codecs/jpeg-2000/jpeg-2000.js';
import { reduceCodestream } from '../../../loaders/codecs/jpeg-2000/reduced.js';
import { radiograph } from '../../support/large-files.js';
import { compileWasm, loadEncoder } from './encoders.js';

const decode = await createDecoder(await compileWasm('@cornerstonejs/codec-openjpeg/decodewasm'));
const encode = await loadEncoder('@cornerstonejs/codec-openjph', '@cornerstonejs/codec-openjph/wasm', 'HTJ2KEncoder');
const picture = radiograph(601, 803);

const firstFifth = (configure) => {
  const bytes = encode(picture, configure);
  return bytes.subarray(0, bytes.length / 5);
};

function withPrecincts(encoder) {
  encoder.setNumPrecincts(6);
  for (let level = 0; level < 6; level++) encoder.setPrecinct(level, { width: 64, height: 64 });
}

describe('a lower resolution of JPEG 2000', () => {
  const STYLES = {
    ...Object.fromEntries(
      ['LRCP', 'RLCP', 'RPCL', 'PCRL', 'CPRL'].map((name, order) => [name, (each) => each.setProgressionOrder(order)]),
    ),
    'RPCL with precincts': withPrecincts,
    'lossy coding': (encoder) => encoder.setQuality(false, 0.0001),
  };
  for (const [name, configure] of Object.entries(STYLES)) {
    it(`comes from the first fifth of ${name}`, () => {
      const { bytes, columns, rows, halvings } = reduceCodestream(firstFifth(configure), 2);
      assert.deepEqual([columns, rows, halvings], [151, 201, 2]);
      const { data } = decode({ bytes, columns, rows, samples: 1, bitsAllocated: 16, ybr: false });
      // The noise is up to 15.
      for (const [x, y] of [
        [5, 5],
        [10, 100],
        [75, 150],
        [145, 198],
      ])
        assert.ok(Math.abs(data[y * columns + x] - picture.data[4 * (y * 601 + x)]) < 16, `at ${x}, ${y}`);
    });
  }

  it('is not made of tiles, or of precincts in order of position', () => {
    const tiled = (encoder) => encoder.setTileSize({ width: 256, height: 256 });
    const byPosition = (encoder) => (withPrecincts(encoder), encoder.setProgressionOrder(3));
    for (const configure of [tiled, byPosition]) assert.equal(reduceCodestream(firstFifth(configure), 2), undefined);
  });

  it('fails in the decoder if too few bytes have come', () => {
    const { bytes, columns, rows } = reduceCodestream(firstFifth().subarray(0, 5000), 2);
    assert.throws(() => decode({ bytes, columns, rows, samples: 1, bitsAllocated: 16, ybr: false }), /damaged/);
  });

  it('never throws for a damaged header', () => {
    const opening = firstFifth(withPrecincts).subarray(0, 200);
    for (let at = 0; at < opening.length; at++) {
      reduceCodestream(opening.subarray(0, at), 2);
      for (const byte of [0, 1, 0x7f, 0xff]) reduceCodestream(new Uint8Array(opening).with(at, byte), 2);
    }
  });
});
