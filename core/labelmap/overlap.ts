import { firstOf, lastOf } from './rows.js';
import type { Segment } from './segment.js';

/** Of some segments on one grid, those that share a voxel with another. */
export function overlapping<Each extends Segment>(segments: Each[]): Each[] {
  if (segments.length < 2) return [];
  const found = new Set<Each>();
  const { planes, rows } = segments[0].mask;
  for (let k = 0; k < planes; k++) {
    const here = segments.filter(({ mask }) => mask.planeRows(k));
    for (let j = 0; j < rows && here.length > 1; j++) {
      const runs: { first: number; last: number; segment: Each }[] = [];
      for (const segment of here) {
        const row = segment.mask.rowAt(j, k);
        for (let at = 0; at < row.length; at += 3)
          runs.push({ first: firstOf(row, at), last: lastOf(row, at), segment });
      }
      // From left to right, a run meets an earlier one only if it meets the one that reaches furthest.
      let furthest: (typeof runs)[number] | undefined;
      for (const run of runs.sort((a, b) => a.first - b.first)) {
        if (furthest && run.first <= furthest.last) found.add(run.segment).add(furthest.segment);
        if (!furthest || run.last > furthest.last) furthest = run;
      }
    }
  }
  return segments.filter((segment) => found.has(segment));
}
