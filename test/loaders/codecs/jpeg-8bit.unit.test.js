import assert from 'node:assert/strict';
import path from 'node:path';
import { describe, it } from 'node:test';
import createOwnDecoder from '../../../loaders/codecs/jpeg/jpeg-12bit.js';
import createDecoder from '../../../loaders/codecs/jpeg/jpeg-8bit.js';
import { withoutTools } from '../../support/prerequisites.js';
import { compileWasm, convert, encodeWithTool } from './encoders.js';
import { assertClose, itSurvivesBadInput, patched, withoutEndMarker } from './expectations.js';
import { frameOf, makeImage, toPnm } from './images.js';
import { findMarker, withComponentIds, withoutSegment, withSegment } from './jpeg-segments.js';

const decode = await createDecoder(await compileWasm('@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasm'));
const decoders = { libjpeg: decode, 'our own decoder': await createOwnDecoder() };

const encode = (image, ...options) =>
  convert('cjpeg', ['-quality', '95', ...options, '-outfile', 'OUTPUT', 'INPUT'], toPnm(image));
const referenceOf = (image, bytes) =>
  convert('djpeg', ['-outfile', 'OUTPUT', 'INPUT'], bytes).subarray(-image.data.length);

const grey = makeImage();
const colour = makeImage({ samples: 3 });

describe('8-bit JPEG', { skip: withoutTools('cjpeg', 'djpeg') }, () => {
  const cases = [
    ['grey', grey],
    ['grey with sampling factors', grey, '-sample', '2x2'],
    ['4:4:4', colour, '-sample', '1x1'],
    ['4:2:2', colour, '-sample', '2x1'],
    ['4:2:0 with restarts', colour, '-sample', '2x2', '-restart', '1B'],
    ['RGB', colour, '-rgb'],
    ['16-bit quantisation tables', grey, '-quality', '3'],
  ];
  for (const [name, image, ...options] of cases) {
    it(`decodes ${name} as djpeg does`, () => {
      const bytes = encode(image, ...options);
      const reference = referenceOf(image, bytes);
      for (const candidate of Object.values(decoders)) {
        const decoded = candidate(frameOf(image, bytes));
        assertClose(decoded, reference, candidate === decode ? 0 : 3);
        assert.equal(decoded.rgb, image.samples === 3);
      }
    });
  }

  it('decodes a scan for each component, and misses the last', () => {
    const scans = ['-scans', path.join(import.meta.dirname, 'separate-scans.txt')];
    const bytes = encode(colour, ...scans);
    const twoScans = bytes.subarray(0, bytes.lastIndexOf(Buffer.of(0xff, 0xda)));
    for (const candidate of Object.values(decoders)) {
      assertClose(candidate(frameOf(colour, bytes)), referenceOf(colour, bytes), 3);
      assert.throws(() => candidate(frameOf(colour, twoScans)), /ends early/);
    }
  });

  it('decodes a progressive frame only if every scan is there', () => {
    const bytes = encode(colour, '-progressive');
    assertClose(decode(frameOf(colour, bytes)), referenceOf(colour, bytes), 3);
    const coarse = bytes.subarray(0, bytes.lastIndexOf(Buffer.of(0xff, 0xda)));
    assert.throws(() => decode(frameOf(colour, coarse)), /ends early/);
  });

  it('decodes despite a faulty scan header, or padding before the end marker', () => {
    const bytes = encode(grey);
    const faulty = patched(bytes, findMarker(bytes, 0xda) + 8, [0]);
    const padded = Buffer.concat([withoutEndMarker(bytes), Buffer.alloc(32), Buffer.of(0xff, 0xd9)]);
    for (const variant of [faulty, padded]) assertClose(decode(frameOf(grey, variant)), referenceOf(grey, bytes), 1);
  });

  it('refuses restart markers out of order', () => {
    const bytes = encode(grey, '-restart', '1B');
    const disordered = patched(bytes, findMarker(bytes, 0xd2) + 1, [0xd3]);
    assert.throws(() => decode(frameOf(grey, disordered)), /damaged/);
  });

  it('refuses arithmetic coding, whose end cannot be checked', () => {
    const bytes = encode(grey);
    assert.throws(() => decode(frameOf(grey, patched(bytes, findMarker(bytes, 0xc0) + 1, [0xc9]))), /not supported/);
  });

  it('decodes 12 bits in a frame that was announced as 8', { skip: withoutTools('dcmcjpeg') }, () => {
    const image = makeImage({ precision: 12 });
    const frame = frameOf(image, encodeWithTool('dcmcjpeg', ['+ee', '+bt'], image));
    assert.equal(decode(frame).precision, 12);
  });

  itSurvivesBadInput(decode, colour, encode);
});

describe('colour in lossy JPEG', { skip: withoutTools('cjpeg') }, () => {
  const image = makeImage({ samples: 3, smooth: true });
  const adobe = (transform) => [...Buffer.from('Adobe'), 0, 100, 0, 0, 0, 0, transform];
  const jfif = [...Buffer.from('JFIF'), 0, 1, 1, 0, 0, 1, 0, 1, 0, 0];
  const bareYCbCr = (sampling = '1x1') => withoutSegment(encode(image, '-sample', sampling), 0xe0);
  const rgbIds = () => withoutSegment(encode(image, '-rgb'), 0xee);
  const bareRgb = () => withComponentIds(rgbIds(), [1, 2, 3]);

  const cases = [
    ['a JFIF marker over the header', false, () => withSegment(bareYCbCr(), 0xe0, jfif)],
    ['an Adobe marker for YCbCr over the header', false, () => withSegment(bareYCbCr(), 0xee, adobe(1))],
    ['an Adobe marker for RGB over the header', true, () => withSegment(bareRgb(), 0xee, adobe(0))],
    ['the ids R, G and B over the header', true, rgbIds],
    ['subsampling over the header', false, () => bareYCbCr('2x2')],
    ['a header that says YBR when the bytes are silent', true, bareYCbCr],
    ['a header that says RGB when the bytes are silent', false, bareRgb],
    ['the header when the bytes disagree', false, () => withSegment(rgbIds(), 0xe0, jfif)],
  ];
  for (const [name, ybr, make] of cases) {
    it(`follows ${name}`, () => {
      const frame = frameOf(image, make(), { ybr });
      for (const candidate of Object.values(decoders)) assertClose(candidate(frame), image.data, 10);
    });
  }
});
