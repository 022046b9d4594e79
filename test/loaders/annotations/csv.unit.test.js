import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { writeCsv } from '../../../loaders/formats/annotations/csv.js';

const csvOf = (label, stats = {}) => writeCsv([{ shape: { id: '2.25.1', type: 'length', label }, stats, slice: 0 }]);

describe('annotations as CSV', () => {
  it('has a byte-order mark, and numbers under their headings', () => {
    const text = csvOf('Läsion', { mean: -12.5, area: 3, areaUnit: 'mm²', stdDev: NaN });
    assert.equal(text[0], '\ufeff');
    const [headings, row, end] = text
      .slice(1)
      .split('\r\n')
      .map((line) => line.split(','));
    const cells = ['Label', 'Slice', 'Mean', 'Area', 'Area unit', 'Standard deviation'].map(
      (name) => row[headings.indexOf(name)],
    );
    assert.deepEqual([cells, end], [['Läsion', '1', '-12.5', '3', 'mm²', ''], ['']]);
  });

  it('keeps labels as text', () => {
    for (const [label, cell] of [
      ...['=1+1', '+1', '-1', '@SUM(A1)', '＝1', '  =1'].map((formula) => [formula, `'${formula}`]),
      ['\t1', `"'\t1"`],
      ['\r=1', `"'\r'=1"`],
      ['a;=1+1', `"a;'=1+1"`],
      ['a, "b"\nc', '"a, ""b""\nc"'],
      ['T4-T5', 'T4-T5'],
    ]) {
      assert.ok(csvOf(label).includes(`\r\n${cell},length,`), JSON.stringify(csvOf(label)));
    }
  });
});
