import type { EncodedFrame, FrameSize } from './decoder.js';

/** The decoder itself failed, which says nothing about the data. It is known by its name, since each codec has a copy. */
export class DecoderFailure extends Error {
  override readonly name = 'DecoderFailure';
}

/** Lets a fault in a decoder pass a `catch` that is meant for damaged data. */
export function throwUnlessDamage(thrown: unknown): void {
  if (!(thrown instanceof Error) || thrown.name !== 'Error') throw thrown;
}

export const endsEarly = (format: string): Error => new Error(`the ${format} data ends early`);

export const damaged = (format: string, cause?: unknown): Error =>
  new Error(`the ${format} data is damaged`, { cause });

export const unsupported = (format: string, feature: string): Error =>
  new Error(`the ${format} data has ${feature}, which is not supported`);

/** Whether a codestream has the size that the header gives, or for an edge tile, at least the part that is needed. */
export function fits({ columns, rows }: FrameSize, frame: EncodedFrame): boolean {
  const least = frame.needed ?? frame;
  return columns >= least.columns && columns <= frame.columns && rows >= least.rows && rows <= frame.rows;
}

/** Refuses a codestream of another size than the header gives. Call it before allocating for the pixels. */
export function checkSize(format: string, found: FrameSize, frame: EncodedFrame): void {
  if (!fits(found, frame)) {
    throw new Error(
      `the ${format} data is ${found.columns} by ${found.rows} pixels but the header says ${frame.columns} by ${frame.rows}`,
    );
  }
  if (found.columns * found.rows === 0) throw new Error(`the ${format} data has no pixels`);
}

export function checkComponentCount(format: string, count: number): void {
  if (count !== 1 && count !== 3) throw unsupported(format, `${count} components`);
}
