import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import createDecoder from '../../../loaders/codecs/jpeg-xl/jpeg-xl.js';
import { withoutTools } from '../../support/prerequisites.js';
import { compileWasm, convert, loadEncoder } from './encoders.js';
import { assertClose, assertExact, itSurvivesBadInput } from './expectations.js';
import { frameOf, makeImage, toPnm } from './images.js';

const decode = await createDecoder(await compileWasm('@cornerstonejs/codec-libjxl/decodewasm'));
const encodeWith = await loadEncoder(
  '@cornerstonejs/codec-libjxl/encodewasmjs',
  '@cornerstonejs/codec-libjxl/encodewasm',
  'JpegXLEncoder',
);
const encode = (image) => encodeWith(image, (encoder) => encoder.setLossless(true));

describe('JPEG XL', () => {
  for (const precision of [8, 12, 16]) {
    for (const samples of [1, 3]) {
      it(`returns ${samples} samples of ${precision} bits unscaled`, () => {
        const image = makeImage({ precision, samples });
        const decoded = decode(frameOf(image, encode(image)));
        assertExact(decoded, image);
        assert.deepEqual([decoded.precision, decoded.rgb], [precision, samples === 3]);
      });
    }
  }

  it('reads each way of writing the size', () => {
    const sizes = [
      [8, 8],
      [12, 10],
      [32, 24],
      [15, 10],
      [17, 10],
      [12, 16],
      [20, 16],
      [16, 8],
      [8, 24],
      [2, 600],
    ];
    for (const [columns, rows] of sizes) {
      const image = makeImage({ columns, rows });
      assertExact(decode(frameOf(image, encode(image))), image);
    }
  });

  it('keeps lossy values within the precision', () => {
    const image = makeImage({ precision: 12 });
    image.data = image.data.map((value) => (value > 2000 ? 4095 : 0));
    const bytes = encodeWith(image, (encoder) => {
      encoder.setLossless(false);
      encoder.setDistance(3);
    });
    assert.equal(Math.max(...decode(frameOf(image, bytes)).data), 4095);
  });

  it('refuses an animation', () => {
    // An 8 by 8 size, then extra fields with only the animation flag set.
    const header = Buffer.of(0xff, 0x0a, 0b01000001, 0b00000100, 0b00000001);
    assert.throws(() => decode(frameOf(makeImage({ columns: 8, rows: 8 }), header)), /animation/);
  });

  itSurvivesBadInput(decode, makeImage({ precision: 12 }), encode, { hasEndMarker: false });
});

describe('JPEG XL from cjxl', { skip: withoutTools('cjxl', 'cjpeg') }, () => {
  it('decodes 16-bit grey in a container', () => {
    const image = makeImage({ precision: 16 });
    const bytes = convert('cjxl', ['INPUT.pgm', 'OUTPUT.jxl', '-d', '0', '--container=1'], toPnm(image));
    assertExact(decode(frameOf(image, bytes)), image);
  });

  it('decodes a recompressed JPEG to red, green and blue', () => {
    const image = makeImage({ samples: 3, smooth: true });
    const jpeg = convert('cjpeg', ['-quality', '95', '-outfile', 'OUTPUT', 'INPUT'], toPnm(image));
    const decoded = decode(frameOf(image, convert('cjxl', ['INPUT.jpg', 'OUTPUT.jxl'], jpeg), { ybr: true }));
    assertClose(decoded, image.data, 8);
    assert.equal(decoded.rgb, true);
  });
});
