import type { Row, Rows } from '../../../core/labelmap/rows.js';
import { checkSegmentCount, type Budget } from './limits.js';

interface Size {
  columns: number;
  rows: number;
}

/** Gathers the runs of one segment in one frame, which come in order. */
class PlaneBuilder {
  private readonly rows: unknown[][];

  constructor(
    rowCount: number,
    private readonly budget: Budget,
  ) {
    budget.spendOnPlane(rowCount);
    this.rows = new Array<unknown[]>(rowCount);
  }

  add(first: number, last: number, j: number): void {
    const row = this.rows[j];
    if (row?.at(-2) === first - 1) row[row.length - 2] = last;
    else {
      this.budget.spendOnRun(!row);
      if (row) row.push(first, last, true);
      else this.rows[j] = [first, last, true];
    }
  }

  /** A copy of a row sheds the spare room of an array that has grown. */
  finish(): Rows {
    return this.rows.map((row): Row => (row.length > 3 ? row.slice() : row));
  }
}

/** The rows of each label in a frame. `labelOf` gives undefined for the background. */
export function labelRuns(
  pixels: ArrayLike<number>,
  { columns, rows }: Size,
  labelOf: (stored: number) => number | undefined,
  budget: Budget,
): Map<number, Rows> {
  const planes = new Map<number, PlaneBuilder>();
  for (let j = 0; j < rows; j++) {
    const start = j * columns;
    for (let first = 0, end = 1; first < columns; first = end++) {
      const stored = pixels[start + first];
      while (end < columns && pixels[start + end] === stored) end++;
      const label = labelOf(stored);
      if (label === undefined) continue;
      if (!planes.has(label)) checkSegmentCount(planes.set(label, new PlaneBuilder(rows, budget)).size);
      planes.get(label)!.add(first, end - 1, j);
    }
  }
  return new Map([...planes].map(([label, plane]) => [label, plane.finish()]));
}

/** The rows of a frame whose bits are packed from the lowest up, from `firstBit` on. Undefined if none is set. */
export function bitRuns(bytes: Uint8Array, firstBit: number, size: Size, budget: Budget): Rows | undefined {
  const own = bytes.subarray(Math.floor(firstBit / 8));
  /** The next bit before `end` that is set, or clear. It passes over whole bytes where it can. */
  const seek = (from: number, end: number, set: boolean): number => {
    for (let bit = from; bit < end; bit = (bit | 7) + 1) {
      const rest = (set ? own[bit >> 3] : ~own[bit >> 3] & 255) >> (bit & 7);
      if (rest) return Math.min(end, bit + 31 - Math.clz32(rest & -rest));
    }
    return end;
  };
  let plane: PlaneBuilder | undefined;
  for (let j = 0; j < size.rows; j++) {
    const start = (firstBit % 8) + j * size.columns;
    const end = start + size.columns;
    for (let first = seek(start, end, true), after: number; first < end; first = seek(after, end, true)) {
      after = seek(first, end, false);
      (plane ??= new PlaneBuilder(size.rows, budget)).add(first - start, after - start - 1, j);
    }
  }
  return plane?.finish();
}
