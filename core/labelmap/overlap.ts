import { atOnce, type Steps } from '../base/long-work.js';
import { firstOf, lastOf } from './rows.js';
import type { Segment } from './segment.js';

function addOverlaps<Each extends Segment>(here: Each[], k: number, found: Set<Each>): void {
  for (let j = 0; here.length > 1 && j < here[0].mask.rows; j++) {
    const runs: { first: number; last: number; segment: Each }[] = [];
    for (const segment of here) {
      const row = segment.mask.rowAt(j, k);
      for (let at = 0; at < row.length; at += 3) runs.push({ first: firstOf(row, at), last: lastOf(row, at), segment });
    }
    // From left to right, a run meets an earlier one only if it meets the one that reaches furthest.
    let furthest: (typeof runs)[number] | undefined;
    for (const run of runs.sort((a, b) => a.first - b.first)) {
      if (furthest && run.first <= furthest.last) found.add(run.segment).add(furthest.segment);
      if (!furthest || run.last > furthest.last) furthest = run;
    }
  }
}

/** Of some segments on one grid, those that share a voxel with another. */
export const overlapping = <Each extends Segment>(segments: Each[]): Each[] => atOnce(overlappingInSteps(segments));

export function* overlappingInSteps<Each extends Segment>(segments: Each[]): Steps<Each[]> {
  if (segments.length < 2) return [];
  const found = new Set<Each>();
  const { planes } = segments[0].mask;
  for (let k = 0; k < planes; k++) {
    addOverlaps(
      segments.filter(({ mask }) => mask.planeRows(k)),
      k,
      found,
    );
    yield k / planes;
  }
  return segments.filter((segment) => found.has(segment));
}
