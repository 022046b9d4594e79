import { giveTurn, isTurnDue } from '../../../core/base/long-work.js';
import { DicomError } from '../../../core/base/problem.js';

export const MAX_SEGMENTS = 1024;
const MAX_SIDE = 65535;
const MAX_VOXELS = 2 ** 35;
const MAX_MEMORY = 2 ** 29;

export const invalid = (why: string): DicomError =>
  new DicomError('invalid-mask', `This file cannot be read as a mask: ${why}.`);

export const tooLarge = (what: string): DicomError =>
  new DicomError('too-large', `This mask ${what}. Split it into smaller ones.`);

export function checkSegmentCount(count: number): void {
  if (count > MAX_SEGMENTS) throw tooLarge(`has more than ${MAX_SEGMENTS} segments`);
}

export function checkSize(columns: number, rows: number, planes: number): void {
  if (Math.max(columns, rows) > MAX_SIDE || columns * rows * planes > MAX_VOXELS) {
    throw tooLarge(`is ${columns} × ${rows} × ${planes}, past the limit of ${MAX_SIDE} a side or 2^35 voxels`);
  }
}

export function checkSliceCount(count: number): void {
  if (count > MAX_SIDE) throw tooLarge(`spans more than ${MAX_SIDE} slices`);
}

/** The memory and time that one import takes. A small file can stand for a great many runs. */
export class Budget {
  private bytes = 0;

  constructor(readonly signal: AbortSignal = new AbortController().signal) {}

  spend(bytes: number): void {
    if ((this.bytes += bytes) > MAX_MEMORY) throw tooLarge('would take over 512 MB of memory');
  }

  /** The list of a plane's rows, to be charged before it is made. */
  spendOnPlane(rows: number): void {
    this.spend(8 * rows);
  }

  spendOnRun(startsRow: boolean): void {
    this.spend(startsRow ? 72 : 24);
  }

  /** Called between slices: it lets the page paint, and stops work that was called off. */
  async pause(): Promise<void> {
    if (isTurnDue()) await giveTurn();
    this.signal.throwIfAborted();
  }
}
