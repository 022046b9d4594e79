import type { Vec2 } from '../vector.js';
import { between, intersectionsOf, gap, indexSegments, segmentCount, toleranceFor } from './segments.js';

/** Gives one point for all places within the tolerance of each other: the first that it was asked about. */
function merger(tolerance: number): (point: Vec2) => Vec2 {
  const cell = 1e5 * tolerance;
  const cells = new Map<number, Vec2[]>();
  const cellOf = (value: number): number => Math.round(value / cell);
  const keyOf = (column: number, row: number): number => column * 32768 + row;
  return (point) => {
    const [x, y] = point;
    for (let column = cellOf(x - tolerance); column <= cellOf(x + tolerance); column++) {
      for (let row = cellOf(y - tolerance); row <= cellOf(y + tolerance); row++) {
        const known = cells.get(keyOf(column, row))?.find((other) => gap(other, point) <= tolerance);
        if (known) return known;
      }
    }
    const key = keyOf(cellOf(x), cellOf(y));
    if (!cells.has(key)) cells.set(key, []);
    cells.get(key)!.push(point);
    return point;
  };
}

/** The line as a plane graph, cut wherever it meets itself: each point's neighbours. */
function graphOf(line: Vec2[], closed: boolean, tolerance: number): Map<Vec2, Vec2[]> {
  const merged = merger(4 * tolerance);
  const points = line.map(merged);
  const near = indexSegments(points, closed, tolerance);
  const graph = new Map<Vec2, Vec2[]>();
  const link = (from: Vec2, to: Vec2): void => {
    if (!graph.has(from)) graph.set(from, [to]);
    else if (!graph.get(from)!.includes(to)) graph.get(from)!.push(to);
  };
  for (let index = 0; index < segmentCount(points, closed); index++) {
    const a = points[index];
    const b = points[(index + 1) % points.length];
    const shares = [1];
    near(a, b, (other, c, d) => other !== index && shares.push(...intersectionsOf(a, b, c, d, tolerance)));
    let from = a;
    for (const share of shares.sort((p, q) => p - q)) {
      const to = share === 0 ? a : share === 1 ? b : merged(between(a, b, share));
      if (to === from) continue;
      link(from, to);
      link(to, from);
      from = to;
    }
  }
  return graph;
}

export const bearing = (from: Vec2, to: Vec2): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** The angle from one bearing round to another, from x towards y: above 0, and a full turn at most. */
export const sweep = (from: number, to: number): number => (to > from ? to - from : to - from + 2 * Math.PI);

/**
 * The way round the outside of a line, with a positive area, leaving out its loose ends. Where parts hang together by
 * a point or a line, it passes the same point objects more than once.
 */
export function outerWalk(line: Vec2[], closed: boolean): Vec2[] {
  const tolerance = toleranceFor(line);
  if (!(tolerance > 0 && tolerance < Infinity)) return [];
  const graph = graphOf(line, closed, tolerance);
  for (let [point, neighbours] of graph) {
    while (neighbours.length === 1) {
      const loose = point;
      const next = neighbours.pop()!;
      graph.delete(loose);
      point = next;
      neighbours = graph.get(next)!;
      neighbours.splice(neighbours.indexOf(loose), 1);
      if (neighbours.length === 0) graph.delete(point);
    }
  }
  if (graph.size === 0) return [];

  const after = (point: Vec2, back: number): Vec2 =>
    graph
      .get(point)!
      .reduce((best, next) => (sweep(back, bearing(point, next)) < sweep(back, bearing(point, best)) ? next : best));
  const start = [...graph.keys()].reduce((best, point) => (point[0] < best[0] ? point : best));
  const second = after(start, Math.PI);
  const walk: Vec2[] = [];
  // An edge is walked at most once each way. The count ends the walk should rounding make two bearings equal.
  let left = [...graph.values()].reduce((sum, neighbours) => sum + neighbours.length, 0);
  let from = start;
  let to = second;
  do {
    walk.push(from);
    const following = after(to, bearing(to, from));
    from = to;
    to = following;
  } while ((from !== start || to !== second) && --left > 0);
  return walk;
}
