import { startsCodestream } from '../../codecs/identify.js';
import { viewOf } from '../data-set.js';

/** The fragments at which the Basic Offset Table says that frames start, if it is whole and points at fragments. */
function startsByTable(table: Uint8Array, fragments: Uint8Array[], frames: number): number[] | undefined {
  if (table.length !== 4 * frames) return undefined;
  const view = viewOf(table);
  const starts: number[] = [];
  let offset = 0;
  for (const [index, fragment] of fragments.entries()) {
    const next = starts.length < frames ? view.getUint32(4 * starts.length, true) : Infinity;
    if (next < offset) return undefined;
    if (next === offset) starts.push(index);
    offset += 8 + fragment.length;
  }
  return starts[0] === 0 ? starts : undefined;
}

/** The fragments of each frame (PS3.5 A.4). There are fewer frames than asked for if the file lacks some. */
export function framesOf([table, ...all]: Uint8Array[], frames: number): Uint8Array[][] {
  if (!table) return [];
  // Some writers leave the table's item out altogether.
  const fragments = startsCodestream(table) ? [table, ...all] : all;
  if (frames === 1) return fragments.length ? [fragments] : [];
  const signed = fragments.flatMap((fragment, index) => (startsCodestream(fragment) ? index : []));
  // RLE has no signature, and always has one fragment a frame.
  const starts = startsByTable(table, fragments, frames) ?? (signed[0] === 0 ? signed : [...fragments.keys()]);
  if (starts.length > frames && fragments.length > starts.length) {
    throw new Error(`its fragments cannot be divided into ${frames} frames`);
  }
  return starts.map((start, frame) => fragments.slice(start, starts[frame + 1]));
}
