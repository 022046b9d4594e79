import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { RunLengthMap } from '../../../core/labelmap/run-length-map.js';
import { forSeeds, times } from '../polygons/shapes.js';
import { assertVoxels, reachedFrom, stepsOf, voxelsOf } from './dense.js';

function randomMap(random, values = [0, 1, 2]) {
  const map = new RunLengthMap(1 + random.int(9), 1 + random.int(6), 1 + random.int(5), values[random.int(2)]);
  map.fillFrom(() => values[random.int(values.length)]);
  return map;
}

describe('RunLengthMap', () => {
  it('follows a dense array through any edits, and its copies stay as they were', () => {
    forSeeds(60, (random) => {
      const values = [null, NaN, 'a', 7, {}];
      let map = new RunLengthMap(12, 3, 2, values[random.int(values.length)]);
      const voxels = voxelsOf(map);
      let dense = voxels.map(() => map.defaultValue);
      const kept = [];
      for (let edit = 0; edit < 60; edit++) {
        const [i, j, k] = [random.int(14) - 1, random.int(5) - 1, random.int(3)];
        const max = [i + random.int(8) - 1, j + random.int(2), k + random.int(2)];
        const value = values[random.int(values.length)];
        const paint = (to, valueAt) => {
          const inside = (voxel) => voxel.every((index, axis) => index >= [i, j, k][axis] && index <= to[axis]);
          dense = dense.map((old, index) => (inside(voxels[index]) ? valueAt(old, voxels[index]) : old));
        };
        const kind = random.int(21);
        if (kind < 4) {
          map.set(i, j, k, value);
          paint([i, j, k], () => value);
        } else if (kind < 7) {
          map.delete(i, j, k);
          paint([i, j, k], () => map.defaultValue);
        } else if (kind < 14) {
          map.setRun(i, max[0], j, k, value);
          paint([max[0], j, k], () => value);
        } else if (kind < 17) {
          map.fillFrom((column) => (column % 3 ? value : undefined), { min: [i, j, k], max });
          paint(max, (old, [column]) => (column % 3 ? value : old));
        } else if (kind < 20) {
          const pair = [map, map.copy()];
          kept.push([pair[edit % 2], dense]);
          map = pair[1 - (edit % 2)];
        } else {
          map.clear();
          dense = voxels.map(() => map.defaultValue);
        }
      }
      for (const [each, expected] of [...kept, [map, dense]]) {
        assertVoxels(each, (voxel) => expected[each.toIndex(...voxel)]);
        assert.deepEqual(
          voxels.map((voxel) => each.get(...voxel)),
          expected,
        );
        assert.deepEqual(
          voxels.map((voxel) => each.has(...voxel)),
          expected.map((value) => !Object.is(value, map.defaultValue)),
        );
      }
    });
  });

  it('shares planes and rows with a copy until they change, and never changes a plane that it gave out', () => {
    const map = new RunLengthMap(8, 2, 2, 0);
    map.fillFrom((i, j, k) => 1 + j + 2 * k);
    const copy = map.copy();
    copy.set(0, 0, 0, 1);
    copy.set(0, 0, 1, 9);
    assert.equal(copy.planeRows(0), map.planeRows(0));
    assert.equal(copy.rowAt(1, 1), map.rowAt(1, 1));
    const edited = copy.planeRows(1);
    assert.notEqual(edited, map.planeRows(1));
    copy.set(1, 0, 1, 9);
    assert.notEqual(copy.planeRows(1), edited);
  });

  it('turns indices into i, j and k and back, also past 32 bits', () => {
    const map = new RunLengthMap(5, 3, 4, 0);
    voxelsOf(map).forEach((voxel, index) =>
      assert.deepEqual([map.toIJK(index), map.toIndex(...voxel)], [voxel, index]),
    );
    const huge = new RunLengthMap(60000, 50000, 900, 0);
    assert.deepEqual(huge.toIJK(huge.toIndex(59999, 123, 899)), [59999, 123, 899]);
  });

  it('gives a plane or the whole as a typed array, and row by row', () => {
    forSeeds(40, (random) => {
      const map = randomMap(random, [0, -5, 300]);
      const dense = Int16Array.from(voxelsOf(map), (voxel) => map.get(...voxel));
      const k = random.int(map.planes);
      const plane = dense.slice(map.toIndex(0, 0, k), map.toIndex(0, 0, k + 1));
      assert.deepEqual([map.toArray(Int16Array), map.toArray(Int16Array, k)], [dense, plane]);
      const rebuilt = plane.map(() => map.defaultValue);
      map.forEachRow((runs, j, at) => {
        assert.ok(runs.length > 0 && at === k);
        for (const { first, last, value } of runs) rebuilt.fill(value, map.toIndex(first, j), map.toIndex(last + 1, j));
      }, k);
      assert.deepEqual(rebuilt, plane);
    });
  });

  it('finds the runs that touch a run', () => {
    forSeeds(40, (random, seed) => {
      const map = randomMap(random);
      const diagonals = seed % 2 === 0;
      const runs = [];
      map.forEachRun((run) => runs.push(run));
      const holds = ({ first, last, j, k }, voxel) =>
        voxel[0] >= first && voxel[0] <= last && voxel[1] === j && voxel[2] === k;
      for (const run of runs) {
        const around = stepsOf(diagonals).flatMap(([i, j, k]) =>
          times(run.last - run.first + 1, (at) => [run.first + at + i, run.j + j, run.k + k]),
        );
        const touching = runs.filter((other) => other !== run && around.some((voxel) => holds(other, voxel)));
        assert.deepEqual(map.adjacentRuns(run, { diagonals }), touching);
      }
    });
  });

  for (const spread of ['plane', 'plane-by-plane', 'volume']) {
    for (const diagonals of [false, true]) {
      it(`floods by ${spread} ${diagonals ? 'with' : 'without'} diagonals as a dense array does`, () => {
        forSeeds(150, (random) => {
          const before = randomMap(random, diagonals ? [0, 1, 2, 3] : [0, 1, 2, 0, 1, 1]);
          const seed = [random.int(before.columns), random.int(before.rows), random.int(before.planes)];
          const [sought, value] = [before.get(...seed), random.int(4)];
          const away = (voxel) => Math.abs(voxel[2] - seed[2]);
          const mayGo = (to, from) => spread === 'volume' || (spread === 'plane' ? !away(to) : away(to) >= away(from));
          const reached = reachedFrom(
            before,
            seed,
            (to, from) => before.get(...to) === sought && mayGo(to, from),
            diagonals,
          );
          const map = before.copy();
          assert.equal(map.floodFill(...seed, value, { spread, diagonals }), value === sought ? 0 : reached.size);
          assertVoxels(map, (voxel) => (reached.has(String(voxel)) ? value : before.get(...voxel)));
        });
      });
    }
  }

  it('refuses what it cannot hold, and ignores what is outside', () => {
    assert.throws(() => new RunLengthMap(70000, 1, 1, 0), { code: 'too-large', message: /65535/ });
    assert.throws(() => new RunLengthMap(4, 0, 1, 0), /whole numbers from 1/);
    assert.throws(() => new RunLengthMap(4096, 4096, 4096, 0).toArray(Uint8Array), { code: 'too-large' });
    const map = new RunLengthMap(4, 4, 1, 0);
    assert.throws(() => map.set(1.5, 0, 0, 1), /whole numbers/);
    assert.throws(() => map.floodFill(0, 0, 0, 1, { spread: '3d' }), /not 3d/);
    assert.equal(map.floodFill(4, 0, 0, 1), 0);
    assert.equal(map.get(-1, 9, 9), 0);
    assertVoxels(map, () => 0);
  });
});
