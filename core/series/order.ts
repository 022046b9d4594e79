import { areParallel, normalOf, type Plane } from '../geometry/plane.js';
import { dot } from '../geometry/vector.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import { isSpatial, planeOf } from '../image/image-plane.js';

/** Millimetres within which two slices are at the same place. */
export const SAME_POSITION = 0.005;

/** A gap this many times the usual one is no change of spacing, but a stretch without data. */
export const HOLE = 4;

export const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The same, but the lesser of the middle two. */
export const lowerMedian = (values: number[]): number => -median(values.map((value) => -value));

interface Placed<File> {
  file: File;
  /** The instance number. Files without one come last, and keep their order. */
  number: number;
  plane?: Plane;
}

const byNumber = <File>(a: Placed<File>, b: Placed<File>): number => a.number - b.number;

/** Sorts parallel slices by position, running the way their instance numbers do. */
function alongNormal<File>(group: Placed<File>[]): Placed<File>[] {
  if (group.length === 1) return group;
  const normal = normalOf(group[0].plane!);
  const items = group.map((item) => ({ item, offset: dot(item.plane!.origin, normal) }));
  const mean = (of: (item: (typeof items)[0]) => number): number =>
    items.reduce((sum, item) => sum + of(item), 0) / items.length;
  const meanOffset = mean(({ offset }) => offset);
  const meanNumber = mean(({ item }) => item.number);
  const direction = mean(({ item, offset }) => (offset - meanOffset) * (item.number - meanNumber)) < -1e-6 ? -1 : 1;
  return items
    .sort((a, b) =>
      Math.abs(a.offset - b.offset) < SAME_POSITION ? byNumber(a.item, b.item) : direction * (a.offset - b.offset),
    )
    .map(({ item }) => item);
}

/**
 * Orders the files of a series. Each set of parallel slices stays together, ordered by position; the sets, multi-frame
 * files and images without a position follow their instance numbers.
 */
export function orderFiles<File extends { images?: ImageMetadata[] }>(files: File[]): File[] {
  const placed = files.map((file): Placed<File> => {
    const [first, second] = file.images!;
    const plane = !second && isSpatial(first) ? planeOf(first) : undefined;
    return { file, number: first.instanceNumber ?? 2 ** 31, plane };
  });
  const groups: Placed<File>[][] = [];
  for (const item of placed.sort(byNumber)) {
    const { plane } = item;
    const group = plane && groups.find(([other]) => other.plane && areParallel(other.plane, plane));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups.flatMap(alongNormal).map(({ file }) => file);
}
