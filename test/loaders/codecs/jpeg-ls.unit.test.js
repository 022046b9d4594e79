import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import createDecoder from '../../../loaders/codecs/jpeg-ls/jpeg-ls.js';
import { withoutTools } from '../../support/prerequisites.js';
import { compileWasm, encodeWithTool, loadEncoder } from './encoders.js';
import { assertClose, assertExact, itSurvivesBadInput, withoutEndMarker } from './expectations.js';
import { frameOf, makeImage } from './images.js';

const decode = await createDecoder(await compileWasm('@cornerstonejs/codec-charls/decodewasm'));
const encode = await loadEncoder(
  '@cornerstonejs/codec-charls/wasmjs',
  '@cornerstonejs/codec-charls/wasm',
  'JpegLSEncoder',
);

describe('JPEG-LS from DCMTK', { skip: withoutTools('dcmcjpls') }, () => {
  for (const precision of [8, 16]) {
    for (const [mode, option] of Object.entries({ none: '+in', line: '+il', sample: '+is' })) {
      it(`interleaves ${precision}-bit colour of mode ${mode}`, () => {
        const image = makeImage({ precision, samples: 3, smooth: true });
        assertExact(decode(frameOf(image, encodeWithTool('dcmcjpls', [option], image))), image);
      });
    }
  }

  it('refuses colour without its last scan', () => {
    const image = makeImage({ samples: 3 });
    const bytes = encodeWithTool('dcmcjpls', ['+in'], image);
    const twoScans = bytes.subarray(0, bytes.lastIndexOf(Buffer.of(0xff, 0xda)));
    assert.throws(() => decode(frameOf(image, twoScans)), /ends early/);
  });
});

describe('JPEG-LS', () => {
  for (const precision of [8, 12, 16]) {
    it(`decodes ${precision}-bit grey`, () => {
      const image = makeImage({ precision });
      const decoded = decode(frameOf(image, encode(image)));
      assertExact(decoded, image);
      assert.equal(decoded.precision, precision);
    });
  }

  it('keeps near-lossless values within their bound', () => {
    const image = makeImage({ precision: 12 });
    assertClose(
      decode(
        frameOf(
          image,
          encode(image, (encoder) => encoder.setNearLossless(2)),
        ),
      ),
      image.data,
      2,
    );
  });

  it('tells padding and a missing end marker from a missing last byte', () => {
    for (let columns = 8; columns < 28; columns++) {
      const image = makeImage({ precision: 12, columns, smooth: columns % 2 === 0 });
      const bytes = withoutEndMarker(encode(image));
      assertExact(decode(frameOf(image, bytes)), image);
      assertExact(decode(frameOf(image, Buffer.concat([bytes, Buffer.alloc(1)]))), image);
      assertExact(decode(frameOf(image, Buffer.concat([bytes, Buffer.of(0, 0xff, 0xd9)]))), image);
      assert.throws(() => decode(frameOf(image, bytes.subarray(0, -1))), /JPEG-LS data/);
    }
  });

  itSurvivesBadInput(decode, makeImage({ precision: 12 }), encode);
});
