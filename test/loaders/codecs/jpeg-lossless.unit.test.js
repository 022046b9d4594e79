import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import createDecoder from '../../../loaders/codecs/jpeg/jpeg-lossless.js';
import { withoutTools } from '../../support/prerequisites.js';
import { encodeWithTool } from './encoders.js';
import { assertExact, itSurvivesBadInput, patched, withoutEndMarker } from './expectations.js';
import { frameOf, makeImage } from './images.js';
import { findMarker, segment, withSegment } from './jpeg-segments.js';

const decode = await createDecoder();

const encode = (image, predictor = 1, pointTransform = 0) =>
  encodeWithTool('dcmcjpeg', ['+el', '+sv', `${predictor}`, '+pt', `${pointTransform}`], image);

describe('lossless JPEG', { skip: withoutTools('dcmcjpeg') }, () => {
  for (const options of [{ precision: 8, samples: 3 }, { precision: 16 }]) {
    it(`decodes ${options.precision} bits with every predictor`, () => {
      const image = makeImage(options);
      for (let predictor = 1; predictor <= 7; predictor++) {
        assertExact(decode(frameOf(image, encode(image, predictor))), image, `predictor ${predictor}`);
      }
    });
  }

  for (const options of [{ precision: 8 }, { precision: 12 }, { precision: 16, samples: 3 }]) {
    it(`decodes ${options.precision} bits with and without a point transform`, () => {
      const image = makeImage(options);
      assertExact(decode(frameOf(image, encode(image))), image);
      const coarse = { ...image, data: image.data.map((value) => value & ~7) };
      assertExact(decode(frameOf(image, encode(image, 6, 3))), coarse);
    });
  }

  it("takes the samples in the header's order when the data has width and height swapped", () => {
    for (const options of [{ precision: 12 }, { precision: 8, samples: 3 }]) {
      const image = makeImage({ ...options, columns: 24, rows: 10 });
      for (const predictor of [1, 6])
        assertExact(decode(frameOf(image, encode({ ...image, columns: 10, rows: 24 }, predictor))), image);
      assert.throws(() => decode(frameOf(image, encode({ ...image, columns: 12, rows: 20 }))), /the header says/);
    }
  });

  it('decodes differences of 32768', () => {
    const image = { ...makeImage({ precision: 16, columns: 4, rows: 1 }), data: Uint16Array.of(0, 32768, 0, 65535) };
    assertExact(decode(frameOf(image, encode(image))), image);
  });

  it('starts predicting afresh after each restart marker', () => {
    const strip = makeImage({ precision: 16, rows: 4 });
    const bytes = withoutEndMarker(encode(strip, 4));
    const coded = bytes.subarray(findMarker(bytes, 0xda) + 10);
    const restarts = Array.from({ length: 9 }, (_, index) => Buffer.of(0xff, 0xd0 + (index % 8), ...coded));
    const taller = patched(Buffer.concat([bytes, ...restarts]), findMarker(bytes, 0xc3) + 5, [0, 40]);
    const image = {
      ...strip,
      rows: 40,
      data: Uint16Array.from(
        Array(10)
          .fill([...strip.data])
          .flat(),
      ),
    };
    assertExact(decode(frameOf(image, withSegment(taller, 0xdd, [0, 4 * strip.columns]))), image);
  });

  it('decodes a scan for each component, and misses the last', () => {
    const image = makeImage({ samples: 3 });
    const scans = [0, 1, 2].map((channel) => {
      const plane = { ...image, samples: 1, data: image.data.filter((_, at) => at % 3 === channel) };
      const bytes = withoutEndMarker(encode(plane, channel + 2));
      return patched(bytes, findMarker(bytes, 0xda) + 5, [channel + 1]).subarray(findMarker(bytes, 0xc4));
    });
    const header = segment(0xc3, [8, 0, image.rows, 0, image.columns, 3, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0]);
    const join = (count) => frameOf(image, Buffer.concat([Buffer.of(0xff, 0xd8), header, ...scans.slice(0, count)]));
    assertExact(decode(join(3)), image);
    assert.equal(decode(join(3)).rgb, false);
    assert.throws(() => decode(join(2)), /ends early/);
  });

  itSurvivesBadInput(decode, makeImage({ precision: 12 }), encode);
});
