import { signedArea } from '../geometry/polygons/polygon.js';
import { turn } from '../geometry/polygons/segments.js';
import type { Vec2 } from '../geometry/vector.js';
import { islandsIn } from './islands.js';
import { append, combineRows, firstOf, lastOf, NO_RUNS, onlyFirst } from './rows.js';
import type { Run } from './run-length-map.js';
import type { Mask } from './segment.js';

export interface TracedRegion {
  outer: Vec2[];
  holes: Vec2[][];
}

type Edge = [from: Vec2, to: Vec2];

const keyOf = ([x, y]: Vec2): number => (y + 0.5) * 65536 + x + 0.5;

/** The sides of an island's pixels that face outwards, each with the island on its right on a screen. */
function edgesOf(island: Run<boolean>[]): Edge[] {
  const top = island[0].j;
  const rows: unknown[][] = [];
  for (const { first, last, j } of island) append((rows[j - top] ??= []), first, last, true);
  const edges: Edge[] = [];
  rows.forEach((row, index) => {
    const above = top + index - 0.5;
    const below = top + index + 0.5;
    const add = (runs: readonly unknown[], make: (left: number, right: number) => Edge): void => {
      for (let at = 0; at < runs.length; at += 3) edges.push(make(firstOf(runs, at) - 0.5, lastOf(runs, at) + 0.5));
    };
    add(combineRows(row, rows[index - 1] ?? NO_RUNS, onlyFirst), (left, right) => [
      [left, above],
      [right, above],
    ]);
    add(combineRows(row, rows[index + 1] ?? NO_RUNS, onlyFirst), (left, right) => [
      [right, below],
      [left, below],
    ]);
    add(row, (left) => [
      [left, below],
      [left, above],
    ]);
    add(row, (_, right) => [
      [right, above],
      [right, below],
    ]);
  });
  return edges;
}

function ringsOf(edges: Edge[]): Vec2[][] {
  const leaving = new Map<number, Edge[]>();
  for (const edge of edges) leaving.set(keyOf(edge[0]), [...(leaving.get(keyOf(edge[0])) ?? []), edge]);
  const unused = new Set(edges);
  const rings: Vec2[][] = [];
  for (let edge of unused) {
    const ring: Vec2[] = [];
    while (unused.delete(edge)) {
      const [from, to] = edge;
      // Where two of the island's pixels meet at a corner, the empty ones there belong to different rings. Turning
      // round the empty pixel keeps those apart, so that no ring comes to the corner twice.
      const [one, other] = leaving.get(keyOf(to))!;
      edge = other && turn(from, to, other[1]) < 0 ? other : one;
      if (turn(from, to, edge[1]) !== 0) ring.push(to);
    }
    rings.push(ring);
  }
  return rings;
}

/**
 * The outlines of plane `k` along the edges of its pixels, whose centres are at whole coordinates. Every ring is
 * simple, though two may touch at a corner. An island in a hole has an outline of its own.
 */
export function traceOutlines(mask: Mask, k: number): TracedRegion[] {
  return islandsIn(mask, k).map((island) => {
    const rings = ringsOf(edgesOf(island));
    return { outer: rings.find((ring) => signedArea(ring) > 0)!, holes: rings.filter((ring) => signedArea(ring) < 0) };
  });
}
