// Masks on 512 × 512 × 1,000, beside Cornerstone3D's RLEVoxelMap. Run `npm install` in test/bench/peers, then
// `node --expose-gc --import tsx test/bench/masks.mjs`. Times are processor time; it exits with 1 if a target is missed.
import assert from 'node:assert/strict';
import { cpus, loadavg } from 'node:os';
import { brushStroke } from '../../core/labelmap/brush.js';
import { emptyMask, gridOf, volumeMl, voxelCount } from '../../core/labelmap/voxel-grid.js';
import { subtract, union } from '../../core/labelmap/mask-sets.js';
import { RunLengthMap } from '../../core/labelmap/run-length-map.js';

assert.ok(globalThis.gc, 'Start Node with --expose-gc.');
const { default: RLEVoxelMap } =
  await import('./peers/node_modules/@cornerstonejs/core/dist/esm/utilities/RLEVoxelMap.js');

const SIDES = [512, 512, 1000];
const PLANE = { columns: 512, rows: 512, right: [1, 0, 0], down: [0, 1, 0], pixelWidth: 0.7, pixelHeight: 0.7 };
const grid = gridOf(Array.from({ length: 1000 }, (_, k) => ({ ...PLANE, origin: [0, 0, 0.7 * k] })));
const BOUNDS = { min: [110, 140, 360], max: [402, 372, 640] };

/** A lumpy ellipsoid with vessels winding through it, so that few rows are alike and many have several runs. */
function inOrgan(i, j, k) {
  const [x, y, z] = [(i - 256) / 122, (j - 256) / 92, (k - 500) / 112];
  if (x * x + y * y + z * z > 1 + 0.2 * Math.sin(i / 13 + k / 19) * Math.sin(j / 11 + k / 23)) return false;
  return Math.hypot(((i + 9 * Math.sin(k / 17)) % 48) - 24, ((j + 9 * Math.cos(k / 29)) % 48) - 24) > 5;
}

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

function millisecondsOf(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function withBytes(make) {
  const used = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed);
  const before = used();
  const made = make();
  return [made, used() - before];
}

const results = [];
const report = (what, ours, peer, target, met) => results.push({ what, ours, Cornerstone3D: peer, target, met });
const valueAt = (i, j, k) => (inOrgan(i, j, k) ? 1 : undefined);

const [ours, ourBytes] = withBytes(() => {
  const map = new RunLengthMap(...SIDES, 0);
  map.fillFrom(valueAt, BOUNDS);
  return map;
});
const [peer, peerBytes] = withBytes(() => {
  const map = new RLEVoxelMap(...SIDES);
  map.fillFrom(
    valueAt,
    BOUNDS.min.map((low, axis) => [low, BOUNDS.max[axis]]),
  );
  return map;
});
const organ = emptyMask(grid);
let runs = 0;
ours.forEachRun(({ first, last, j, k }) => (runs++, organ.setRun(first, last, j, k, true)));
assert.ok(voxelCount(organ) >= 5e6);
const percent = (bytes) => (100 * bytes) / (512 * 512 * 1000);
const memory = (bytes) => `${(bytes / 1e6).toFixed(2)} MB, ${percent(bytes).toFixed(2)}%`;
report('Memory, of a byte a voxel', memory(ourBytes), memory(peerBytes), 'under 2%', percent(ourBytes) < 2);

// A step is all that an edit costs short of drawing: the stroke, sparing a locked segment, the new mask and its volume.
const locked = brushStroke(grid, [150, 180, 350], [210, 180, 350], 25);
for (const [what, radius, normal] of [
  ['Circle of 20 mm, axial', 10, [0, 0, 1]],
  ['Circle of 20 mm, sagittal', 10, [1, 0, 0]],
  ['Sphere of 20 mm', 10],
  ['Sphere of 50 mm', 25],
]) {
  let mask = organ;
  const at = (step) => {
    const [out, up] = [Math.cos, Math.sin].map((wave) => (60 + step / 30) * wave(step / 16));
    return normal?.[0] ? [180, 180 + out, 350 + up] : [180 + out, 180 + up, 350];
  };
  const times = Array.from({ length: 600 }, (_, step) =>
    millisecondsOf(() => {
      const stroke = subtract(brushStroke(grid, at(step), at(step + 1), radius, normal), locked);
      mask = step % 200 < 100 ? union(mask, stroke) : subtract(mask, stroke);
      volumeMl(grid, mask);
    }),
  );
  assert.notEqual(voxelCount(mask), voxelCount(organ));
  const mean = times.reduce((a, b) => a + b) / times.length;
  report(`Brush step: ${what}`, `${mean.toFixed(2)} ms`, '', 'under 4 ms', mean < 4);
}

for (const diagonals of [false, true]) {
  const rounds = Array.from({ length: 41 }, (_, round) => {
    const counts = [];
    const fills = [
      () => counts.push(ours.floodFill(256, 256, 500, 2 + round + 50 * diagonals, { diagonals })),
      () => counts.push(peer.floodFill(256, 256, 500, 2 + round + 50 * diagonals, { diagonals, planar: false })),
    ];
    const times = fills.map(millisecondsOf);
    // Cornerstone3D's diagonals leave out those between a row and a plane, which join a few more voxels.
    assert.ok(counts[0] > 4.9e6 && (diagonals ? counts[0] >= counts[1] : counts[0] === counts[1]));
    return times;
  });
  const [own, other] = [0, 1].map((side) =>
    quantile(
      rounds.map((times) => times[side]),
      0.5,
    ),
  );
  const what = `3D flood fill ${diagonals ? 'with' : 'without'} diagonals`;
  report(what, `${own.toFixed(1)} ms`, `${other.toFixed(1)} ms`, 'twice as fast', 2 * own <= other);
}

console.log(
  `${cpus()[0].model}, Node ${process.versions.node}, load ${loadavg()[0].toFixed(1)} on ${cpus().length} cores`,
);
console.log(`The organ has ${voxelCount(organ)} voxels in ${runs} runs.`);
console.table(results);
process.exitCode = results.every(({ met }) => met) ? 0 : 1;
