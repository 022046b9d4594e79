import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import createDecoder from '../../../loaders/codecs/jpeg/jpeg-12bit.js';
import { withoutTools } from '../../support/prerequisites.js';
import { codestreamOf, pixelDataOf, transcode } from './encoders.js';
import { assertClose, itSurvivesBadInput, patched } from './expectations.js';
import { frameOf, makeImage, toDicom } from './images.js';
import { findMarker } from './jpeg-segments.js';

const decode = await createDecoder();

const compress = (image, ...options) => transcode('dcmcjpeg', ['+ee', '+bt', ...options], toDicom(image));
const encode = (image, ...options) => codestreamOf(compress(image, ...options));

const grey = makeImage({ precision: 12 });
const colour = makeImage({ precision: 12, samples: 3 });

describe('12-bit JPEG', { skip: withoutTools('dcmcjpeg', 'dcmdjpeg') }, () => {
  const cases = [
    ['grey', grey, 1],
    ['grey at the best quality', grey, 1, '+q', '100'],
    ['grey at the worst quality', grey, 1, '+q', '1'],
    ['RGB', colour, 1, '+cr'],
    ['4:4:4', colour, 3, '+s4'],
    ['4:2:2', colour, 3, '+s2'],
    ['4:2:0', colour, 3, '+np'],
  ];
  for (const [name, image, tolerance, ...options] of cases) {
    it(`decodes ${name} as DCMTK does`, () => {
      const file = compress(image, ...options);
      const reference = new Uint16Array(Uint8Array.from(pixelDataOf(transcode('dcmdjpeg', [], file))).buffer);
      const decoded = decode(frameOf(image, codestreamOf(file)));
      assertClose(decoded, reference, tolerance);
      assert.deepEqual([decoded.precision, decoded.rgb], [12, image.samples === 3]);
    });
  }

  it('ignores a scan header that selects no coefficients', () => {
    const bytes = encode(grey);
    const faulty = patched(bytes, findMarker(bytes, 0xda) + 8, [0]);
    assert.deepEqual(decode(frameOf(grey, faulty)), decode(frameOf(grey, bytes)));
  });

  it('refuses a few bytes that claim a huge frame', () => {
    const bytes = encode(grey);
    const huge = patched(bytes, findMarker(bytes, 0xc1) + 5, [255, 255, 255, 255]);
    assert.throws(() => decode(frameOf(grey, huge, { columns: 65535, rows: 65535 })), /ends early/);
  });

  itSurvivesBadInput(decode, grey, encode);
});
