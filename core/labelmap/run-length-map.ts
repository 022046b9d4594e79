import { DicomError } from '../base/problem.js';
import type { Vec3 } from '../geometry/vector.js';
import { flood } from './flood-fill.js';
import { append, firstOf, lastOf, NO_RUNS, runFrom, same, sameRuns, withRun, type Row, type Rows } from './rows.js';

/** Voxels of one value in row `j` of plane `k`, from column `first` to column `last` inclusive. */
export interface Run<Value> {
  first: number;
  last: number;
  j: number;
  k: number;
  value: Value;
}

/** The lowest and highest i, j and k of a box, inclusive. */
export interface VoxelBounds {
  min: Vec3;
  max: Vec3;
}

export interface FloodFillOptions {
  /**
   * `plane` stays in the seed's plane. `plane-by-plane` goes on from each plane to the next, away from the seed's and
   * never back. `volume`, the default, goes every way.
   */
  spread?: 'plane' | 'plane-by-plane' | 'volume';
  /** Whether voxels that share only an edge or a corner touch. False by default. */
  diagonals?: boolean;
}

/** The most that DICOM's Rows and Columns can hold. */
const LONGEST_SIDE = 65535;
const LONGEST_ARRAY = 2 ** 31 - 1;

function checkWhole(...numbers: number[]): void {
  if (!numbers.every(Number.isInteger)) {
    throw new RangeError(`Voxels are counted in whole numbers, not ${numbers.join(', ')}.`);
  }
}

/**
 * A value for each voxel of a box, stored as runs along its rows. Voxels with the default value take no room. Outside
 * the box, reading gives the default and writing does nothing.
 */
export class RunLengthMap<Value> {
  readonly columns: number;
  readonly rows: number;
  readonly planes: number;
  readonly defaultValue: Value;

  private stored: (Rows | undefined)[];
  /** The planes that are not shared with a copy or a caller, and so may be changed in place. */
  private own: ((Row | undefined)[] | undefined)[] = [];

  constructor(columns: number, rows: number, planes: number, defaultValue: Value) {
    const size = `${columns} × ${rows} × ${planes}`;
    if (![columns, rows, planes].every((side) => Number.isInteger(side) && side > 0)) {
      throw new RangeError(`The sides of a voxel map are whole numbers from 1, not ${size}.`);
    }
    if (Math.max(columns, rows, planes) > LONGEST_SIDE) {
      throw new DicomError('too-large', `A map of ${size} voxels is past the limit of ${LONGEST_SIDE} a side.`);
    }
    this.columns = columns;
    this.rows = rows;
    this.planes = planes;
    this.defaultValue = defaultValue;
    this.stored = new Array<Rows | undefined>(planes);
  }

  get(i: number, j: number, k = 0): Value {
    const row = this.rowAt(j, k);
    const at = runFrom(row, i);
    return at < row.length && firstOf(row, at) <= i ? (row[at + 2] as Value) : this.defaultValue;
  }

  /** Whether a voxel has another value than the default. */
  has(i: number, j: number, k = 0): boolean {
    return !same(this.get(i, j, k), this.defaultValue);
  }

  set(i: number, j: number, k: number, value: Value): void {
    this.setRun(i, i, j, k, value);
  }

  /** Sets the columns from `first` to `last` inclusive. */
  setRun(first: number, last: number, j: number, k: number, value: Value): void {
    checkWhole(first, last, j, k);
    const from = Math.max(0, first);
    const to = Math.min(this.columns - 1, last);
    if (from > to || !this.covers(from, j, k)) return;
    this.setRow(j, k, withRun(this.rowAt(j, k), from, to, value, this.defaultValue));
  }

  /** Gives a voxel the default value. */
  delete(i: number, j: number, k = 0): void {
    this.set(i, j, k, this.defaultValue);
  }

  clear(): void {
    this.stored.fill(undefined);
    this.own = [];
  }

  /** An independent map. The two share every plane and row until one of them changes it, so this costs little. */
  copy(): RunLengthMap<Value> {
    const copy = new RunLengthMap(this.columns, this.rows, this.planes, this.defaultValue);
    copy.stored = this.stored.slice();
    this.own = [];
    return copy;
  }

  /** A voxel's place in `toArray`: i runs fastest, then j, then k. */
  toIndex(i: number, j: number, k = 0): number {
    return (k * this.rows + j) * this.columns + i;
  }

  toIJK(index: number): Vec3 {
    const row = Math.floor(index / this.columns);
    return [index % this.columns, row % this.rows, Math.floor(row / this.rows)];
  }

  /** The runs of one row, from left to right. */
  runsIn(j: number, k = 0): Run<Value>[] {
    const row = this.rowAt(j, k);
    const runs: Run<Value>[] = [];
    for (let at = 0; at < row.length; at += 3) {
      runs.push({ first: firstOf(row, at), last: lastOf(row, at), j, k, value: row[at + 2] as Value });
    }
    return runs;
  }

  /** Visits the runs of plane `k`, or of all planes, in the order of their indices. */
  forEachRun(visit: (run: Run<Value>) => void, k?: number): void {
    this.forEachRow((runs) => runs.forEach((run) => visit(run)), k);
  }

  /** Visits the rows that have runs, in plane `k` or in all planes. */
  forEachRow(visit: (runs: Run<Value>[], j: number, k: number) => void, k?: number): void {
    for (let plane = k ?? 0; plane <= (k ?? this.planes - 1); plane++) {
      if (!this.stored[plane]) continue;
      for (let j = 0; j < this.rows; j++) if (this.rowAt(j, plane).length) visit(this.runsIn(j, plane), j, plane);
    }
  }

  /** Sets each voxel within bounds, or of the whole map, to what a function gives. Undefined leaves it as it is. */
  fillFrom(valueAt: (i: number, j: number, k: number) => Value | undefined, bounds?: VoxelBounds): void {
    if (bounds) checkWhole(...bounds.min, ...bounds.max);
    const sides = [this.columns, this.rows, this.planes];
    const min = sides.map((_, axis) => Math.max(0, bounds?.min[axis] ?? 0));
    const max = sides.map((side, axis) => Math.min(side - 1, bounds?.max[axis] ?? side));
    if (min[0] > max[0]) return;
    for (let k = min[2]; k <= max[2]; k++) {
      for (let j = min[1]; j <= max[1]; j++) {
        const old = this.rowAt(j, k);
        const row = withRun(old, min[0], this.columns, this.defaultValue, this.defaultValue).slice();
        for (let i = min[0]; i <= max[0]; i++) {
          let value = valueAt(i, j, k);
          if (value === undefined) value = this.get(i, j, k);
          if (!same(value, this.defaultValue)) append(row, i, i, value);
        }
        for (let at = runFrom(old, max[0] + 1); at < old.length; at += 3) {
          append(row, Math.max(firstOf(old, at), max[0] + 1), lastOf(old, at), old[at + 2]);
        }
        this.setRow(j, k, row);
      }
    }
  }

  /** Plane `k`, or the whole map, as a new typed array of a given type. True becomes 1. */
  toArray<Dense extends { fill(value: number, start?: number, end?: number): unknown }>(
    Type: new (length: number) => Dense,
    k?: number,
  ): Dense {
    const length = this.columns * this.rows * (k === undefined ? this.planes : 1);
    if (length > LONGEST_ARRAY) {
      throw new DicomError('too-large', `An array of ${length} voxels is past the limit of ${LONGEST_ARRAY}.`);
    }
    const dense = new Type(length);
    if (Number(this.defaultValue) !== 0) dense.fill(Number(this.defaultValue));
    this.forEachRun((run) => {
      const start = this.toIndex(0, run.j, run.k - (k ?? 0));
      dense.fill(Number(run.value), start + run.first, start + run.last + 1);
    }, k);
    return dense;
  }

  /** The runs of any value that touch a run: in its row, in the rows beside it and in the planes beside it. */
  adjacentRuns(run: Omit<Run<Value>, 'value'>, { diagonals = false }: { diagonals?: boolean } = {}): Run<Value>[] {
    const adjacent: Run<Value>[] = [];
    for (let k = run.k - 1; k <= run.k + 1; k++) {
      for (let j = run.j - 1; j <= run.j + 1; j++) {
        const steps = Math.abs(j - run.j) + Math.abs(k - run.k);
        if (steps === 2 && !diagonals) continue;
        const slack = diagonals || steps === 0 ? 1 : 0;
        for (const other of this.runsIn(j, k)) {
          const apart = Math.max(other.first - run.last, run.first - other.last);
          if (steps === 0 ? apart === 1 : apart <= slack) adjacent.push(other);
        }
      }
    }
    return adjacent;
  }

  /** Sets a voxel and all that are joined to it by its value, which may be the default. Gives how many changed. */
  floodFill(i: number, j: number, k: number, value: Value, options: FloodFillOptions = {}): number {
    checkWhole(i, j, k);
    if (![undefined, 'plane', 'plane-by-plane', 'volume'].includes(options.spread)) {
      throw new RangeError(`A fill spreads by plane, plane-by-plane or volume, not ${options.spread}.`);
    }
    return this.covers(i, j, k) ? flood(this, [i, j, k], value, options) : 0;
  }

  /** @internal */
  covers(i: number, j: number, k: number): boolean {
    return i >= 0 && i < this.columns && j >= 0 && j < this.rows && k >= 0 && k < this.planes;
  }

  /** @internal */
  rowAt(j: number, k: number): Row {
    return this.stored[k]?.[j] ?? NO_RUNS;
  }

  /**
   * The rows of a plane, to be changed in place. It must not be left empty.
   * @internal
   */
  ownPlane(k: number): (Row | undefined)[] {
    return (this.own[k] ??= this.stored[k] = this.stored[k]?.slice() ?? new Array<Row | undefined>(this.rows));
  }

  /**
   * Replaces a row inside the box. The runs must be merged and in order.
   * @internal
   */
  setRow(j: number, k: number, row: Row): void {
    if (sameRuns(row, this.rowAt(j, k))) return;
    const plane = this.ownPlane(k);
    if (row.length === 0) {
      plane[j] = undefined;
      if (!plane[j + 1] && !plane.some(Boolean)) this.setPlane(k, undefined);
      return;
    }
    // Rows of a smooth shape often repeat their neighbours. A copy sheds the spare room of an array that has grown.
    const above = this.rowAt(j - 1, k);
    const below = this.rowAt(j, k - 1);
    plane[j] = sameRuns(row, above) ? above : sameRuns(row, below) ? below : row.slice();
  }

  /**
   * The rows of a plane, or undefined if it is empty. The object never changes, and copies give the same one until
   * that plane is edited, so it serves as the key of a cache.
   * @internal
   */
  planeRows(k: number): Rows | undefined {
    if (this.own[k]) this.own[k] = undefined;
    return this.stored[k];
  }

  /**
   * Shares what `planeRows` gave, from a map with the same columns, rows and default.
   * @internal
   */
  setPlane(k: number, rows: Rows | undefined): void {
    this.stored[k] = rows;
    this.own[k] = undefined;
  }
}
