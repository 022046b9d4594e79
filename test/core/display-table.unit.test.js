import assert from 'node:assert/strict';
import { it } from 'node:test';
import { displayFunction, DisplayTables } from '../../core/image/display-table.js';

const SAWTOOTH = { first: -40, bits: 8, entries: Uint16Array.from({ length: 300 }, (_, at) => (at % 3) * 100) };

it('a display table holds what the pipeline gives for every stored value, also when it is refilled', () => {
  const tables = new DisplayTables();
  const scales = [
    { slope: 1, intercept: -1024 },
    { slope: -0.37, intercept: 5 },
    { slope: 1, intercept: 0, lut: SAWTOOTH },
  ];
  const vois = [
    { center: 40, width: 1, shape: 'LINEAR' },
    { center: -3, width: 80, shape: 'LINEAR' },
    { center: 900, width: 70_000, shape: 'LINEAR_EXACT' },
    { center: 0, width: 500, shape: 'SIGMOID' },
    { center: 110, width: 300, shape: SAWTOOTH },
  ];
  for (const Pixels of [Int16Array, Uint16Array, Int8Array, Uint8Array]) {
    const stored = Pixels.from({ length: 256 ** Pixels.BYTES_PER_ELEMENT }, (_, bits) => bits);
    for (const [at, voi] of vois.entries()) {
      for (const scale of scales) {
        const appearance = { kind: 'grey', scale, voi, invert: at % 2 === 1, colormap: at % 3 ? 'gray' : 'hot' };
        assert.deepEqual(tables.get(stored, appearance), Uint32Array.from(stored, displayFunction(appearance)));
      }
    }
  }
});
