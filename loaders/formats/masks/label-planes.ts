import type { Segment } from '../../../core/labelmap/segment.js';
import { voxelCount } from '../../../core/labelmap/voxel-grid.js';

export type Labels = Uint8Array | Uint16Array | Int32Array;

/** The smallest array that holds the segments' indices. */
export function labelArrayFor(segments: Segment[]): new (length: number) => Labels {
  const highest = Math.max(...segments.map(({ index }) => index));
  return highest < 2 ** 8 ? Uint8Array : highest < 2 ** 16 ? Uint16Array : Int32Array;
}

/**
 * Gives a function that writes a plane of segments on one grid as labels, from an offset. Where they overlap the
 * smaller shows, so that a lesion is not lost in its organ.
 */
export function labelPainter(segments: Segment[]): (k: number, labels: Labels, offset?: number) => void {
  const largestFirst = segments
    .map((segment) => ({ ...segment, count: voxelCount(segment.mask) }))
    .sort((a, b) => b.count - a.count);
  return (k, labels, offset = 0) => {
    for (const { index, mask } of largestFirst) {
      mask.forEachRun(({ first, last, j }) => {
        const start = offset + j * mask.columns;
        labels.fill(index, start + first, start + last + 1);
      }, k);
    }
  };
}
