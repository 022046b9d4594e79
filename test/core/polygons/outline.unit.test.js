import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { simpleOutline } from '../../../core/geometry/polygons/outline.js';
import { contains, isSimple, nearestOn, signedArea } from '../../../core/geometry/polygons/polygon.js';
import { box, circle, forSeeds, polar, scribble, star, times } from './shapes.js';

const area = (ring) => Math.abs(signedArea(ring));

describe('simpleOutline', () => {
  it('gives a simple ring back as it is', () => {
    forSeeds(20, (random) => {
      const ring = star(random, 50, 3 + random.int(60));
      assert.equal(simpleOutline(ring), ring);
    });
  });

  it('is empty for a stroke that encloses nothing', () => {
    const path = [
      [0, 0],
      [3, 1],
      [4, 7],
    ];
    const line = times(9, (index) => [0.1 * index, 0.3 * index]);
    for (const stroke of [[], [[1, 1]], times(4, () => [1, 1]), line, [...path, ...path.toReversed()]]) {
      assert.deepEqual(simpleOutline(stroke), []);
    }
  });

  it('keeps both lobes of a figure of eight, wherever it starts', () => {
    const eight = times(101, (index) => (2 * Math.PI * index) / 101).map((t) => {
      const size = Math.sin(t) > 0 ? 100 : 30;
      return [size * Math.sin(t), size * Math.sin(t) * Math.cos(t)];
    });
    for (let start = 0; start < eight.length; start++) {
      const ring = simpleOutline([...eight.slice(start), ...eight.slice(0, start)]);
      assert.ok(isSimple(ring) && contains(ring, [60, 0]) && contains(ring, [-20, 0]), `from ${start}`);
      assert.ok(Math.abs(area(ring) / ((2 / 3) * (100 ** 2 + 30 ** 2)) - 1) < 0.01);
    }
  });

  it('joins lobes that hang together by a retraced line', () => {
    const ring = simpleOutline([...box(0, 0, 2, 2), [0, 0], [2, 0], ...box(5, 0, 7, 2), [5, 0]]);
    assert.ok(isSimple(ring) && Math.abs(area(ring) - 8) < 0.01);
  });

  it('leaves no tail where a stroke overshoots its start, and keeps the other vertices', () => {
    const round = times(59, (index) => polar(50, ((index + 1) * Math.PI) / 30));
    const ring = simpleOutline([[65, -15], ...round, [65, 15]]);
    assert.ok(isSimple(ring) && ring.every(([x]) => x < 54));
    assert.ok(round.every((point) => ring.includes(point)));
  });

  it('goes once round a ring that was drawn twice', () => {
    const once = circle(20, 30);
    assert.deepEqual(new Set(simpleOutline([...once, ...circle(20, 30)])), new Set(once));
  });

  for (const kind of ['anywhere', 'on a lattice', 'on a turned lattice']) {
    it(`covers all that a scribble ${kind} encloses, and follows its line`, () => {
      forSeeds(400, (random) => {
        const angle = kind === 'on a turned lattice' ? random() : 0;
        const place = ([x, y]) => polar(x, angle, polar(y, angle + Math.PI / 2, [300, -200]));
        const drawn = scribble(random, 4 + random.int(25), 7, kind !== 'anywhere').map(place);
        const stroke = [...drawn, [...drawn[0]]];
        const ring = simpleOutline(stroke);
        assert.ok(ring.length === 0 || isSimple(ring));
        for (const point of scribble(random, 60, 7).map(place)) {
          if (contains(stroke, point)) assert.ok(contains(ring, point));
        }
        for (const point of ring) assert.ok(nearestOn(stroke, true, point).distance < 0.002);
      });
    });
  }
});
