import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { cross, normalize } from '../../../core/geometry/vector.js';
import { layOut } from '../../../core/volume/volume-layout.js';
import { geometryOf, ownersOf, slicesAt } from './slice-owners.js';

/** Park and Miller's generator. */
function seeded(seed) {
  let state = seed * 7919 + 104729;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** A series that may be oblique, tilted, uneven, reversed, repeated and short of files, and may have holes. */
function randomSeries(random) {
  const either = (chance) => random() < chance;
  const direction = () => normalize([random() - 0.5, random() - 0.5, random() - 0.5]);
  const right = direction();
  const orientation = either(0.5) ? [...right, ...normalize(cross(right, direction()))] : [1, 0, 0, 0, 1, 0];
  let spacing = 0.5 + 4 * random();
  let offsets = [100 * random() - 50];
  for (let left = Math.floor(14 * random()); left > 0; left--) {
    if (either(0.15)) spacing = 0.5 + 4 * random();
    offsets.push(offsets.at(-1) + spacing * (either(0.1) ? 2 + 6 * random() : 1));
  }
  const lostFiles = either(0.4);
  if (lostFiles) offsets = offsets.filter((_, index) => index === 0 || either(0.8));
  if (either(0.5)) offsets.reverse();
  if (either(0.3)) offsets = [...offsets, ...offsets];
  const more = {
    orientation,
    shear: either(0.3) ? random() - 0.5 : 0,
    sliceThickness: either(0.7) ? spacing : undefined,
  };
  return { offsets, slices: slicesAt(offsets, more), lostFiles };
}

function assertAgree(owners, offset, label) {
  const { probe, region, mask, plane } = Object.fromEntries(
    Object.entries(owners).map(([feature, owner]) => [feature, owner(offset)]),
  );
  assert.deepEqual({ region, mask, plane }, { region: probe, mask: probe, plane: probe }, `${label} at ${offset}`);
  return probe;
}

describe('a probe, a region, a mask and a plane', () => {
  it('agree on which slice a point belongs to', () => {
    const counts = { inside: 0, inHole: 0 };
    for (let seed = 1; seed <= 200; seed++) {
      const random = seeded(seed);
      const { offsets, slices, lostFiles } = randomSeries(random);
      const owners = ownersOf(slices, lostFiles);
      const low = Math.min(...offsets);
      const high = Math.max(...offsets);
      for (let trial = 0; trial < 50; trial++) {
        const offset = low - 5 + (high - low + 10) * random();
        // A plane is sampled a thousandth of a slice further on, so that the GPU's rounding cannot break a tie.
        if (owners.region(offset) !== owners.region(offset + 0.005)) continue;
        if (assertAgree(owners, offset, `seed ${seed}`) >= 0) counts.inside++;
        else if (offset > low && offset < high) counts.inHole++;
      }
    }
    assert.ok(counts.inside > 3000 && counts.inHole > 300, JSON.stringify(counts));
  });

  it('give a point half-way between two slices to the later one', () => {
    assert.equal(assertAgree(ownersOf(slicesAt([0, 2, 4])), 1, 'ascending'), 1);
    assert.equal(assertAgree(ownersOf(slicesAt([4, 2, 0])), 1, 'descending'), 1);
  });

  it('keep the slices of a micro-CT apart', () => {
    const slices = slicesAt([0, 0.004, 0.008, 0.012], { pixelSpacing: [0.004, 0.004] });
    const [[stack]] = geometryOf(slices).stacks.values();
    assert.deepEqual([stack.positions.length, layOut(slices, false).timePoints], [4, 1]);
  });
});
