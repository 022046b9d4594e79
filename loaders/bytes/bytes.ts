import { DicomError } from '../../core/base/problem.js';

export interface NamedBytes {
  bytes: Uint8Array;
  /** For messages: a file name, or a URL without its token. */
  name: string;
}

/** Reads the bytes from `start` up to `end`, or to the end of the file if that comes first. */
export type ReadRange = (start: number, end: number, signal: AbortSignal) => Promise<Uint8Array>;

/** About the largest buffer that browsers allocate. */
export const MAX_FILE_BYTES = 2 ** 31 - 2 ** 21;

export const tooLarge = (): DicomError =>
  new DicomError(
    'too-large',
    'The file is over 2 GB, which is more than a browser can hold. Split it into smaller ones.',
  );

/** A single part is returned as it is. */
export function concatenate(parts: Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Whether the bytes at `offset` are the character codes of `signature`. */
export function startsWith(bytes: Uint8Array, signature: string, offset: number = 0): boolean {
  return [...signature].every((character, index) => bytes[offset + index] === character.charCodeAt(0));
}
