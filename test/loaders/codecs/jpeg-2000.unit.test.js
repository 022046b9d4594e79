import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import createDecoder from '../../../loaders/codecs/jpeg-2000/jpeg-2000.js';
import { withoutTools } from '../../support/prerequisites.js';
import { compileWasm, encodeWithTool, loadEncoder } from './encoders.js';
import { assertClose, assertExact, itSurvivesBadInput, patched, withoutEndMarker } from './expectations.js';
import { frameOf, makeImage } from './images.js';

const decode = await createDecoder(await compileWasm('@cornerstonejs/codec-openjpeg/decodewasm'));
const encodeHt = await loadEncoder('@cornerstonejs/codec-openjph', '@cornerstonejs/codec-openjph/wasm', 'HTJ2KEncoder');
const encode = (image) => encodeWithTool('gdcmconv', ['--j2k'], image);

const START_OF_TILE_PART = Buffer.of(0xff, 0x90);

function box(type, ...contents) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), ...contents]);
  bytes.writeUInt32BE(bytes.length);
  return bytes;
}

const wrap = (codestream, ...headerBoxes) =>
  Buffer.concat([box('jP  ', Buffer.of(13, 10, 0x87, 10)), box('jp2h', ...headerBoxes), box('jp2c', codestream)]);

describe('JPEG 2000 from GDCM', { skip: withoutTools('gdcmconv') }, () => {
  const grey = makeImage({ precision: 16 });
  const colour = makeImage({ samples: 3 });

  for (const precision of [8, 16]) {
    for (const samples of [1, 3]) {
      for (const signed of [false, true]) {
        it(`decodes ${samples} ${signed ? 'signed' : 'unsigned'} samples of ${precision} bits`, () => {
          const image = makeImage({ precision, samples, signed });
          const frame = frameOf(image, encode(image));
          const input = frame.bytes.slice();
          const decoded = decode(frame);
          assertExact(decoded, image);
          assert.deepEqual([decoded.precision, decoded.signed, decoded.rgb], [precision, signed, false]);
          assert.deepEqual(frame.bytes, input);
        });
      }
    }
  }

  it('takes off a JP2 wrapper', () => {
    assertExact(decode(frameOf(grey, wrap(encode(grey)))), grey);
  });

  it('orders the colours as a JP2 wrapper says', () => {
    const greenBlueRed = Buffer.from(Uint16Array.of(3, 0, 0, 2, 1, 0, 3, 2, 0, 1).buffer).swap16();
    const stored = { ...colour, data: colour.data.map((_, at) => colour.data[at % 3 === 2 ? at - 2 : at + 1]) };
    assertExact(decode(frameOf(colour, wrap(encode(stored), box('cdef', greenBlueRed)))), colour);
  });

  it('converts what a JP2 wrapper calls YCbCr', () => {
    const red = { ...colour, data: colour.data.map((_, at) => [76, 85, 255][at % 3]) };
    const decoded = decode(frameOf(red, wrap(encode(red), box('colr', Buffer.of(1, 0, 0, 0, 0, 0, 18)))));
    assert.deepEqual([...decoded.data.subarray(0, 3), decoded.rgb], [254, 0, 0, true]);
  });

  it('names what it cannot decode', () => {
    const bytes = encode(colour);
    const refuses = (variant, message) => assert.throws(() => decode(frameOf(colour, variant)), message);
    refuses(patched(bytes, 42, [23, 1, 1, 23, 1, 1, 23]), /24 bits a sample/);
    refuses(patched(bytes, 46, [2]), /subsampling/);
    refuses(patched(bytes, 45, [6]), /mix of bit depths/);
    refuses(patched(bytes, 6, [0x80]), /Part 2/);
    refuses(wrap(bytes, box('pclr')), /palette/);
  });

  it('decodes a tile-part of open length only up to an end marker', () => {
    const bytes = encode(grey);
    const open = patched(bytes, bytes.indexOf(START_OF_TILE_PART) + 6, [0, 0, 0, 0]);
    assertExact(decode(frameOf(grey, open)), grey);
    assert.throws(() => decode(frameOf(grey, withoutEndMarker(open))), /ends early/);
  });

  itSurvivesBadInput(decode, grey, encode);
});

describe('HTJ2K', () => {
  for (const options of [{ precision: 8 }, { precision: 12, signed: true }, { precision: 16 }]) {
    it(`decodes ${options.precision} bits`, () => {
      const image = makeImage(options);
      assertExact(decode(frameOf(image, encodeHt(image))), image);
    });
  }

  it('reports red, green and blue after a colour transform', () => {
    const image = { ...makeImage({ samples: 3 }), colorTransform: true };
    const decoded = decode(frameOf(image, encodeHt(image), { ybr: true }));
    assertExact(decoded, image);
    assert.equal(decoded.rgb, true);
  });

  it('keeps lossy values within the precision', () => {
    const image = makeImage({ precision: 12 });
    const decoded = decode(
      frameOf(
        image,
        encodeHt(image, (encoder) => encoder.setQuality(false, 0.05)),
      ),
    );
    assertClose(decoded, image.data, 400);
    assert.ok(Math.max(...decoded.data) <= 4095);
  });

  const divisions = {
    tile: (encoder) => encoder.setTileSize({ width: 32, height: 32 }),
    resolution: (encoder) => encoder.setTilePartDivisionsAtResolutions(true),
  };
  for (const [name, divide] of Object.entries(divisions)) {
    it(`misses the last ${name}`, () => {
      const image = makeImage({ columns: 100, rows: 90 });
      const bytes = encodeHt(image, divide);
      assertExact(decode(frameOf(image, bytes)), image);
      const cut = Buffer.concat([bytes.subarray(0, bytes.lastIndexOf(START_OF_TILE_PART)), Buffer.of(0xff, 0xd9)]);
      assert.throws(() => decode(frameOf(image, cut)), /ends early/);
    });
  }

  it('refuses a code-block that cannot be read', () => {
    const image = makeImage();
    const bytes = encodeHt(image);
    assert.throws(() => decode(frameOf(image, patched(bytes, bytes.length - 4, [0, 0]))), /damaged/);
  });

  itSurvivesBadInput(decode, makeImage({ precision: 12 }), encodeHt);
});
