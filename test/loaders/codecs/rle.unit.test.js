import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import createDecoder from '../../../loaders/codecs/rle/rle.js';
import { withoutTools } from '../../support/prerequisites.js';
import { encodeWithTool } from './encoders.js';
import { assertExact, itSurvivesBadInput } from './expectations.js';
import { frameOf, makeImage } from './images.js';

const decode = await createDecoder();

function decodeRow(columns, segment, header) {
  const bytes = Buffer.concat([Buffer.of(1, 0, 0, 0, 64), Buffer.alloc(59), Buffer.from(segment)]);
  return decode({ bytes, columns, rows: 1, samples: 1, bitsAllocated: 8, ybr: false, ...header });
}

describe('RLE from DCMTK', { skip: withoutTools('dcmcrle') }, () => {
  const encode = (image) => encodeWithTool('dcmcrle', [], image);

  for (const precision of [8, 16, 32]) {
    for (const samples of [1, 3]) {
      it(`decodes ${samples} samples of ${precision} bits`, () => {
        const image = makeImage({ precision, samples, columns: 301, rows: 11 });
        assertExact(decode(frameOf(image, encode(image))), image);
      });
    }
  }

  itSurvivesBadInput(decode, makeImage({ precision: 16 }), encode, { hasEndMarker: false });
});

describe('RLE segments', () => {
  it('skips the control byte that means nothing', () => {
    assert.deepEqual([...decodeRow(5, [128, 1, 7, 8, 128, 254, 9]).data], [7, 8, 9, 9, 9]);
  });

  it('lets one byte of padding pass inside a run, but not two', () => {
    assert.deepEqual([...decodeRow(3, [253, 9]).data], [9, 9, 9]);
    assert.throws(() => decodeRow(3, [252, 9]), /more pixels than the header says/);
  });

  it('refuses fewer segments than the samples need', () => {
    assert.throws(() => decodeRow(3, [254, 9], { bitsAllocated: 16 }), /1 segments but the header calls for 2/);
  });

  it('decodes single bits, packed or a byte each', () => {
    const bits = [1, 0, 1, 1, 0, 0, 0, 0, 0, 1, 1];
    for (const segment of [
      [1, 0b00001101, 0b110],
      [10, ...bits],
    ]) {
      const { data, precision } = decodeRow(11, segment, { bitsAllocated: 1 });
      assert.deepEqual([[...data], precision], [bits, 1]);
    }
  });

  it('refuses single bits of any other length', () => {
    assert.throws(() => decodeRow(11, [0, 13], { bitsAllocated: 1 }), /ends early/);
    assert.throws(() => decodeRow(11, [250, 1], { bitsAllocated: 1 }), /damaged/);
  });
});
