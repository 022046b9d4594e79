import { voxelCount } from './grid.js';
import { intersect, union } from './mask-sets.js';
import type { Segment } from './segment.js';

/** Of some segments on one grid, those that share a voxel with another. */
export function overlapping<Each extends Segment>(segments: Each[]): Each[] {
  const found = new Set<Each>();
  let covered = segments[0]?.mask;
  segments.slice(1).forEach((segment, before) => {
    const shared = intersect(segment.mask, covered);
    covered = union(covered, segment.mask);
    if (voxelCount(shared) === 0) return;
    found.add(segment);
    for (const other of segments.slice(0, before + 1)) {
      if (!found.has(other) && voxelCount(intersect(shared, other.mask)) > 0) found.add(other);
    }
  });
  return segments.filter((segment) => found.has(segment));
}
