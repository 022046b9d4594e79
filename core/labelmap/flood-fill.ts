import { firstOf, lastOf, runFrom, same, withRun, withValue } from './rows.js';
import type { FloodFillOptions, RunLengthMap } from './run-length-map.js';

/**
 * Gives a value to the region of like voxels around one, a run at a time, and counts them. A filled run no longer has
 * the value sought, so nothing else has to remember where the fill has been.
 */
export function flood<Value>(
  map: RunLengthMap<Value>,
  [seedI, seedJ, seedK]: [number, number, number],
  value: Value,
  { spread = 'volume', diagonals = false }: FloodFillOptions,
  visit?: (first: number, last: number, j: number, k: number) => void,
): number {
  const { columns, rows, planes, defaultValue } = map;
  const sought = map.get(seedI, seedJ, seedK);
  if (same(sought, value)) return 0;
  const seeksGaps = same(sought, defaultValue);
  const erases = same(value, defaultValue);
  const pending: number[] = [];
  let count = 0;

  const fill = (first: number, last: number, j: number, k: number): void => {
    const row = map.rowAt(j, k);
    const relabelled = seeksGaps || erases ? undefined : withValue(row, runFrom(row, first), value);
    if (relabelled) map.ownPlane(k)[j] = relabelled;
    else map.setRow(j, k, withRun(row, first, last, value, defaultValue));
    pending.push(first, last, j, k);
    count += last - first + 1;
    visit?.(first, last, j, k);
  };
  const fillTouching = (from: number, to: number, j: number, k: number): void => {
    if (j < 0 || j >= rows) return;
    const row = map.rowAt(j, k);
    if (seeksGaps) {
      for (let at = runFrom(row, from); at <= row.length; at += 3) {
        const first = at > 0 ? lastOf(row, at - 3) + 1 : 0;
        const last = at < row.length ? firstOf(row, at) - 1 : columns - 1;
        if (first > to) break;
        if (first <= last && last >= from) fill(first, last, j, k);
      }
    } else {
      for (let at = runFrom(row, from); at < row.length && firstOf(row, at) <= to; at += 3) {
        if (same(row[at + 2], sought)) fill(firstOf(row, at), lastOf(row, at), j, k);
      }
    }
  };

  const slack = diagonals ? 1 : 0;
  fillTouching(seedI, seedI, seedJ, seedK);
  while (pending.length > 0) {
    const k = pending.pop()!;
    const j = pending.pop()!;
    const to = pending.pop()! + slack;
    const from = pending.pop()! - slack;
    const down = k > 0 && (spread === 'volume' || (spread === 'plane-by-plane' && k <= seedK));
    const up = k < planes - 1 && (spread === 'volume' || (spread === 'plane-by-plane' && k >= seedK));
    for (let row = j - slack; row <= j + slack; row++) {
      if (down) fillTouching(from, to, row, k - 1);
      if (up) fillTouching(from, to, row, k + 1);
    }
    fillTouching(from, to, j - 1, k);
    fillTouching(from, to, j + 1, k);
  }
  return count;
}
