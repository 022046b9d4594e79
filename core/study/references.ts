import { isImageSet, type Bounds, type ListedSet } from './display-set.js';

const boundsMeet = (a: Bounds, b: Bounds): boolean =>
  [0, 1, 2].every((axis) => a[0][axis] <= b[1][axis] && b[0][axis] <= a[1][axis]);

/**
 * Whether a mask or a report references some images. It references those that it names. If it names none of `all` the
 * open display sets, it references any images in its frame of reference.
 */
export function references(derived: ListedSet, images: ListedSet | undefined, all: readonly ListedSet[]): boolean {
  const { refersTo, hasGraphics, isMask, bounds } = derived.series;
  const hasContent = derived.overlay === 'mask' || (derived.overlay === 'annotations' && hasGraphics);
  if (!images || !isImageSet(images) || !hasContent) return false;
  // A NIfTI names no images, so its position decides.
  if (isMask)
    return !images.series.isMask && bounds !== undefined && boundsMeet(bounds, images.series.bounds ?? bounds);
  const isNamed = (set: ListedSet): boolean => isImageSet(set) && set.series.knownAs.some((uid) => refersTo.has(uid));
  if (isNamed(images)) return true;
  const { frameOfReferenceUid } = images.series;
  return frameOfReferenceUid !== undefined && refersTo.has(frameOfReferenceUid) && !all.some(isNamed);
}
