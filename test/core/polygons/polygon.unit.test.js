import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  contains,
  crossings,
  encloses,
  isSimple,
  nearestOn,
  overlap,
  signedArea,
} from '../../../core/geometry/polygons/polygon.js';
import { forEachSpan } from '../../../core/geometry/polygons/spans.js';
import { box, forSeeds, scribble, star, times } from './shapes.js';

const side = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
const lies = (a, b, p) => !side(a, b, p) && (p[0] - a[0]) * (p[0] - b[0]) + (p[1] - a[1]) * (p[1] - b[1]) <= 0;
const cross = ([a, b], [c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
const edgesOf = (ring) => ring.map((point, index) => [point, ring[(index + 1) % ring.length]]);

describe('polygons', () => {
  it('have a signed area, also far from the origin', () => {
    assert.equal(signedArea(box(1e9, 1e9, 1e9 + 3, 1e9 + 2)), 6);
    assert.equal(signedArea(box(0, 0, 3, 2).reverse()), -6);
    assert.equal(signedArea([]), 0);
  });

  it('contain their left and top edges only', () => {
    const inside = [
      [0, 1],
      [1, 0],
      [1, 1],
      [2, 1],
      [1, 2],
      [-1, 1],
    ].map((point) => contains(box(0, 0, 2, 2), point));
    assert.deepEqual(inside, [true, true, true, false, false, false]);
  });

  it('are simple exactly when a check of every pair of edges says so', () => {
    forSeeds(2000, (random) => {
      const ring = scribble(random, 3 + random.int(5), 6, true);
      const edges = edgesOf(ring);
      const faulty = edges.some((edge, at) =>
        edges.some(
          (other, index) =>
            cross(edge, other) || (index !== at && index !== (at + 1) % ring.length && lies(...edge, other[0])),
        ),
      );
      assert.equal(isSimple(ring), !faulty);
    });
  });

  it('enclose and overlap as boxes do, which often touch', () => {
    forSeeds(1000, (random) => {
      const [a, b] = times(2, () => {
        const [x, y] = [random.int(4), random.int(4)];
        return [x, y, x + 1 + random.int(4), y + 1 + random.int(4)];
      });
      assert.equal(encloses(box(...a), box(...b)), a[0] <= b[0] && a[1] <= b[1] && a[2] >= b[2] && a[3] >= b[3]);
      assert.equal(overlap(box(...a), box(...b).reverse()), a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]);
    });
  });

  it('enclose and overlap when they are not convex', () => {
    forSeeds(400, (random) => {
      const [a, b] = [star(random, 10, 14), star(random, random.between(1, 6), 9, scribble(random, 1, 10)[0])];
      const crossed = edgesOf(a).some((edge) => edgesOf(b).some((other) => cross(edge, other)));
      assert.equal(encloses(a, b), !crossed && contains(a, b[0]));
      assert.equal(overlap(b, a), crossed || contains(a, b[0]));
    });
  });

  it('give the nearest place, on the closing edge only if closed', () => {
    const ring = box(0, 0, 8, 8);
    assert.deepEqual(nearestOn(ring, true, [-4, 3]), { point: [0, 3], distance: 4, segment: 3 });
    assert.deepEqual(nearestOn(ring, false, [-4, 3]), { point: [0, 0], distance: 5, segment: 0 });
    assert.equal(nearestOn(ring, true, [9, 9]).point, ring[2]);
    assert.equal(nearestOn([], false, [0, 0]).distance, Infinity);
  });

  it('give every crossing in the order of the stroke, and one at a vertex once', () => {
    forSeeds(200, (random) => {
      const [ring, stroke] = [star(random, 5, 30, [5, 5]), scribble(random, 6, 10)];
      const found = crossings(ring, true, stroke);
      const pairs = edgesOf(stroke)
        .slice(0, -1)
        .flatMap((edge) => edgesOf(ring).filter((other) => cross(edge, other)));
      assert.equal(found.length, pairs.length);
      found.forEach(({ point, along, segment }, index) => {
        assert.ok(index === 0 || along > found[index - 1].along);
        assert.ok(nearestOn(stroke.slice(Math.floor(along), Math.floor(along) + 2), false, point).distance < 1e-9);
        assert.ok(nearestOn(edgesOf(ring)[segment], false, point).distance < 1e-9);
      });
    });
    const diagonal = crossings(box(0, 0, 2, 2), true, [
      [3, 3],
      [2, 2],
      [-1, -1],
    ]);
    assert.deepEqual(
      diagonal.map(({ point }) => point),
      [
        [2, 2],
        [0, 0],
      ],
    );
  });
});

describe('forEachSpan', () => {
  it('visits in order exactly the pixels that `contains` has inside', () => {
    forSeeds(400, (random, seed) => {
      const rings = times(1 + random.int(3), () =>
        scribble(random, 3 + random.int(8), 18, seed % 2).map(([x, y]) => [x - 3, y - 3]),
      );
      const visited = [];
      forEachSpan(rings, 12, 10, (row, first, last) =>
        visited.push(...times(last - first + 1, (at) => [first + at, row])),
      );
      const pixels = times(120, (index) => [index % 12, Math.floor(index / 12)]);
      assert.deepEqual(
        visited,
        pixels.filter((pixel) => rings.filter((ring) => contains(ring, pixel)).length % 2),
      );
    });
  });
});
