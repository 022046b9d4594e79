// The rules for which parallel slices share a position, and how far each position reaches towards its neighbours.
// Probes, ROIs, masks and MPR planes all follow them, so they agree on which slice a point belongs to.
import { lowerMedian, median } from '../base/typical.js';
import { samePositionWithin, type Plane } from '../geometry/plane.js';
import { dot, type Vec3 } from '../geometry/vector.js';

/** A gap this many times the usual one is a hole: a stretch that was not scanned. */
export const HOLE = 4;

/** Where files were lost, a gap this many times the usual one is a hole. */
const HOLE_WITH_LOSSES = 1.5;

/** The gaps on each side of a gap that tell the usual spacing there. */
const NEARBY_GAPS = 3;

const MAX_MISSING = 999;

/** Millimetres by which rounding may move a point that is on the face of a slice. */
export const ROUNDING = 1e-6;

/** A slice, as far as its position depends on it. */
export interface PlacedSlice {
  plane: Plane;
  metadata: { sliceThickness?: number };
}

/** The stretch of a stack's normal that one position answers for. */
export interface Reach {
  /** Millimetres along the normal from the origin of the frame of reference. */
  offset: number;
  /** Millimetres that it reaches each way: half-way to its neighbour, unless there is a hole between them. */
  before: number;
  after: number;
}

export interface StackPosition<Slice> extends Reach {
  /** In the order given. There are several where the position is repeated. */
  slices: Slice[];
  /** How many slices would fit in the hole after it. 0 where there is no hole. */
  missingAfter: number;
}

/** The space between two positions. */
interface Gap {
  size: number;
  /** The usual spacing there. */
  spacing: number;
  /** How many slices would fit in it. 0 unless it is a hole. */
  missing: number;
}

function groupByPosition<Slice extends PlacedSlice>(slices: Slice[], normal: Vec3): StackPosition<Slice>[] {
  const tolerance = samePositionWithin(slices[0].plane);
  const placed = slices.map((slice, order) => ({ slice, order, offset: dot(slice.plane.origin, normal) }));
  const groups: (typeof placed)[] = [];
  for (const item of placed.sort((a, b) => a.offset - b.offset)) {
    const last = groups.at(-1);
    if (last && item.offset - last[0].offset < tolerance) last.push(item);
    else groups.push([item]);
  }
  return groups.map((group) => {
    const { offset } = group[0];
    const inOrder = group.sort((a, b) => a.order - b.order).map(({ slice }) => slice);
    return { offset, before: 0, after: 0, slices: inOrder, missingAfter: 0 };
  });
}

function gapOf(size: number, spacing: number, holeFactor: number): Gap {
  const missing = size > holeFactor * spacing ? Math.min(Math.round(size / spacing) - 1, MAX_MISSING) : 0;
  return { size, spacing, missing };
}

function gapsBetween(positions: StackPosition<PlacedSlice>[], incomplete: boolean): Gap[] {
  const sizes = positions.slice(1).map(({ offset }, index) => offset - positions[index].offset);
  const usual = incomplete ? lowerMedian(sizes) : median(sizes);
  if (!incomplete) return sizes.map((size) => gapOf(size, usual, HOLE));
  return sizes.map((size, index) => {
    // The spacing may change along a series, so a gap is compared with those near it.
    const nearby = lowerMedian(sizes.slice(Math.max(0, index - NEARBY_GAPS), index + NEARBY_GAPS + 1));
    // Many losses in one part look like a wider spacing there, but the slices are too thin for it.
    const [first, second] = [index, index + 1].map((at) => positions[at].slices[0].metadata.sliceThickness || Infinity);
    const uncovered = size > HOLE_WITH_LOSSES * Math.max(first, second);
    return gapOf(size, uncovered ? Math.min(nearby, usual) : nearby, HOLE_WITH_LOSSES);
  });
}

/** How far a position reaches into a gap. `opposite` is the gap on its other side. */
function reachInto({ size, spacing, missing }: Gap, opposite: Gap | undefined): number {
  if (missing === 0) return size / 2;
  // One missing slice is taken to be in the middle.
  if (missing === 1) return size / 4;
  // Otherwise it reaches as far as on its other side, but leaves most of the hole empty.
  return Math.min(opposite?.missing === 0 ? opposite.size : spacing, size / 3) / 2;
}

/**
 * The positions of some parallel slices, in order along `normal`. `incomplete` says that slices of the series are missing,
 * so that any gap that stands out may be where one belongs.
 */
export function positionsOf<Slice extends PlacedSlice>(
  slices: Slice[],
  normal: Vec3,
  incomplete: boolean,
): StackPosition<Slice>[] {
  const positions = groupByPosition(slices, normal);
  const gaps = gapsBetween(positions, incomplete);
  const { sliceThickness = 0 } = slices[0].metadata;
  const alone = (sliceThickness > 0 ? sliceThickness : 1) / 2;
  positions.forEach((position, index) => {
    const previous = index > 0 ? gaps[index - 1] : undefined;
    const next = gaps.at(index);
    const before = previous && reachInto(previous, next);
    const after = next && reachInto(next, previous);
    // The first and the last position reach as far outwards as inwards.
    position.before = before ?? after ?? alone;
    position.after = after ?? before ?? alone;
    position.missingAfter = next?.missing ?? 0;
  });
  return positions;
}

/** The index of the position nearest to an offset. Half-way between two, it is the later one. */
export function nearestPosition(positions: readonly { offset: number }[], offset: number): number {
  let low = 0;
  let high = positions.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (2 * offset < positions[middle].offset + positions[middle + 1].offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const reaches = ({ offset, before, after }: Reach, at: number): boolean =>
  at >= offset - before - ROUNDING && at <= offset + after + ROUNDING;
