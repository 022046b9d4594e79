import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { writeNifti } from '../support/nifti-writer.js';
import { read, readAll } from '../support/read.js';

const voxels = Int16Array.from({ length: 12 }, (_, i) => i - 3);
const dims = [3, 2, 2];
const sform = [
  [2, 0, 0, 10],
  [0, 3, 0, 20],
  [0, 0, 4, 30],
];
const rounded = (values) => values.map((value) => Math.round(value * 1e4) / 1e4 + 0);

async function geometryOf(options) {
  const [first, second] = await readAll(writeNifti(voxels, dims, options));
  return [first.position, second.position, first.orientation, first.pixelSpacing].map(rounded);
}

describe('NIfTI', () => {
  it('is read in both versions and byte orders, plain or gzipped, with RAS turned into LPS', async () => {
    for (const options of [{}, { version: 2 }, { little: false }, { version: 2, little: false }]) {
      const file = writeNifti(voxels, dims, { ...options, sform });
      for (const bytes of [file, gzipSync(file)])
        assert.deepEqual(
          (await readAll(bytes)).flatMap(({ values }) => values),
          [...voxels],
        );
      assert.deepEqual(await geometryOf({ ...options, sform }), [
        [-10, -20, 30],
        [-10, -20, 34],
        [-1, 0, 0, 0, -1, 0],
        [3, 2],
      ]);
    }
  });

  it('takes the qform when there is no sform, with its handedness', async () => {
    const quarterTurn = [0, 0, Math.SQRT1_2, 10, 20, 30];
    assert.deepEqual(await geometryOf({ qform: quarterTurn, pixdim: [-1, 2, 3, 4] }), [
      [-10, -20, 30],
      [-10, -20, 26],
      [0, -1, 0, 1, 0, 0],
      [3, 2],
    ]);
    assert.deepEqual((await geometryOf({ qform: quarterTurn, sform }))[2], [-1, 0, 0, 0, -1, 0]);
  });

  it('converts metres', async () => assert.deepEqual((await geometryOf({ sform, units: 1 }))[3], [3000, 2000]));

  it('scales values, unless the slope is 0 or NaN', async () => {
    for (const [slope, first] of [
      [0.5, 8.5],
      [0, -3],
      [NaN, -3],
    ]) {
      assert.equal((await read(writeNifti(voxels, dims, { sform, slope, intercept: 10 }))).values[0], first);
    }
  });

  it('reads floats and 64-bit integers', async () => {
    assert.deepEqual(
      (await read(writeNifti(Float64Array.of(0.1, -2), [2], { sform, little: false }))).values,
      [0.1, -2],
    );
    assert.deepEqual((await read(writeNifti(BigInt64Array.of(7n, -2n), [2], { sform }))).values, [7, -2]);
  });

  it('repeats positions for a fourth dimension', async () => {
    const images = await readAll(writeNifti(voxels, [3, 1, 2, 2], { sform, pixdim: [1, 2, 3, 4, 1.5], units: 10 }));
    assert.deepEqual(
      images.map(({ position, frameTime }) => [position[2], frameTime]),
      [
        [30, 1500],
        [34, 1500],
        [30, 1500],
        [34, 1500],
      ],
    );
  });

  it('warns when it has no orientation', async () => {
    assert.match((await read(writeNifti(voxels, dims))).warnings[0].message, /left and right are unknown/);
  });

  it('names what is wrong with a bad file', async () => {
    const file = writeNifti(voxels, dims, { sform });
    await assert.rejects(read(file.slice(0, -2)), { code: 'truncated' });
    await assert.rejects(read(gzipSync(file).subarray(0, 60)), { code: 'truncated' });
    await assert.rejects(read(writeNifti(voxels, dims, { sform: sform.with(2, [0, 0, 0, 0]) })), { code: 'damaged' });
    await assert.rejects(read(writeNifti(voxels, [30000, 30000, 2], { sform })), { code: 'too-large' });
  });
});
