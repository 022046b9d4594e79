import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { planeOf } from '../../../core/image/image-plane.js';
import { geometryOf } from './slice-owners.js';

let files = 0;

function slice(z, more) {
  const metadata = {
    columns: 4,
    rows: 4,
    pixelSpacing: [2, 1],
    position: [0, 0, z],
    orientation: [1, 0, 0, 0, 1, 0],
    ...more,
  };
  const entry = { source: { id: String(++files), name: `${files}.dcm` } };
  return { entry, frame: 0, metadata, plane: planeOf(metadata), scale: { unit: '' } };
}

function find(slices, point, preferred, incomplete = false) {
  const voxel = geometryOf(slices, incomplete).voxelAt(point, preferred);
  return voxel && [...voxel.pixel, slices.indexOf(voxel.slice)];
}

describe('the nearest voxel', () => {
  const uneven = [0, 2, 12].map((z) => slice(z));

  it('is found across uneven gaps', () => {
    assert.deepEqual(find(uneven, [1.4, 3.1, 6.9]), [1, 2, 1]);
    assert.deepEqual(find(uneven, [0, 0, 7.1]), [0, 0, 2]);
  });

  it('is none beyond half a voxel outside the data', () => {
    assert.deepEqual(find(uneven, [-0.4, 6.9, -0.9]), [0, 3, 0]);
    for (const point of [
      [-0.6, 0, 0],
      [0, 7.1, 0],
      [0, 0, -1.1],
      [0, 0, 17.1],
    ])
      assert.equal(find(uneven, point), undefined);
    assert.equal(find([slice(0, { sliceThickness: 5 })], [0, 0, 2.6]), undefined);
  });

  it('is none in a wide gap when a file was lost', () =>
    assert.equal(find(uneven, [0, 0, 6], undefined, true), undefined));

  it("is at each slice's own position under gantry tilt", () => {
    const tilted = [0, 5].map((z) => slice(z, { orientation: [1, 0, 0, 0, 0.8, -0.6] }));
    assert.deepEqual(find(tilted, [1, 4.8, 1.4]), [1, 3, 1]);
  });

  it('is none where a stretch was not scanned', () => {
    const apart = [0, 2, 4, 100, 102].map((z) => slice(z));
    assert.deepEqual([find(apart, [0, 0, 4.9]), find(apart, [0, 0, 40])], [[0, 0, 2], undefined]);
  });

  it('is not taken from a localiser, unless the point is on it and it is shown', () => {
    const localiser = slice(4, { orientation: [1, 0, 0, 0, 0, -1], sliceThickness: 500 });
    const slices = [localiser, slice(0), slice(3), slice(6)];
    assert.deepEqual([find(slices, [0, 0.1, 2]), find(slices, [0, 90, 2])], [[0, 0, 2], undefined]);
    assert.deepEqual(find(slices, [0, 0, 2], localiser), [0, 1, 0]);
  });

  it('is on the slice shown among time points', () => {
    const repeated = [slice(0), slice(0), slice(2)];
    assert.deepEqual(find(repeated, [0, 0, 0], repeated[1]), [0, 0, 1]);
  });
});
