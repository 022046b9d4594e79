import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { distanceField } from '../../../core/labelmap/distance-field.js';
import { centreOf, emptyMask, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { atOnce } from '../../../core/base/long-work.js';
import { interpolateSlices as inSteps } from '../../../core/labelmap/interpolate.js';
import { largestIsland } from '../../../core/labelmap/islands.js';
import { forSeeds, times } from '../polygons/shapes.js';
import { assertVoxels, axial, maskOf, noise, sidesOf, voxelsOf } from './dense.js';

/** Checks each voxel that is more than `slack` mm from the surface of a solid, which `beyond` gives the distance from. */
function assertSolid(grid, mask, beyond, slack) {
  for (const voxel of voxelsOf(grid)) {
    const away = beyond(centreOf(grid, voxel), voxel);
    if (Math.abs(away) > slack) assert.equal(mask.get(...voxel), away < 0, `${voxel} is ${away} mm out`);
  }
}

const drawnOn = (grid, axis, slices, beyond) =>
  maskOf(grid, (voxel) => slices.includes(voxel[axis]) && beyond(centreOf(grid, voxel), voxel) < 0);

describe('distanceField', () => {
  it('gives the distance to the nearest pixel of the other kind, however the rows are spaced', () => {
    forSeeds(30, (random) => {
      const grid = axial(9, 8, 1);
      const mask = maskOf(grid, ([i, j]) => i > 0 && i < 8 && j > 0 && j < 7 && random() < 0.6);
      const [xs, ys] = [times(9, (i) => 0.5 * i), times(8, (j) => 3 * j + random())];
      const runs = [];
      mask.forEachRun((run) => runs.push(run));
      const field = atOnce(distanceField(runs, xs, ys));
      for (const [i, j] of voxelsOf(grid)) {
        if (xs[i] < field.low[0] || xs[i] > field.high[0] || ys[j] < field.low[1] || ys[j] > field.high[1]) continue;
        const others = voxelsOf(grid).filter((voxel) => mask.get(...voxel) !== mask.get(i, j));
        const away = Math.min(...others.map(([x, y]) => Math.hypot(xs[x] - xs[i], ys[y] - ys[j]))) - 0.25;
        assert.ok(Math.abs(field.at(xs[i], ys[j]) - (mask.get(i, j) ? -away : away)) < 1e-9);
      }
    });
  });
});

const interpolateSlices = (...given) => atOnce(inSteps(...given));

describe('interpolateSlices', () => {
  for (const axis of [0, 1, 2]) {
    it(`repeats a shape exactly, holes and islands too, and only between drawn slices across axis ${axis}`, () => {
      forSeeds(20, (random) => {
        const grid = axial(11, 10, [0, 1, 3, 4, 6, 7, 8, 10, 11], { pixelWidth: 0.6, pixelHeight: 1.3 });
        const pattern = noise(random, grid, random.between(0.2, 0.8));
        const inPattern = (voxel) => pattern.get(...voxel.with(axis, 0));
        const mask = maskOf(grid, (voxel) => [1, 4, 5, 7].includes(voxel[axis]) && inPattern(voxel));
        const filled = interpolateSlices(grid, mask, axis);
        assertVoxels(filled, (voxel) => voxel[axis] >= 1 && voxel[axis] <= 7 && inPattern(voxel));
        assert.equal(interpolateSlices(grid, filled, axis), filled);
      });
    });

    it(`makes a slanting cone from its ends across axis ${axis}, in millimetres`, () => {
      const heights = times(36, (k) => (k < 20 ? 0.6 * k : 12 + 1.2 * (k - 20)));
      const grid = axial(60, 30, heights, { pixelWidth: 0.5 });
      const beyond = (point) => {
        const [x, y] = point.filter((_, each) => each !== axis);
        return Math.hypot(x - 6 - point[axis] / 2.5, y - 15) - 3 - point[axis] / 6;
      };
      const ends = drawnOn(grid, axis, [0, sidesOf(grid)[axis] - 1], beyond);
      assertSolid(grid, interpolateSlices(grid, ends, axis), beyond, 0.8);
    });

    it(`leaves the drawn slices across axis ${axis} as they are`, () => {
      forSeeds(20, (random) => {
        const grid = axial(9, 9, 9);
        const mask = maskOf(grid, (voxel) => voxel[axis] % 4 === 0 && random() < 0.4);
        const filled = interpolateSlices(grid, mask, axis);
        assert.ok(voxelCount(filled) > voxelCount(mask));
        assertVoxels(filled, (voxel) => (voxel[axis] % 4 ? filled : mask).get(...voxel));
      });
    });
  }

  it('follows a thin tube that has moved clear of where it was', () => {
    const grid = axial(30, 12, 11);
    const beyond = ([x, y, z]) => Math.hypot(x - 4 - 2 * z, y - 6) - 2.5;
    assertVoxels(interpolateSlices(grid, drawnOn(grid, 2, [0, 10], beyond)), (voxel) => beyond(voxel) < 0);
  });

  it('keeps two structures apart, and lets one that ends narrow away', () => {
    const grid = axial(40, 16, 7);
    const beyond = ([x, y, z]) => Math.min(Math.hypot(x - 8, y - 8) - 5, Math.hypot(x - 30, y - 8) - (6 - z));
    assertSolid(grid, interpolateSlices(grid, drawnOn(grid, 2, [0, 6], beyond)), beyond, 0.6);
  });

  it('joins a trunk to both of its branches', () => {
    const grid = axial(30, 20, 9);
    const beyond = ([x, y, z]) => (z ? Math.hypot(Math.abs(x - 15) - 7, y - 10) - 4 : Math.hypot(x - 15, y - 10) - 8);
    const filled = interpolateSlices(grid, drawnOn(grid, 2, [0, 8], beyond));
    assert.equal(largestIsland(filled), filled);
  });

  it('gives back a mask with no gap to fill', () => {
    const grid = axial(5, 5, 5);
    for (const mask of [emptyMask(grid), maskOf(grid, ([, , k]) => k === 2)]) {
      assert.equal(interpolateSlices(grid, mask), mask);
    }
  });
});
