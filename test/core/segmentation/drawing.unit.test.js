import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { normalOf, offsetFrom, pixelToWorld, worldToPixel } from '../../../core/geometry/plane.js';
import { addScaled, clamp, distance, dot, subtract } from '../../../core/geometry/vector.js';
import { contains, encloses, isSimple, nearestOn, signedArea } from '../../../core/geometry/polygons/polygon.js';
import { turn } from '../../../core/geometry/polygons/segments.js';
import { forEachSpan } from '../../../core/geometry/polygons/spans.js';
import { brushStroke } from '../../../core/labelmap/brush.js';
import { fillEnclosed } from '../../../core/labelmap/fill.js';
import { centreOf, emptyMask, gridOf, planeAt, voxelAt, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { intersect, union } from '../../../core/labelmap/mask-sets.js';
import { fillRings } from '../../../core/labelmap/rasterize.js';
import { traceOutlines } from '../../../core/labelmap/trace.js';
import { box, circle, forSeeds, polar, scribble, star, times } from '../polygons/shapes.js';
import {
  assertVoxels,
  AXES,
  axial,
  maskOf,
  noise,
  randomGrid,
  randomPlane,
  reachedFrom,
  sidesOf,
  voxelsOf,
} from './dense.js';

/** Whether a voxel has corners on both sides of a plane. */
function isCut(grid, [i, j, k], plane) {
  const normal = normalOf(planeAt(grid, k));
  const offsets = box(i - 0.5, j - 0.5, i + 0.5, j + 0.5).flatMap((corner) =>
    [-grid.reaches[k][0], grid.reaches[k][1]].map((z) =>
      offsetFrom(plane, addScaled(centreOf(grid, [...corner, k]), normal, z)),
    ),
  );
  return Math.min(...offsets) < 0 && Math.max(...offsets) > 0;
}

function toPath(point, from, to) {
  const path = subtract(to, from);
  return distance(point, addScaled(from, path, clamp(dot(subtract(point, from), path) / dot(path, path) || 0, 0, 1)));
}

/** A plane near the origin whose pixels are millimetres from its centre. */
function centredPlane(random) {
  const plane = randomPlane(random, 1, 1);
  return { ...plane, origin: plane.centre };
}

describe('fillRings', () => {
  it('fills the pixel centres of the slice that a contour lies in', () => {
    forSeeds(50, (random) => {
      const grid = randomGrid(random);
      const k = random.int(grid.positions.length);
      const plane = planeAt(grid, k);
      const rings = [star(random, 9, 12, [5, 5]), star(random, 3, 6, [5, 5])];
      const lift = (point) => addScaled(pixelToWorld(plane, point), normalOf(plane), random.between(0.09, 0.1));
      assertVoxels(
        fillRings(
          grid,
          rings.map((ring) => ring.map(lift)),
          normalOf(plane),
        ),
        (voxel) => voxel[2] === k && contains(rings[0], voxel) !== contains(rings[1], voxel),
      );
    });
  });

  it('fills nothing beyond the slices', () => {
    assert.equal(voxelCount(fillRings(axial(9, 9, 3), [box(1, 1, 6, 6).map((point) => [...point, 2.6])], AXES[2])), 0);
  });

  it('fills the voxels that any other plane passes through, with no gaps', () => {
    forSeeds(50, (random) => {
      const [grid, plane] = [randomGrid(random), centredPlane(random)];
      const rings = [star(random, 10, 9), circle(1.5, 8)];
      const inside = (point) => contains(rings[0], point) !== contains(rings[1], point);
      const mask = fillRings(
        grid,
        rings.map((ring) => ring.map((point) => pixelToWorld(plane, point))),
        normalOf(plane),
      );
      assertVoxels(mask, (voxel) => inside(worldToPixel(plane, centreOf(grid, voxel))) && isCut(grid, voxel, plane));
      for (const point of times(200, () => polar(random() * 8, random() * 7))) {
        const voxel = voxelAt(grid, pixelToWorld(plane, point));
        const isDeep = inside(point) && rings.every((ring) => nearestOn(ring, true, point).distance > 1.8);
        if (voxel && isDeep) assert.ok(mask.has(...voxel));
      }
    });
  });

  it('fills one layer for a plane between two', () => {
    const grid = axial(6, 6, 6);
    const ring = box(0.5, 0.5, 3.5, 3.5).map(([y, z]) => [2.5, y, z]);
    for (const normal of [
      [1, 0, 0],
      [-1, 0, 0],
    ]) {
      assertVoxels(fillRings(grid, [ring], normal), ([i, j, k]) => i === 3 && j > 0 && j < 4 && k > 0 && k < 4);
    }
  });
});

describe('traceOutlines', () => {
  it('gives simple rings without needless points, which fill to the same pixels', () => {
    forSeeds(200, (random) => {
      const grid = axial(1 + random.int(14), 1 + random.int(14), 2);
      const mask = noise(random, grid, random.between(0.2, 0.9));
      const filled = emptyMask(grid);
      let area = 0;
      for (const { outer, holes } of traceOutlines(mask, 1)) {
        for (const ring of [outer, ...holes]) {
          assert.ok(isSimple(ring) && encloses(outer, ring));
          assert.ok(ring.every((point, index) => turn(ring.at(index - 2), ring.at(index - 1), point) !== 0));
          area += signedArea(ring);
        }
        forEachSpan([outer, ...holes], grid.columns, grid.rows, (j, first, last) =>
          filled.setRun(first, last, j, 1, true),
        );
      }
      assertVoxels(filled, (voxel) => voxel[2] === 1 && mask.get(...voxel));
      assert.equal(area, voxelCount(filled));
    });
  });

  it('gives an island in a hole an outline of its own', () => {
    const target = maskOf(axial(5, 5, 1), ([i, j]) => Math.max(Math.abs(i - 2), Math.abs(j - 2)) !== 1);
    const areas = traceOutlines(target, 0).map(({ outer, holes }) => [outer, ...holes].map(signedArea));
    assert.deepEqual(areas, [[25, -9], [1]]);
  });
});

describe('brushStroke', () => {
  for (const shape of ['sphere', 'circle']) {
    it(`sweeps a ${shape}, and paints what is under its path`, () => {
      forSeeds(60, (random, seed) => {
        const [grid, plane] = [randomGrid(random), centredPlane(random)];
        const ends = scribble(random, 2, 16).map(([x, y]) => pixelToWorld(plane, [x - 8, y - 8]));
        const [from, to] = seed % 5 ? ends : [ends[0], ends[0]];
        const radius = seed % 4 ? random.between(1, 5) : 0.01;
        const flat = shape === 'circle';
        const mask = brushStroke(grid, from, to, radius, flat ? normalOf(plane) : undefined);
        for (const voxel of voxelsOf(grid)) {
          const centre = centreOf(grid, voxel);
          const away = toPath(flat ? pixelToWorld(plane, worldToPixel(plane, centre)) : centre, from, to);
          const corner = Math.hypot(grid.pixelWidth / 2, grid.pixelHeight / 2, Math.max(...grid.reaches[voxel[2]]));
          if (away > Math.max(radius, corner) || (flat && !isCut(grid, voxel, plane))) assert.ok(!mask.has(...voxel));
          else if (away <= radius) assert.ok(mask.has(...voxel));
        }
        for (let step = 0; step <= 200; step++) {
          const voxel = voxelAt(grid, addScaled(from, subtract(to, from), step / 200));
          if (voxel) assert.ok(mask.has(...voxel));
        }
      });
    });
  }

  it('is symmetrical where centres are at exactly its radius', () => {
    const grid = axial(15, 15, 3, { pixelWidth: 0.7, pixelHeight: 0.7 });
    const centre = centreOf(grid, [7, 7, 1]);
    assertVoxels(
      brushStroke(grid, centre, centre, 3.5, AXES[2]),
      ([i, j, k]) => k === 1 && (i - 7) ** 2 + (j - 7) ** 2 <= 25,
    );
  });
});

describe('fillEnclosed', () => {
  it('fills as a dense array does in the three planes of a grid', () => {
    const outcomes = new Set();
    forSeeds(300, (random) => {
      const grid = axial(9, 8, [0, 1, 3, 4, 6, 7, 8]);
      const walls = noise(random, grid, 0.45);
      const [axis, sides] = [random.int(3), sidesOf(grid)];
      const seed = sides.map(random.int);
      const reached = reachedFrom(grid, seed, (voxel) => voxel[axis] === seed[axis] && !walls.has(...voxel));
      const isEdge = (voxel) => voxel.some((index, at) => at !== axis && (index === 0 || index === sides[at] - 1));
      const region = fillEnclosed(grid, walls, centreOf(grid, seed), AXES[axis]);
      if (voxelsOf(grid).some((voxel) => isEdge(voxel) && reached.has(String(voxel)))) assert.equal(region, undefined);
      else assertVoxels(region, (voxel) => reached.has(String(voxel)));
      outcomes.add(region && reached.size > 0);
    });
    assert.equal(outcomes.size, 3);
  });

  it('fills a hairline ring in any plane of any grid, and runs out of one with a gap', () => {
    forSeeds(80, (random) => {
      const [grid, plane] = [randomGrid(random, { size: 40, holes: false }), centredPlane(random)];
      const normal = normalOf(plane);
      const ring = circle(6, 8).map((point) => pixelToWorld(plane, point));
      const sides = ring.map((point, index) => brushStroke(grid, ring.at(index - 1), point, 0, normal));
      assert.equal(fillEnclosed(grid, sides.slice(2).reduce(union), plane.origin, normal), undefined);
      const walls = sides.reduce(union);
      const region = fillEnclosed(grid, walls, plane.origin, normal);
      assert.equal(voxelCount(intersect(region, walls)), 0);
      for (const point of times(200, () => pixelToWorld(plane, polar(random() * 5.5, random() * 7)))) {
        assert.ok(region.has(...voxelAt(grid, point)) || walls.has(...voxelAt(grid, point)));
      }
      region.forEachRun(({ first, last, j, k }) =>
        assert.ok(isCut(grid, [first, j, k], plane) && isCut(grid, [last, j, k], plane)),
      );
    });
  });

  it('neither leaks nor stops where rounding has shifted the slices', () => {
    const shifted = times(15, (k) => ({
      ...planeAt(axial(15, 15, 1), 0),
      origin: [0.002 * (k % 2), 0.002 * (k % 3), k],
    }));
    const grid = gridOf(shifted);
    for (const axis of [0, 1]) {
      const away = (voxel) => Math.abs(voxel[1 - axis] - 7) + Math.abs(voxel[2] - 7);
      const diamond = maskOf(grid, (voxel) => away(voxel) === 5);
      // The second plane lies in one layer of voxels on some slices, and in the next on the others.
      for (const place of [7, 7.501]) {
        assert.equal(voxelCount(fillEnclosed(grid, diamond, [7, 7, 7].with(axis, place), AXES[axis])), 41);
      }
    }
  });

  it('fills a plane that passes through the corners of voxels', () => {
    const grid = axial(15, 15, 15);
    const away = ([i, j, k]) => Math.hypot(i - 7, j - 7, k - 7);
    const shell = maskOf(grid, (voxel) => away(voxel) > 5);
    for (const normal of [
      [1, 1, 0],
      [1, -1, 0],
      [0, 1, -1],
      [1, 0, 1],
      [1, 1, 1],
    ]) {
      const region = fillEnclosed(grid, shell, [7, 7, 7], normal);
      const onPlane = voxelsOf(grid).filter(
        (voxel) => away(voxel) < 4 && dot(subtract(voxel, [7, 7, 7]), normal) === 0,
      );
      assert.ok(onPlane.length > 20 && onPlane.every((voxel) => region.has(...voxel)), String(normal));
    }
  });
});
