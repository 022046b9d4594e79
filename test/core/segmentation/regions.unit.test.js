import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { emptyMask, gridOf, planeAt, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { growRegion } from '../../../core/labelmap/grow.js';
import { largestIsland } from '../../../core/labelmap/islands.js';
import { intersect, subtract, union } from '../../../core/labelmap/mask-sets.js';
import { maskStatistics } from '../../../core/labelmap/statistics.js';
import { withinRange } from '../../../core/labelmap/threshold.js';
import { forSeeds, seeded, times } from '../polygons/shapes.js';
import { assertVoxels, axial, maskOf, noise, reachedFrom, sidesOf, voxelsOf } from './dense.js';

const grid = axial(9, 7, 6);

/** An image whose slices each have a scale of their own, and which notes the slices that were asked for. */
function imageOf(storedAt) {
  const slices = times(6, (k) => times(63, (index) => storedAt([index % 9, Math.floor(index / 9), k])));
  const asked = [];
  const values = (k) => {
    asked.push(k);
    return { pixels: slices[k].map((value) => value + k), toValue: (stored) => stored - k };
  };
  return { asked, values, later: async (k) => values(k), at: ([i, j, k]) => slices[k][9 * j + i] };
}

describe('sets of voxels', () => {
  const rules = [
    [union, (a, b) => a || b],
    [subtract, (a, b) => a && !b],
    [intersect, (a, b) => a && b],
  ];
  for (const [operation, rule] of rules) {
    it(`${operation.name} matches a dense array, and shares what it leaves alone`, () => {
      forSeeds(100, (random) => {
        const [a, b] = times(2, () => {
          const shares = times(6, () => [0, 0, 0.03, 0.5, 1][random.int(5)]);
          return maskOf(grid, ([, , k]) => random() < shares[k]);
        });
        const before = [a, b].map((mask) => mask.toArray(Uint8Array));
        const result = operation(a, b);
        assertVoxels(result, (voxel) => rule(a.get(...voxel), b.get(...voxel)));
        assert.deepEqual(
          [a, b].map((mask) => mask.toArray(Uint8Array)),
          before,
        );
        for (let k = 0; k < 6; k++) {
          const unchanged = String(result.toArray(Uint8Array, k)) === String(a.toArray(Uint8Array, k));
          assert.equal(result.planeRows(k) === a.planeRows(k), unchanged);
        }
        assert.equal(operation(result, b), result);
        assertVoxels(operation(a, a.copy()), (voxel) => rule(a.get(...voxel), a.get(...voxel)));
      });
    });
  }

  it('refuses masks of different sizes', () => {
    assert.throws(() => union(emptyMask(grid), emptyMask(axial(9, 7, 5))), /different sizes/);
  });

  it('keeps the largest island', () => {
    forSeeds(20, (random) => {
      const mask = noise(random, grid, 0.25);
      const islands = voxelsOf(grid).map((seed) => reachedFrom(grid, seed, (voxel) => mask.has(...voxel)));
      const largest = islands.reduce((best, island) => (island.size > best.size ? island : best));
      const result = largestIsland(mask);
      assertVoxels(result, (voxel) => largest.has(String(voxel)));
      assert.equal(largestIsland(result), result);
    });
    assert.equal(voxelCount(largestIsland(emptyMask(grid))), 0);
  });
});

describe('edits by value', () => {
  it('keep the voxels of a mask that are in range', () => {
    forSeeds(30, (random) => {
      const image = imageOf(() => (random() < 0.1 ? NaN : random.int(6)));
      const mask = maskOf(grid, ([, , k]) => k % 2 && random() < 0.7);
      assertVoxels(
        withinRange(mask, image.values, 2, 4),
        (voxel) => mask.get(...voxel) && [2, 3, 4].includes(image.at(voxel)),
      );
      assert.deepEqual(image.asked, [1, 3, 5]);
    });
  });

  it('grow a region as a dense array does, reading once each slice that it comes to', async () => {
    for (let seed = 1; seed <= 150; seed++) {
      const random = seeded(seed);
      const image = imageOf(() => random.int(6));
      const barrier = seed % 2 ? noise(random, grid, 0.15) : undefined;
      const within = seed % 3 ? undefined : maskOf(grid, ([i, , k]) => i > 0 && k < 4);
      const start = sidesOf(grid).map(random.int);
      const mayEnter = (voxel) =>
        [2, 3, 4].includes(image.at(voxel)) && !barrier?.has(...voxel) && (within?.has(...voxel) ?? true);
      const reached = reachedFrom(grid, start, mayEnter);
      const region = await growRegion(grid, start, 2, 4, image.later, { barrier, within });
      assertVoxels(region, (voxel) => reached.has(String(voxel)));
      assert.equal(new Set(image.asked).size, image.asked.length);
      for (const k of image.asked) {
        assert.ok(k === start[2] || region.planeRows(k - 1) || region.planeRows(k + 1));
        assert.ok(!within || k < 4);
      }
    }
  });

  it('grow along a thin upright vessel on a tilted grid', async () => {
    const tilted = gridOf(times(6, (k) => ({ ...planeAt(grid, 0), origin: [0, -k, 3 * k] })));
    const isVessel = ([i, j, k]) => i === 4 && j === k;
    assertVoxels(
      await growRegion(tilted, [4, 2, 2], 1, 1, imageOf((voxel) => Number(isVessel(voxel))).later),
      isVessel,
    );
  });
});

describe('maskStatistics', () => {
  it('matches two passes over the finite values, even around a large mean', async () => {
    for (let seed = 1; seed <= 20; seed++) {
      const random = seeded(seed);
      const base = seed % 2 ? 1e9 : -3;
      const image = imageOf(() => [NaN, Infinity][random.int(20)] ?? base + random.int(8));
      const mask = maskOf(grid, ([, , k]) => k !== 2 && random() < 0.5);
      const values = voxelsOf(grid)
        .filter((voxel) => mask.has(...voxel))
        .map(image.at)
        .filter(Number.isFinite);
      const average = (of) => values.reduce((sum, value) => sum + of(value), 0) / values.length;
      const mean = average((value) => value);
      const result = await maskStatistics(mask, image.later);
      assert.deepEqual(
        [result.count, result.min, result.max],
        [values.length, Math.min(...values), Math.max(...values)],
      );
      assert.ok(Math.abs(result.mean - mean) < 1e-5);
      assert.ok(Math.abs(result.stdDev - Math.sqrt(average((value) => (value - mean) ** 2))) < 1e-5);
      assert.deepEqual(image.asked, [0, 1, 3, 4, 5]);
    }
  });

  it('gives no number for an empty mask', async () => {
    const statistics = await maskStatistics(emptyMask(grid), imageOf(() => 1).later);
    assert.deepEqual(statistics, { count: 0, mean: NaN, stdDev: NaN, min: NaN, max: NaN });
  });
});
