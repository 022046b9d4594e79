import { flood } from './flood-fill.js';
import { subtract } from './mask-sets.js';
import type { Run } from './run-length-map.js';
import type { Mask } from './segment.js';

/** The runs of each part of plane `k` that hangs together by the sides of its pixels, in the order of their indices. */
export function islandsIn(mask: Mask, k: number): Run<boolean>[][] {
  const rest = mask.copy();
  const islands: Run<boolean>[][] = [];
  mask.forEachRun((seed) => {
    const runs: Run<boolean>[] = [];
    flood(rest, [seed.first, seed.j, k], false, { spread: 'plane' }, (first, last, j) => {
      runs.push({ first, last, j, k, value: true });
    });
    if (runs.length) islands.push(runs.sort((a, b) => a.j - b.j || a.first - b.first));
  }, k);
  return islands;
}

/** The part with the most voxels that hangs together by their faces. It is the mask itself if there is no other. */
export function largestIsland(mask: Mask): Mask {
  const rest = mask.copy();
  let largest: Run<boolean> | undefined;
  let most = 0;
  mask.forEachRun((run) => {
    const count = rest.floodFill(run.first, run.j, run.k, false);
    if (count > most) {
      largest = run;
      most = count;
    }
  });
  if (!largest) return mask;
  const others = mask.copy();
  others.floodFill(largest.first, largest.j, largest.k, false);
  return subtract(mask, others);
}
