import { viewOf } from '../data-set.js';

/** Undefined unless it has an entry for each frame, in order. A Basic Offset Table wraps round in a file of over 4 GB. */
export function offsetsIn(table: Uint8Array | undefined, size: 4 | 8, frames: number): number[] | undefined {
  if (table?.length !== size * frames) return undefined;
  const view = viewOf(table);
  const offsets = Array.from({ length: frames }, (_, at) =>
    size === 4 ? view.getUint32(4 * at, true) : Number(view.getBigUint64(8 * at, true)),
  );
  return offsets.every((offset, at) => (at ? offset > offsets[at - 1] : offset === 0)) ? offsets : undefined;
}
