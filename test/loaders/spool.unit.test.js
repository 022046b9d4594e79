import assert from 'node:assert/strict';
import { it } from 'node:test';
import { zipSync } from 'fflate';
import { ctSlice } from '../support/dicom-writer.js';
import { MB } from '../support/large-files.js';
import { readAll } from '../support/read.js';

for (const [name, limit] of [
  ['a large Blob', 10 * MB],
  ['any Blob', 0],
]) {
  it(`a ZIP opens where the browser cannot read back ${name} made from bytes`, async (t) => {
    const { slice } = Blob.prototype;
    const unreadable = { arrayBuffer: () => Promise.reject(new DOMException('', 'NotReadableError')) };
    t.mock.method(Blob.prototype, 'slice', function (...span) {
      return this.size > limit ? unreadable : slice.apply(this, span);
    });
    const files = [0, 1, 2].map((at) => [at, ctSlice(at, { '00291010 OB': new Uint8Array(6 * MB) }, 1)]);
    const images = await readAll(zipSync(Object.fromEntries(files), { level: 0 }));
    assert.deepEqual(
      images.map(({ values }) => values),
      [[0], [10], [20]],
    );
  });
}
