import assert from 'node:assert/strict';
import { addScaled, cross, normalize } from '../../../core/geometry/vector.js';
import { gridOf } from '../../../core/labelmap/voxel-grid.js';
import { RunLengthMap } from '../../../core/labelmap/run-length-map.js';
import { times } from '../polygons/shapes.js';

export const sidesOf = (box) => [box.columns, box.rows, box.planes ?? box.positions.length];

/** Every i, j and k of a map or a grid, in the order of their indices. */
export function voxelsOf(box) {
  const [columns, rows, planes] = sidesOf(box);
  return times(planes, (k) => times(rows, (j) => times(columns, (i) => [i, j, k]))).flat(2);
}

export function maskOf(box, isInside) {
  const mask = new RunLengthMap(...sidesOf(box), false);
  mask.fillFrom((...voxel) => Boolean(isInside(voxel)));
  return mask;
}

export const noise = (random, box, share = 0.5) => maskOf(box, () => random() < share);

/** Checks each voxel, and that the runs are the fewest possible and no empty plane is kept. */
export function assertVoxels(map, expected) {
  const runs = [];
  for (const [i, j, k] of voxelsOf(map)) {
    const value = expected([i, j, k]);
    if (Object.is(value, map.defaultValue)) continue;
    const run = runs.at(-1);
    if (run?.last === i - 1 && run.j === j && run.k === k && Object.is(run.value, value)) run.last = i;
    else runs.push({ first: i, last: i, j, k, value });
  }
  const actual = [];
  map.forEachRun((run) => actual.push(run));
  assert.deepEqual(actual, runs);
  for (let k = 0; k < map.planes; k++)
    assert.equal(
      Boolean(map.planeRows(k)),
      runs.some((run) => run.k === k),
    );
}

const STEPS = times(27, (index) => [(index % 3) - 1, (Math.floor(index / 3) % 3) - 1, Math.floor(index / 9) - 1]);
export const stepsOf = (diagonals) => STEPS.filter((step) => diagonals || Math.hypot(...step) === 1);

/** A flood fill a voxel at a time. Gives the set of `String(voxel)`. */
export function reachedFrom(box, seed, mayEnter, diagonals = false) {
  const sides = sidesOf(box);
  const steps = stepsOf(diagonals);
  const reached = new Map(mayEnter(seed, seed) ? [[String(seed), seed]] : []);
  for (const from of reached.values()) {
    for (const step of steps) {
      const to = from.map((index, axis) => index + step[axis]);
      if (to.every((index, axis) => index >= 0 && index < sides[axis]) && mayEnter(to, from))
        reached.set(String(to), to);
    }
  }
  return new Set(reached.keys());
}

export const direction = (random) => normalize(times(3, () => random.between(-1, 1)));

export const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** An axial grid with 1 mm pixels unless told otherwise. */
export function axial(columns, rows, heights, more) {
  const plane = { columns, rows, right: AXES[0], down: AXES[1], pixelWidth: 1, pixelHeight: 1, ...more };
  const positions = Array.isArray(heights) ? heights : times(heights, (k) => k);
  return gridOf(positions.map((z) => ({ ...plane, origin: [0, 0, z] })));
}

/** A grid around the origin of patient space. Unless ruled out, it may be oblique, tilted, uneven or have a hole. */
export function randomGrid(random, { size = 10, tilts = true, holes = true } = {}) {
  const [columns, rows, planes] = times(3, () => size + random.int(4));
  const oblique = random() < 0.5;
  const right = oblique ? direction(random) : AXES[0];
  const down = oblique ? normalize(cross(right, direction(random))) : AXES[1];
  const [pixelWidth, pixelHeight, spacing] = times(3, () => random.between(0.6, 1.8));
  const tilt = tilts && random() < 0.5 ? random.between(-0.6, 0.6) : 0;
  const [uneven, hole] = [random() < 0.5, holes && random() < 0.2 ? random.int(planes) : -1];
  const corner = addScaled(addScaled([0, 0, 0], right, (-columns * pixelWidth) / 2), down, (-rows * pixelHeight) / 2);
  let z = (-planes * spacing) / 2;
  return gridOf(
    times(planes, (k) => {
      z += spacing * (k === hole ? 7 : uneven ? random.between(0.6, 1.4) : 1);
      const origin = addScaled(
        addScaled(addScaled(corner, cross(right, down), z), down, tilt * z),
        right,
        (tilt * z) / 3,
      );
      return { columns, rows, right, down, pixelWidth, pixelHeight, origin };
    }),
  );
}

/** A plane near the origin: along the axes of patient space, or oblique. */
export function randomPlane(random, side = 30, pixel = 0.7) {
  const first = random.int(3);
  const aligned = random() < 0.5;
  const flip = (axis) => addScaled([0, 0, 0], axis, random() < 0.5 ? 1 : -1);
  const right = aligned ? flip(AXES[first]) : direction(random);
  const down = aligned ? flip(AXES[(first + 1 + random.int(2)) % 3]) : normalize(cross(right, direction(random)));
  const centre = times(3, () => random.between(-1, 1));
  const origin = addScaled(addScaled(centre, right, (-side * pixel) / 2), down, (-side * pixel) / 2);
  return { columns: side, rows: side, right, down, pixelWidth: pixel, pixelHeight: pixel, origin, centre };
}
