import type { DataSet } from '../data-set.js';
import * as Tag from '../tags.js';

/** Gives each frame's millimetres from the first along the normal, in a file that has one position for all of them. */
export function frameOffsetReader(top: DataSet): (frame: number) => number {
  // Dose offsets are either relative or absolute (PS3.3 C.8.8.3.2); the difference serves for both.
  const offsets = top.numbers(Tag.GridFrameOffsetVector);
  return (frame) => (frame === 0 || offsets.length === 0 ? 0 : offsets[frame] - offsets[0]);
}
