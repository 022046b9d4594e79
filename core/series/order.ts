import { groupAlike } from '../base/lists.js';
import { areParallel, normalOf, samePositionWithin, type Plane } from '../geometry/plane.js';
import { dot } from '../geometry/vector.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import { isSpatial, planeOf } from '../image/image-plane.js';

interface Placed<File> {
  file: File;
  /** The instance number. Files without one come last, and keep their order. */
  number: number;
  plane?: Plane;
}

const byNumber = <File>(a: Placed<File>, b: Placed<File>): number => a.number - b.number;

/** Sorts parallel slices by position, running the way their instance numbers do. */
function alongNormal<File>(group: Placed<File>[]): Placed<File>[] {
  const plane = group[0].plane!;
  const normal = normalOf(plane);
  const tolerance = samePositionWithin(plane);
  const items = group.map((item) => ({ item, offset: dot(item.plane!.origin, normal) }));
  const mean = (of: (item: (typeof items)[0]) => number): number =>
    items.reduce((sum, item) => sum + of(item), 0) / items.length;
  const meanOffset = mean(({ offset }) => offset);
  const meanNumber = mean(({ item }) => item.number);
  const direction = mean(({ item, offset }) => (offset - meanOffset) * (item.number - meanNumber)) < -1e-6 ? -1 : 1;
  return items
    .sort((a, b) =>
      Math.abs(a.offset - b.offset) < tolerance ? byNumber(a.item, b.item) : direction * (a.offset - b.offset),
    )
    .map(({ item }) => item);
}

/**
 * Orders the files of a series. Each set of parallel slices stays together, ordered by position; the sets, multi-frame
 * files and images without a position follow their instance numbers.
 */
export function orderFiles<File extends { images: ImageMetadata[] }>(files: File[]): File[] {
  const placed = files.map((file): Placed<File> => {
    const [first, second] = file.images;
    const plane = !second && isSpatial(first) ? planeOf(first) : undefined;
    return { file, number: first.instanceNumber ?? 2 ** 31, plane };
  });
  const stacks = groupAlike(
    placed.sort(byNumber).filter(({ plane }) => plane),
    (a, b) => areParallel(a.plane!, b.plane!),
  );
  const byFirst = new Map(stacks.map((stack) => [stack[0], alongNormal(stack)]));
  return placed.flatMap((item) => (item.plane ? (byFirst.get(item) ?? []) : item)).map(({ file }) => file);
}
