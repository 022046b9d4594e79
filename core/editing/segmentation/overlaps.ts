import { overlapping } from '../../labelmap/overlap.js';
import { resample } from '../../labelmap/resample.js';
import { sameGrid } from '../../labelmap/voxel-grid.js';
import type { HeldSegment } from './mask-store.js';

/**
 * Marks the segments from files that are to go on overlapping: all those of a file in which any two overlap, and each that
 * overlaps a segment of another file or one that is `present`.
 */
export function withOverlaps(arriving: HeldSegment[], present: HeldSegment[]): HeldSegment[] {
  const all = [...arriving, ...present];
  if (arriving.length === 0) return arriving;
  const grid = all.every((each) => sameGrid(each.grid, all[0].grid)) ? all[0].grid : all[0].referenceVolume.target.grid;
  const found = overlapping(all.map((each) => ({ ...each, mask: resample(each.mask, each.grid, grid) })));
  const ids = new Set(found.map(({ id }) => id));
  const sources = new Set(arriving.map(({ source }) => source));
  const layered = [...sources].filter((source) => overlapping(found.filter((each) => each.source === source)).length);
  return arriving.map((each) =>
    ids.has(each.id) || layered.includes(each.source) ? { ...each, overlaps: true } : each,
  );
}
