import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { contains, isSimple, signedArea } from '../../../core/geometry/polygons/polygon.js';
import { redraw } from '../../../core/geometry/polygons/redraw.js';
import { box, circle, forSeeds, polar, scribble, star, times } from './shapes.js';

const square = box(0, 0, 100, 100);
const stretchOf = ({ points, changed }) => points.slice(changed[0], changed[1] + 1);

describe('redraw', () => {
  const cases = {
    'pushes out a bulge': [
      [
        [80, 25],
        [120, 25],
        [120, 75],
        [80, 75],
      ],
      11000,
    ],
    'pushes out a bulge larger than the body': [
      [
        [80, 25],
        [500, 25],
        [500, 75],
        [80, 75],
      ],
      30000,
    ],
    'cuts a notch': [
      [
        [120, 25],
        [80, 25],
        [80, 75],
        [120, 75],
      ],
      9000,
    ],
    'cuts off the smaller piece': [
      [
        [25, -20],
        [25, 120],
      ],
      7500,
    ],
    'snaps both ends': [
      [
        [101, 25],
        [120, 25],
        [120, 75],
        [102, 75],
      ],
      11000,
    ],
    'leaves no barb when it snaps from across the line': [
      [
        [98, 25],
        [120, 25],
        [120, 75],
        [98, 75],
      ],
      11000,
    ],
    'rejoins at the nearest place until it comes back': [
      [
        [99, 25],
        [120, 25],
        [120, 75],
      ],
      11000,
    ],
    'leaves no spike for a stroke straight out': [
      [
        [90, 25],
        [150, 25],
      ],
      10000,
    ],
  };
  for (const [name, [stroke, area]] of Object.entries(cases)) {
    it(`${name}, whichever way and from wherever the ring runs`, () => {
      for (let start = 0; start < 4; start++) {
        const ring = [...square.slice(start), ...square.slice(0, start)];
        assert.equal(signedArea(redraw(ring, true, stroke, 3).points), area);
        assert.equal(signedArea(redraw(ring.toReversed(), true, stroke, 3).points), -area);
      }
    });
  }

  it('is undefined for a stroke that never meets the contour', () => {
    assert.equal(redraw(square, true, box(20, 20, 60, 60), 3), undefined);
    assert.equal(redraw(square, true, [], 3), undefined);
  });

  it('follows a stroke that weaves along most of a ring', () => {
    const stroke = times(100, (index) => polar(50 + 4 * Math.sin(index / 2), index * 0.05));
    const result = redraw(circle(50, 80), true, stroke, 1);
    assert.ok(contains(result.points, [0, 0]));
    assert.ok(stroke.slice(1, 90).every((point) => stretchOf(result).includes(point)));
  });

  it('keeps the direction of an open contour', () => {
    const line = times(11, (index) => [10 * index, 0]);
    const stroke = [
      [75, -10],
      [75, 20],
      [25, 20],
      [25, -10],
    ];
    for (const drawn of [stroke, stroke.toReversed()]) {
      assert.deepEqual(redraw(line, false, drawn, 3), {
        points: [...line.slice(0, 3), [25, 0], [25, 20], [75, 20], [75, 0], ...line.slice(8)],
        changed: [3, 6],
      });
    }
  });

  it('always gives a simple ring, with the old vertices outside the changed stretch', () => {
    forSeeds(1500, (random, seed) => {
      const ring = seed % 2 ? star(random, 5, 5 + random.int(40), [5, 5]) : box(2, 2, 8, 8);
      const result = redraw(ring, true, scribble(random, 1 + random.int(9), 11, seed % 2 === 0), random());
      if (!result) return;
      const { points, changed } = result;
      assert.ok(isSimple(points) && signedArea(points) > 0);
      assert.ok(changed[0] >= 0 && changed[0] <= changed[1] && changed[1] < points.length);
      assert.ok(points.every((point, index) => (index >= changed[0] && index <= changed[1]) || ring.includes(point)));
    });
  });

  it('keeps the ends of an open contour, and the vertices outside the changed stretch', () => {
    forSeeds(500, (random) => {
      const line = times(12, (index) => [index, random.between(3, 8)]);
      const result = redraw(line, false, scribble(random, 2 + random.int(6), 11), random());
      if (!result) return;
      const { points, changed } = result;
      assert.ok(points[0] === line[0] && points.at(-1) === line.at(-1));
      points.slice(0, changed[0]).forEach((point, index) => assert.equal(point, line[index]));
      points.slice(changed[1] + 1).forEach((point, index, rest) => assert.equal(point, line.at(index - rest.length)));
    });
  });
});
