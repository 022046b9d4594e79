import { DicomError } from '../../../core/base/problem.js';
import type { JsonValue } from '../../../core/editing/annotations/shape.js';

export const MAX_BYTES = 2 ** 28;
const MAX_SHAPES = 20_000;
const MAX_POINTS = 2_000_000;

/** Far beyond any patient or slide, and small enough that areas stay finite. */
export const isCoordinate = (value: unknown): value is number => typeof value === 'number' && Math.abs(value) <= 1e9;

export const invalid = (why: string, cause?: unknown): DicomError =>
  new DicomError('invalid-annotations', `These annotations cannot be read: ${why}.`, '', { cause });

/** An annotation's own data, from a file. Undefined if it is nested too deeply to be copied again. */
export function copyOfData(value: unknown): JsonValue | undefined {
  try {
    return structuredClone(value) as JsonValue;
  } catch {
    return undefined;
  }
}

/** Counts what one file holds, and refuses it once that is too much. */
export class SizeCounter {
  private shapes = 0;
  private points = 0;

  addShapes(count: number): void {
    if ((this.shapes += count) > MAX_SHAPES) this.refuse(MAX_SHAPES, 'annotations');
  }

  addPoints(count: number): void {
    if ((this.points += count) > MAX_POINTS) this.refuse(MAX_POINTS, 'points');
  }

  private refuse(limit: number, things: string): never {
    const message = `The file has more than ${limit.toLocaleString('en')} ${things}. Split it into smaller ones.`;
    throw new DicomError('too-large', message);
  }
}
