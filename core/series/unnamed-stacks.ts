// Slices that name neither a series nor a frame of reference, as raw pixels often do, are still one volume. They all go by one
// of their files, so that a shape or a mask can reach from slice to slice.
import { groupAlike } from '../base/lists.js';
import { areParallel, offsetFrom, samePositionWithin } from '../geometry/plane.js';
import { isSpatial } from '../image/image-plane.js';
import { fileKeyOf, openImageOf } from './frame-of-reference.js';
import { hasImage, type ImageSlice, type Slice } from './slice.js';

/** A file of several frames, such as a NIfTI, is a volume by itself. */
function isUnnamedSlice({ metadata, entry }: ImageSlice): boolean {
  const { frameOfReferenceUid, seriesUid, sopInstanceUid, digest } = metadata;
  const isIdentified = Boolean(sopInstanceUid || digest);
  return isSpatial(metadata) && !frameOfReferenceUid && !seriesUid && isIdentified && entry.images?.length === 1;
}

const areOfOneStack = (a: ImageSlice, b: ImageSlice): boolean =>
  a.metadata.patientId === b.metadata.patientId && areParallel(a.plane, b.plane);

/** Pictures that all lie in one plane may have nothing to do with each other. */
const hasDepth = ([first, ...others]: ImageSlice[]): boolean =>
  others.some(({ plane }) => Math.abs(offsetFrom(first.plane, plane.origin)) > samePositionWithin(first.plane));

/** Blank slices are alike from patient to patient. They repeat or lie at the ends, so this is the middle one of the others. */
function mostTelling(stack: ImageSlice[]): ImageSlice {
  const repeated = new Set(stack.filter(({ entry }) => entry.copy).map(({ metadata }) => metadata.digest));
  const unique = stack.filter(({ metadata }) => !repeated.has(metadata.digest));
  const candidates = unique.length > 0 ? unique : stack;
  return candidates[Math.floor(candidates.length / 2)];
}

/** Sets `stackKey` on the files of each such stack. Call it once they are all read, and their copies are numbered. */
export function nameStacks(slices: readonly Slice[]): void {
  const stacks = groupAlike(slices.filter(hasImage).filter(isUnnamedSlice), areOfOneStack).filter(hasDepth);
  for (const stack of stacks) {
    // A file that comes late, after a retry, must not take the stack away from its edits.
    const earlier = stack.find(({ entry }) => entry.stackKey)?.entry.stackKey;
    const key = earlier ?? fileKeyOf(openImageOf(mostTelling(stack)));
    for (const { entry } of stack) entry.stackKey = key;
  }
}
