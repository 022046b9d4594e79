// The rules for which display set goes where: the hanging order, and what can be fused.

import { isImageSet, type ListedSet } from './display-set.js';

const FUSED_MODALITIES = ['PT', 'NM', 'RTDOSE'];

const ANATOMICAL_MODALITIES = ['CT', 'MR'];

/** Pictures without a series, such as the icons of a CD's own viewer, come after any DICOM. */
const byImportance = (a: ListedSet, b: ListedSet): number =>
  Number(!a.series.uid) - Number(!b.series.uid) || (b.count ?? 0) - (a.count ?? 0);

export const largestOf = (sets: readonly ListedSet[]): ListedSet | undefined => [...sets].sort(byImportance).at(0);

/** The order in which empty cells are filled: the set with the id `first`, the largest, the other images, and the rest. */
export function hangingOrder(sets: readonly ListedSet[], first?: string): ListedSet[] {
  const showable = sets.filter(({ viewport }) => viewport);
  const images = showable.filter((set) => isImageSet(set) && !set.series.isMask);
  const ordered = new Set([showable.find(({ id }) => id === first), largestOf(images), ...images, ...showable]);
  return [...ordered].filter((set) => set !== undefined);
}

/** Whether a PET or a dose can be fused over some anatomy. */
export function canFuse(set: ListedSet, base: ListedSet | undefined): boolean {
  const { modality, frameOfReferenceUid } = set.series;
  if (!base || !isImageSet(set) || !frameOfReferenceUid) return false;
  return (
    FUSED_MODALITIES.includes(modality) &&
    ANATOMICAL_MODALITIES.includes(base.series.modality) &&
    frameOfReferenceUid === base.series.frameOfReferenceUid
  );
}
