import { atOnce, type Steps } from '../base/long-work.js';
import { combineRows, NO_RUNS, onlyFirst, sameRuns } from './rows.js';
import type { Mask } from './segment.js';

/** Masks must be on one grid. The result shares what it leaves of `a`, and is `a` itself if that is everything. */
function* combine(a: Mask, b: Mask, rule: (inA: boolean, inB: boolean) => boolean): Steps<Mask> {
  if (a.columns !== b.columns || a.rows !== b.rows || a.planes !== b.planes) {
    throw new RangeError('Masks of different sizes cannot be combined: resample one first.');
  }
  const result = a.copy();
  const keepsRest = rule(true, false);
  let changed = false;
  for (let k = 0; k < a.planes; k++) {
    const rowsA = a.planeRows(k);
    const rowsB = b.planeRows(k);
    if (!rowsA || !rowsB || rowsA === rowsB) {
      result.setPlane(k, rule(!!rowsA, !!rowsB) ? (rowsA ?? rowsB) : undefined);
    } else {
      for (let j = 0; j < a.rows; j++) {
        if (rowsB[j]) result.setRow(j, k, combineRows(rowsA[j] ?? NO_RUNS, rowsB[j]!, rule));
        else if (!keepsRest) result.setRow(j, k, NO_RUNS);
      }
      yield;
    }
    changed ||= result.planeRows(k) !== rowsA;
  }
  return changed ? result : a;
}

export const unionInSteps = (a: Mask, b: Mask): Steps<Mask> => combine(a, b, (inA, inB) => inA || inB);
export const subtractInSteps = (a: Mask, b: Mask): Steps<Mask> => combine(a, b, onlyFirst);

export const union = (a: Mask, b: Mask): Mask => atOnce(unionInSteps(a, b));
export const subtract = (a: Mask, b: Mask): Mask => atOnce(subtractInSteps(a, b));
export const intersect = (a: Mask, b: Mask): Mask => atOnce(combine(a, b, (inA, inB) => inA && inB));

/** Whether slice `k` has the same voxels in two masks on one grid. */
export function sameSlice(a: Mask, b: Mask, k: number): boolean {
  if (a.planeRows(k) === b.planeRows(k)) return true;
  for (let j = 0; j < a.rows; j++) if (!sameRuns(a.rowAt(j, k), b.rowAt(j, k))) return false;
  return true;
}

export function sameVoxels(a: Mask, b: Mask): boolean {
  if (a === b) return true;
  if (a.columns !== b.columns || a.rows !== b.rows || a.planes !== b.planes) return false;
  for (let k = 0; k < a.planes; k++) if (!sameSlice(a, b, k)) return false;
  return true;
}
