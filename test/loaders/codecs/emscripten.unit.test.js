import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import jpeg2000 from '../../../loaders/codecs/jpeg-2000/jpeg-2000.js';
import jpegLs from '../../../loaders/codecs/jpeg-ls/jpeg-ls.js';
import jpegXl from '../../../loaders/codecs/jpeg-xl/jpeg-xl.js';
import jpeg from '../../../loaders/codecs/jpeg/jpeg-8bit.js';
import { compileWasm, loadEncoder } from './encoders.js';
import { patched } from './expectations.js';
import { frameOf, makeImage } from './images.js';

const EMPTY_MODULE = new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));

function watchSideEffects({ mock }) {
  const spies = [...['log', 'warn', 'error'].map((name) => [console, name]), [globalThis, 'fetch']].map(
    ([owner, name]) => mock.method(owner, name, () => {}),
  );
  return () => spies.flatMap((spy) => spy.mock.calls.map((call) => call.arguments));
}

describe('wasm codecs', () => {
  for (const [name, createDecoder] of Object.entries({ jpeg, jpegLs, jpeg2000, jpegXl })) {
    it(`${name} rejects quietly without the right module`, async (context) => {
      const sideEffects = watchSideEffects(context);
      await assert.rejects(createDecoder(), /needs its WebAssembly module/);
      await assert.rejects(createDecoder(EMPTY_MODULE), /could not start/);
      await new Promise((resolve) => setTimeout(resolve, 20));
      assert.deepEqual(sideEffects(), []);
    });
  }

  it('prints nothing while decoding or failing', async (context) => {
    const encode = await loadEncoder(
      '@cornerstonejs/codec-openjph',
      '@cornerstonejs/codec-openjph/wasm',
      'HTJ2KEncoder',
    );
    const image = makeImage();
    const bytes = encode(image);
    const sideEffects = watchSideEffects(context);
    const decode = await jpeg2000(await compileWasm('@cornerstonejs/codec-openjpeg/decodewasm'));
    decode(frameOf(image, bytes));
    assert.throws(() => decode(frameOf(image, patched(bytes, bytes.length - 4, [0, 0]))), /damaged/);
    assert.deepEqual(sideEffects(), []);
  });
});
