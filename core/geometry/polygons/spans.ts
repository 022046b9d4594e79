import type { Vec2 } from '../vector.js';
import { edgeAt } from './polygon.js';

/**
 * Visits the pixels whose centres, at whole coordinates, are inside by the even-odd rule over all the rings, exactly as
 * `contains` has it. Rows ascend, and so do the spans of a row. `last` is inclusive.
 */
export function forEachSpan(
  rings: Vec2[][],
  columns: number,
  rows: number,
  visit: (row: number, first: number, last: number) => void,
): void {
  const edges = new Map<number, number[]>();
  for (const ring of rings) {
    ring.forEach((a, index) => {
      const b = ring[(index + 1) % ring.length];
      const end = Math.min(rows, Math.max(a[1], b[1]));
      for (let row = Math.max(0, Math.ceil(Math.min(a[1], b[1]))); row < end; row++) {
        if (!edges.has(row)) edges.set(row, []);
        edges.get(row)!.push(Math.ceil(edgeAt(a, b, row)));
      }
    });
  }
  for (const [row, places] of [...edges].sort((a, b) => a[0] - b[0])) {
    places.sort((a, b) => a - b);
    for (let index = 0; index < places.length; index += 2) {
      const first = Math.max(0, places[index]);
      const last = Math.min(columns, places[index + 1]) - 1;
      if (first <= last) visit(row, first, last);
    }
  }
}
