import { atOnce, type Steps } from '../../base/long-work.js';
import type { Vec3 } from '../../geometry/vector.js';
import { sameVoxels, subtractInSteps, unionInSteps } from '../../labelmap/mask-sets.js';
import { resample, resampleInSteps } from '../../labelmap/resample.js';
import type { Mask } from '../../labelmap/segment.js';
import { emptyMask, sameGrid, voxelCount, type VoxelGrid } from '../../labelmap/voxel-grid.js';
import type { HeldSegment } from './mask-store.js';
import type { ReferenceVolume } from './reference-volume.js';

/** Some voxels to add to a segment or take from it. */
export interface Dab {
  grid: VoxelGrid;
  mask: Mask;
  erase: boolean;
  overlap: boolean;
  /** The normal of the plane that it was painted in, if it has one. */
  normal?: Vec3;
}

export interface Painted {
  /** The segments that differ, as they then are. */
  changed: HeldSegment[];
  /** The locked segments that kept some voxels out. */
  blockedBy: HeldSegment[];
}

/** A cache, since each step of a stroke needs the locked segments on its own grid. */
const resampled = new WeakMap<Mask, { grid: VoxelGrid; mask: Mask }>();

export function maskOn({ mask, grid: own }: { mask: Mask; grid: VoxelGrid }, grid: VoxelGrid): Mask {
  if (sameGrid(own, grid)) return mask;
  const known = resampled.get(mask);
  if (known?.grid === grid) return known.mask;
  const result = resample(mask, own, grid);
  resampled.set(mask, { grid, mask: result });
  return result;
}

/** The segments with which a segment does not share voxels when it is painted. */
export function excludedBy(segment: HeldSegment, all: readonly HeldSegment[], overlap: boolean): HeldSegment[] {
  if (overlap || segment.overlaps) return [];
  return all.filter(
    ({ id, referenceVolume, group, overlaps }) =>
      id !== segment.id &&
      !overlaps &&
      group === segment.group &&
      referenceVolume.sharesFrameOfReference(segment.referenceVolume),
  );
}

/** Voxels that are new to a segment are taken from visible segments that it excludes. A locked segment keeps its voxels. */
export const painted = (segment: HeldSegment, all: readonly HeldSegment[], dab: Dab): Painted =>
  atOnce(paintedInSteps(segment, all, dab));

export function* paintedInSteps(segment: HeldSegment, all: readonly HeldSegment[], dab: Dab): Steps<Painted> {
  if (segment.locked) return { changed: [], blockedBy: [segment] };
  const { grid, traced } = segment;
  const excluded = dab.erase ? [] : excludedBy(segment, all, dab.overlap);
  const dabbed = maskOn(dab, grid);
  const had = traced?.cleared ? [segment.mask, traced.mask] : [segment.mask];
  let fresh = dabbed;
  for (const mask of excluded.length > 0 ? had : []) fresh = yield* subtractInSteps(fresh, mask);

  const blockedBy: HeldSegment[] = [];
  let taken = fresh;
  for (const other of excluded.filter(({ locked }) => locked)) {
    if ((yield* subtractInSteps(fresh, maskOn(other, grid))) === fresh) continue;
    blockedBy.push(other);
    taken = yield* subtractInSteps(taken, maskOn(other, grid));
  }
  const allowed = taken === fresh ? dabbed : yield* subtractInSteps(dabbed, yield* subtractInSteps(fresh, taken));

  const mask = yield* (dab.erase ? subtractInSteps : unionInSteps)(segment.mask, allowed);
  const changed = mask === segment.mask ? [] : [withMask({ ...segment, normal: dab.normal ?? segment.normal }, mask)];
  for (const other of excluded.filter(({ locked, visible }) => visible && !locked)) {
    const left = yield* subtractInSteps(other.mask, yield* resampleInSteps(taken, grid, other.grid));
    if (left !== other.mask) changed.push(withMask(other, left));
  }
  return { changed, blockedBy };
}

/** What an algorithm made is only partly its work once someone has edited it. */
export function withMask(segment: HeldSegment, mask: Mask): HeldSegment {
  const { algorithm, traced } = segment;
  if (traced && sameVoxels(mask, traced.mask)) return { ...segment, mask: traced.mask, visible: true };
  return {
    ...segment,
    mask,
    visible: true,
    algorithm: algorithm?.type === 'AUTOMATIC' ? { ...algorithm, type: 'SEMIAUTOMATIC' } : algorithm,
  };
}

/** A segment that the user has added belongs to the series that it is first painted on. */
export function startedOn(segment: HeldSegment, referenceVolume: ReferenceVolume): HeldSegment {
  if (segment.referenceVolume === referenceVolume || segment.asRead || segment.traced || voxelCount(segment.mask) > 0)
    return segment;
  const { grid } = referenceVolume.target;
  return { ...segment, referenceVolume, grid, mask: emptyMask(grid) };
}
