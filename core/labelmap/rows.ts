/**
 * The runs of one row as a flat list: first column, last column and value, for each in turn. They ascend, none has the
 * default value, and two that touch differ. Never changed once stored, so that maps and rows can share it.
 */
export type Row = readonly unknown[];

/** The rows of one plane, without the empty ones. */
export type Rows = readonly (Row | undefined)[];

export const NO_RUNS: Row = [];

/** As a `Map` compares its keys: NaN is the same as NaN. */
export const same = (a: unknown, b: unknown): boolean => a === b || (a !== a && b !== b);

export const firstOf = (row: Row, at: number): number => row[at] as number;
export const lastOf = (row: Row, at: number): number => row[at + 1] as number;

export function sameRuns(a: Row, b: Row | undefined): boolean {
  if (a.length !== b?.length) return false;
  for (let at = 0; at < a.length; at++) if (!same(a[at], b[at])) return false;
  return true;
}

/** The place in a row of the first run that ends at or after a column, or the row's length. */
export function runFrom(row: Row, column: number): number {
  let low = 0;
  for (let high = row.length / 3; low < high;) {
    const middle = (low + high) >> 1;
    if (lastOf(row, 3 * middle) < column) low = middle + 1;
    else high = middle;
  }
  return 3 * low;
}

/** Adds a run to the end of a row that is being built, merging it with the one before where it can. */
export function append(row: unknown[], first: number, last: number, value: unknown): void {
  if (first > last) return;
  const end = row.length;
  // `| 0` turns -0, which rounding can give, into a whole number that takes no memory of its own.
  if (end > 0 && row[end - 2] === first - 1 && same(row[end - 1], value)) row[end - 2] = last | 0;
  else row.push(first | 0, last | 0, value);
}

/** A row with a stretch set to a value. */
export function withRun(row: Row, first: number, last: number, value: unknown, defaultValue: unknown): Row {
  const start = runFrom(row, first);
  const result = row.slice(0, start);
  if (start < row.length) append(result, firstOf(row, start), first - 1, row[start + 2]);
  if (!same(value, defaultValue)) append(result, first, last, value);
  for (let at = runFrom(row, last + 1); at < row.length; at += 3) {
    append(result, Math.max(firstOf(row, at), last + 1), lastOf(row, at), row[at + 2]);
  }
  return result;
}

/** The quick way to give one run another value, not the default. Undefined if it would then merge with a neighbour. */
export function withValue(row: Row, at: number, value: unknown): Row | undefined {
  if (at > 0 && lastOf(row, at - 3) + 1 === firstOf(row, at) && same(row[at - 1], value)) return undefined;
  if (at + 3 < row.length && lastOf(row, at) + 1 === firstOf(row, at + 3) && same(row[at + 5], value)) return undefined;
  const result = row.slice();
  result[at + 2] = value;
  return result;
}

/** The columns of two rows of masks for which a rule holds. The rule must be false where both are empty. */
export function combineRows(a: Row, b: Row, rule: (inA: boolean, inB: boolean) => boolean): Row {
  const result: unknown[] = [];
  for (let atA = 0, atB = 0, column = 0; atA < a.length || atB < b.length;) {
    const inA = atA < a.length && firstOf(a, atA) <= column;
    const inB = atB < b.length && firstOf(b, atB) <= column;
    const changeA = inA ? lastOf(a, atA) + 1 : atA < a.length ? firstOf(a, atA) : Infinity;
    const changeB = inB ? lastOf(b, atB) + 1 : atB < b.length ? firstOf(b, atB) : Infinity;
    const next = Math.min(changeA, changeB);
    if (rule(inA, inB)) append(result, column, next - 1, true);
    if (inA && next === changeA) atA += 3;
    if (inB && next === changeB) atB += 3;
    column = next;
  }
  return result;
}

export const onlyFirst = (inA: boolean, inB: boolean): boolean => inA && !inB;
