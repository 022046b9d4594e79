import assert from 'node:assert/strict';
import { it } from 'node:test';
import { storedBits } from '../../loaders/dicom/image/samples.js';

it('a stray high bit is dropped wherever it is, whatever the length and alignment of the pixels', () => {
  for (const offset of [0, 2]) {
    for (let length = 1; length < 15; length++) {
      for (let at = 0; at < length; at++) {
        const words = new Uint16Array(new ArrayBuffer(64), offset, length).fill(5);
        assert.equal(storedBits(words, 12, 11, false), words);
        words[at] = 0x1805;
        assert.deepEqual([...storedBits(words, 12, 11, false)], Array(length).fill(5).with(at, 0x805));
        words[at] = 0x805;
        assert.deepEqual(
          [...storedBits(words, 12, 11, true)],
          Array(length)
            .fill(5)
            .with(at, 0x805 - 0x1000),
        );
      }
    }
  }
});
