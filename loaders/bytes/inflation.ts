import { DicomError } from '../../core/base/problem.js';
import { MAX_FILE_BYTES } from './bytes.js';
import { inflatedSize } from './deflate-size.js';

/** Deflate expands by this at most. */
export const GREATEST_EXPANSION = 1032;

/** Bytes to inflate at a time, so that one piece overshoots by little. */
export const PIECE = 1 << 16;

export function checkInflatedSize(size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  const message = 'The file inflates to over 2 GB, which is more than a browser can hold. Split it into smaller ones.';
  throw new DicomError('too-large', message);
}

/**
 * Gives a function to call with the bytes inflated so far. Once they are more than images usually give, it counts the
 * whole, and rejects if that is past the limit. No size that a file states can be trusted for this.
 */
export function inflationGuard(
  packed: Uint8Array,
  count: (packed: Uint8Array, limit: number) => Promise<number> = inflatedSize,
): (length: number) => Promise<void> {
  let safe = GREATEST_EXPANSION * packed.length <= MAX_FILE_BYTES;
  return async (length) => {
    if (!safe && length > Math.min(8 * packed.length, 2 ** 28)) {
      checkInflatedSize(await count(packed, MAX_FILE_BYTES));
      safe = true;
    }
    checkInflatedSize(length);
  };
}
