import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { centreOf, volumeMl, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { times } from '../../core/polygons/shapes.js';
import { assertVoxels, voxelsOf } from '../../core/segmentation/dense.js';
import { writeNifti } from '../../support/nifti-writer.js';
import { cine, codesOf, read, series, targetFrom } from './files.js';

const target = await series();
const SIDES = [7, 5, 6];
/** RAS millimetres for one step of the target along each of its axes. */
const STEPS = [-1, -1, 2];
const sform = [
  [-1, 0, 0, 0],
  [0, -1, 0, 0],
  [0, 0, 2, 0],
];
const labelAt = ([i, j, k]) => [0, 0, 3, 200][(i * i + 2 * j + 3 * k * j + k) % 4];
const onTarget = (Type, valueAt, options) =>
  writeNifti(Type.from(voxelsOf(target.grid), valueAt), SIDES, { sform, ...options });

describe('reading a NIfTI mask', () => {
  it('moves onto the grid of the images from each of the 48 orders of its axes', async () => {
    for (const order of ['012', '021', '102', '120', '201', '210'].map((digits) => [...digits].map(Number))) {
      for (const flips of times(8, (bits) => [0, 1, 2].map((axis) => (bits >> axis) & 1))) {
        const [columns, rows, planes] = order.map((axis) => SIDES[axis]);
        const toTarget = (voxel) =>
          SIDES.map((side, axis) => (flips[axis] ? side - 1 - voxel[order.indexOf(axis)] : voxel[order.indexOf(axis)]));
        const turned = STEPS.map((step, axis) => [
          ...order.map((each) => (each === axis ? (flips[axis] ? -step : step) : 0)),
          step * toTarget([0, 0, 0])[axis],
        ]);
        const voxels = Uint8Array.from(voxelsOf({ columns, rows, planes }), (voxel) => labelAt(toTarget(voxel)));
        const { segments, warnings } = await read(
          writeNifti(voxels, [columns, rows, planes], { sform: turned }),
          target,
        );
        assert.deepEqual([segments.map(({ index }) => index), warnings], [[3, 200], []]);
        for (const { index, grid, mask } of segments) {
          assert.equal(grid, target.grid);
          assertVoxels(mask, (voxel) => labelAt(voxel) === index);
        }
      }
    }
  });

  it('reads labels of any type, scale, version and byte order', async () => {
    for (const file of [
      gzipSync(onTarget(Int16Array, labelAt, { little: false })),
      onTarget(Float32Array, (voxel) => labelAt(voxel) || NaN, { version: 2, slope: NaN }),
      onTarget(Int16Array, (voxel) => 10 * labelAt(voxel) - 1000, { slope: 0.1, intercept: 100 }),
      onTarget(Uint8Array, labelAt, { sform: undefined, qform: [0, 0, 1, 0, 0, 0], pixdim: [1, 1, 1, 2] }),
    ]) {
      const { segments, warnings } = await read(file, target);
      assert.deepEqual([segments.length, warnings], [2, []]);
      for (const { index, mask } of segments) assertVoxels(mask, (voxel) => labelAt(voxel) === index);
    }
  });

  it('counts fractions from a half, and names a lone label after its file', async () => {
    const masks = await read(
      onTarget(Float32Array, ([i]) => i / 6),
      target,
      'https://example.org/a/liver.nii',
    );
    assertVoxels(masks.segments[0].mask, ([i]) => i >= 3);
    assert.deepEqual([masks.segments[0].label, codesOf(masks)], ['liver', ['approximate-mask']]);
  });

  it('takes each volume of several for a segment', async () => {
    const voxels = Uint8Array.from([0, 1].flatMap((volume) => voxelsOf(target.grid).map(([i]) => i > volume)));
    const { segments } = await read(writeNifti(voxels, [...SIDES, 2], { sform }), target);
    assert.equal(segments.length, 2);
    segments.forEach(({ mask }, volume) => assertVoxels(mask, ([i]) => i > volume));
  });

  it('keeps a grid of its own that is finer', async () => {
    const fine = [
      [-0.5, 0, 0, -1],
      [0, -0.5, 0, -1],
      [0, 0, -1, 8],
    ];
    const [{ grid, mask }] = (
      await read(
        onTarget(Uint8Array, ([, , k]) => k === 0, { sform: fine }),
        target,
      )
    ).segments;
    assert.equal(volumeMl(grid, mask), 35 / 4 / 1000);
    assertVoxels(mask, (voxel) => centreOf(grid, voxel)[2] === 8);
  });

  it('fits one without a transform only to images without one, of its size', async () => {
    const file = onTarget(Uint8Array, ([i]) => i === 1, { sform: undefined });
    for (const images of [await targetFrom([file]), await targetFrom([cine(6)])]) {
      assertVoxels((await read(file, images)).segments[0].mask, ([i]) => i === 1);
    }
    await assert.rejects(read(file, target), { code: 'other-frame-of-reference', message: /qform/ });
    await assert.rejects(read(file, await targetFrom([cine(5)])), { code: 'other-frame-of-reference' });
    const alone = await read(file);
    assert.deepEqual([voxelCount(alone.segments[0].mask), codesOf(alone)], [30, ['invalid-metadata']]);
  });

  it('says that one with no labels has no segments', async () => {
    const masks = await read(
      onTarget(Uint8Array, () => 0),
      target,
    );
    assert.deepEqual([masks.segments, codesOf(masks)], [[], ['skipped-segment']]);
  });

  const one = Uint8Array.of(1);
  const tall = Int16Array.from(times(2 * 65535, (at) => (at % 65535 < 1024 ? 1 + (at % 65535) : 0)));
  for (const [what, file, code, message] of [
    ['with values below zero', onTarget(Int16Array, ([i]) => -i), 'invalid-mask', /may be an image/],
    ['with fractions above one', onTarget(Float32Array, ([i]) => i / 2), 'invalid-mask', /may be an image/],
    ['with volumes of labels', writeNifti(Uint8Array.of(1, 2), [1, 1, 1, 2], { sform }), 'invalid-mask', /several/],
    [
      'that is elsewhere',
      writeNifti(one, [1, 1, 1], { sform: sform.with(2, [0, 0, 2, 90]) }),
      'outside-images',
      /wholly/,
    ],
    ['that is cut short', onTarget(Uint8Array, labelAt).subarray(0, -1), 'truncated', /cut short/],
    ['that claims to be huge', writeNifti(one, [9000, 9000, 9000], { sform }), 'too-large', /2\^35/],
    [
      'with too many labels',
      writeNifti(Int16Array.from(times(1025, (at) => at + 1)), [1025, 1, 1], { sform }),
      'too-large',
      /1024/,
    ],
    ['that would fill the memory', writeNifti(tall, [1, 65535, 2], { sform, version: 2 }), 'too-large', /512 MB/],
  ]) {
    it(`refuses one ${what}`, () => assert.rejects(read(file, target), { name: 'DicomError', code, message }));
  }
});
