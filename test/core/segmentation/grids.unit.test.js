import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { offsetFrom, pixelAt, pixelToWorld, worldToPixel } from '../../../core/geometry/plane.js';
import { addScaled, cross, dot, scale } from '../../../core/geometry/vector.js';
import {
  centreOf,
  emptyMask,
  gridOf,
  middleOf,
  planeAt,
  sameGrid,
  volumeMl,
  voxelAt,
  voxelCount,
} from '../../../core/labelmap/voxel-grid.js';
import { coincides, resample } from '../../../core/labelmap/resample.js';
import { crossSectionOf } from '../../../core/labelmap/cross-section.js';
import { forSeeds, times } from '../polygons/shapes.js';
import { assertVoxels, AXES, axial, maskOf, noise, randomGrid, randomPlane, sidesOf } from './dense.js';

function valueAt(mask, grid, world) {
  const voxel = voxelAt(grid, world);
  return voxel ? mask.get(...voxel) : false;
}

describe('grids', () => {
  it('reach half-way to each neighbour, but not across a hole', () => {
    const { reaches } = axial(2, 2, [0, 2, 3, 5, 7, 40, 42, 90]);
    assert.deepEqual(reaches, [
      [1, 1],
      [1, 0.5],
      [0.5, 1],
      [1, 1],
      [1, 1],
      [1, 1],
      [1, 1],
      [1, 1],
    ]);
    const lone = [planeAt(axial(2, 2, 1), 0)];
    assert.deepEqual([gridOf(lone).reaches, gridOf(lone, 5).reaches], [[[0.5, 0.5]], [[2.5, 2.5]]]);
  });

  it('find the voxel that holds a point', () => {
    forSeeds(50, (random) => {
      const grid = randomGrid(random);
      for (const point of times(100, () => times(3, () => random.between(-12, 12)))) {
        const k = grid.reaches.findIndex(([before, after], slice) => {
          const offset = offsetFrom(planeAt(grid, slice), point);
          return offset >= -before && offset < after;
        });
        const pixel = k < 0 ? undefined : pixelAt(grid, worldToPixel(planeAt(grid, k), point));
        assert.deepEqual(voxelAt(grid, point), pixel && [...pixel, k]);
      }
    });
  });

  it('are the same but for rounding', () => {
    const grid = axial(4, 3, [0, 2]);
    assert.ok(sameGrid(grid, axial(4, 3, [0.001, 2])));
    const others = [axial(3, 4, [0, 2]), axial(4, 3, [0, 2.1]), axial(4, 3, [0, 2], { pixelHeight: 1.1 })];
    for (const other of others) assert.ok(!sameGrid(grid, other));
  });

  it('weigh each slice of a volume by its own thickness', () => {
    const grid = axial(10, 10, [0, 1, 4], { pixelWidth: 0.5, pixelHeight: 4 });
    const mask = maskOf(grid, ([i, , k]) => i <= k);
    assert.equal(voxelCount(mask), 60);
    assert.equal(volumeMl(grid, mask), (2 * (10 * 1 + 20 * 2 + 30 * 3)) / 1000);
  });

  it('find a middle that is inside the mask', () => {
    const grid = axial(21, 21, 5);
    const away = ([i, j]) => Math.hypot(i - 10, j - 10);
    assert.deepEqual(
      middleOf(
        grid,
        maskOf(grid, (voxel) => away(voxel) < 9),
      ),
      [10, 10, 2],
    );
    assert.equal(middleOf(grid, emptyMask(grid)), undefined);
    forSeeds(30, (random) => {
      const other = randomGrid(random);
      const mask = noise(random, other, 0.02);
      assert.ok(valueAt(mask, other, middleOf(other, mask)));
    });
  });
});

describe('crossSectionOf', () => {
  it('gives each pixel of any plane the voxel that holds its centre', () => {
    forSeeds(200, (random) => {
      const grid = randomGrid(random);
      const mask = maskOf(grid, ([i, j, k]) => i > 1 && j < 8 && k % 5 && random() < 0.7);
      const plane = randomPlane(random, 24, random.between(0.2, 2));
      assertVoxels(crossSectionOf(mask, grid, plane), (pixel) => valueAt(mask, grid, pixelToWorld(plane, pixel)));
    });
  });

  it("shares a plane of the grid's own", () => {
    forSeeds(20, (random) => {
      const grid = randomGrid(random);
      const mask = noise(random, grid);
      assert.equal(crossSectionOf(mask, grid, planeAt(grid, 3)).planeRows(0), mask.planeRows(3));
    });
  });
});

describe('resample', () => {
  it('gives each voxel the one that holds its centre', () => {
    forSeeds(60, (random) => {
      const [from, to] = [randomGrid(random), randomGrid(random)];
      const mask = noise(random, from);
      assertVoxels(resample(mask, from, to), (voxel) => valueAt(mask, from, centreOf(to, voxel)));
      assert.ok(!coincides(from, to) && coincides(from, from));
      assert.equal(resample(mask, from, { ...from }), mask);
    });
  });

  it('takes the later voxel wherever a centre is on a face', () => {
    const from = axial(
      30,
      30,
      times(30, (k) => 0.7 * k),
      { pixelWidth: 0.7, pixelHeight: 0.7 },
    );
    const plane = { ...planeAt(from, 0), columns: 15, rows: 15, pixelWidth: 1.4, pixelHeight: 1.4 };
    const to = gridOf(times(15, (k) => ({ ...plane, origin: [0.35, 0.35, 0.35 + 1.4 * k] })));
    assertVoxels(
      resample(
        maskOf(from, (voxel) => voxel.every((index) => index % 2)),
        from,
        to,
      ),
      () => true,
    );
    assert.ok(!coincides(from, to));
  });

  it('is exact under flips, swapped axes and cropping', () => {
    forSeeds(150, (random) => {
      const spacing = [0.7, 0.9, 2.5];
      const from = axial(
        7,
        8,
        times(6, (k) => 2.5 * k),
        { pixelWidth: 0.7, pixelHeight: 0.9 },
      );
      const mask = noise(random, from);
      const first = random.int(3);
      const second = (first + 1 + random.int(2)) % 3;
      const [right, down] = [first, second].map((axis) => scale(AXES[axis], random() < 0.5 ? 1 : -1));
      const steps = [right, down, cross(right, down)];
      const sides = times(3, () => 2 + random.int(9));
      const move = (start, counts) => steps.reduce((sum, step, axis) => addScaled(sum, step, counts[axis]), start);
      const corner = move(
        sidesOf(from).map(random.int),
        sides.map((side) => -random.int(side)),
      );
      const to = gridOf(
        times(sides[2], (k) => ({
          columns: sides[0],
          rows: sides[1],
          right,
          down,
          pixelWidth: Math.abs(dot(right, spacing)),
          pixelHeight: Math.abs(dot(down, spacing)),
          origin: move(corner, [0, 0, k]).map((index, axis) => Math.fround(index * spacing[axis])),
        })),
      );
      assert.ok(coincides(from, to));
      assertVoxels(resample(mask, from, to), (voxel) => mask.get(...move(corner, voxel)));
    });
  });

  it('does not coincide with a grid that is coarser, shifted or elsewhere', () => {
    const grid = axial(9, 9, 9);
    for (const other of [
      axial(9, 9, [0, 2, 4]),
      axial(5, 9, 9, { pixelWidth: 2 }),
      axial(9, 9, [0.3, 1.3]),
      axial(9, 9, [20, 21]),
    ]) {
      assert.ok(!coincides(grid, other) && !coincides(other, grid));
    }
  });
});
