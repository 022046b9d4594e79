import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { signedArea } from '../../../core/geometry/polygons/polygon.js';
import { smooth } from '../../../core/geometry/polygons/smooth.js';
import { circle, forSeeds, polar, scribble, times } from './shapes.js';

function bendAt(points, index) {
  const [a, b, c] = [-1, 0, 1].map((step) => points.at((index + step) % points.length));
  const angle = Math.atan2(c[1] - b[1], c[0] - b[0]) - Math.atan2(b[1] - a[1], b[0] - a[0]);
  return Math.acos(Math.cos(angle));
}
/** How much more a ring bends than a convex one must. */
const roughness = (ring) => ring.reduce((sum, _, index) => sum + bendAt(ring, index), -2 * Math.PI);
const shaky = (random, count) => times(count, (index) => polar(100 + random() - 0.5, (2 * Math.PI * index) / count));

describe('smooth', () => {
  it('keeps the area of a circle to 0.1%', () => {
    for (const count of [5, 8, 13, 40, 500]) {
      for (const ratio of [0, 0.1, 0.4, 0.9, 1]) {
        const ring = circle(30, count, [200, -100]);
        assert.ok(Math.abs(signedArea(smooth(ring, true, ratio)) / signedArea(ring) - 1) < 0.001, `${count} ${ratio}`);
      }
    }
  });

  it('takes out more of a shaky hand with fewer knots', () => {
    forSeeds(10, (random) => {
      const ring = shaky(random, 300);
      const [all, some, few] = [1, 0.4, 0.1].map((ratio) => roughness(smooth(ring, true, ratio)));
      assert.equal(all, roughness(ring));
      assert.ok(some < all / 3 && few < some / 2);
    });
  });

  it('stays on a line whose points are unevenly spaced or repeated, and keeps its ends', () => {
    forSeeds(50, (random) => {
      let angle = 0;
      const line = times(60, () => polar(100, (angle += [0, 0.005, 0.01, 0.15][random.int(4)])));
      const result = smooth(line, false, 0.4);
      assert.ok(result[0] === line[0] && result.at(-1) === line.at(-1));
      result.forEach(([x, y], index) => assert.ok(Math.hypot(x - line[index][0], y - line[index][1]) < 0.2));
    });
  });

  it('changes only the inside of a range', () => {
    forSeeds(50, (random, seed) => {
      const points = shaky(random, 100);
      const range = [random.int(3) * 20, 59 + random.int(2) * 20];
      const result = smooth(points, seed % 2 === 0, 0.4, range);
      assert.equal(result.length, points.length);
      result.forEach((point, index) => assert.equal(point === points[index], index <= range[0] || index >= range[1]));
    });
  });

  it('eases the corners at which a range joins the rest', () => {
    const bump = times(61, (index) => polar(20, Math.PI * (1 - index / 60)));
    const line = [[-22, 0], [-21, 0], ...bump, [21, 0], [22, 0]];
    const result = smooth(line, false, 0.1, [2, 62]);
    for (const joint of [2, 62]) assert.ok(bendAt(line, joint) > 1.5 && bendAt(result, joint) < 0.5);
  });

  it('gives finite points for any input', () => {
    forSeeds(300, (random, seed) => {
      const points = scribble(random, random.int(20), 1 + random.int(3), true);
      const result = smooth(points, seed % 2 === 0, random(), seed % 3 ? [random.int(9), random.int(25)] : undefined);
      assert.ok(result.length === points.length && result.flat().every((value) => Math.abs(value) < 10));
    });
  });
});
