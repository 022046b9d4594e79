import type { Steps } from '../base/long-work.js';
import type { Vec2 } from '../geometry/vector.js';
import { distanceField, indexBefore, type DistanceField } from './distance-field.js';
import { RunLengthMap, type Run } from './run-length-map.js';
import type { Mask } from './segment.js';

/** The runs in each of the two slices that are taken for one structure. It may be missing from one of them. */
type Pair = [from: Run<boolean>[], to: Run<boolean>[]];

/** Islands belong together where they overlap, if only at a corner or by way of others. */
function pairsOf(from: Mask, to: Mask): Pair[] {
  const stack = new RunLengthMap<number>(from.columns, from.rows, 2, 0);
  [from, to].forEach((slice, k) => slice.forEachRun(({ first, last, j }) => stack.setRun(first, last, j, k, -1)));
  let count = 0;
  [from, to].forEach((slice, k) =>
    slice.forEachRun(({ first, j }) => {
      if (stack.get(first, j, k) < 0) stack.floodFill(first, j, k, ++count, { diagonals: true });
    }),
  );
  const pairs = Array.from({ length: count }, (): Pair => [[], []]);
  stack.forEachRun((run) => pairs[run.value - 1][run.k].push({ ...run, value: true }));
  // With one shape in each slice, they are the same thing however far it has moved.
  const [one, other] = pairs;
  const moved = count === 2 && one[1].length === 0 && other[0].length === 0;
  return moved ? [[one[0], other[1]]] : pairs;
}

function centreOf(runs: Run<boolean>[], xs: number[], ys: number[]): Vec2 {
  let x = 0;
  let y = 0;
  let count = 0;
  for (const { first, last, j } of runs) {
    for (let i = first; i <= last; i++, count++) {
      x = x + xs[i];
      y = y + ys[j];
    }
  }
  return [x / count, y / count];
}

/** A shape that is below zero inside, with the box that holds it, a share of the way from one slice to the other. */
type Blend = (share: number) => Omit<DistanceField, 'depth'>;

/** A structure that ends between the slices narrows towards the one that lacks it. */
function tapering(field: DistanceField, side: number): Blend {
  return (share) => ({ ...field, at: (x, y) => field.at(x, y) + field.depth * Math.abs(share - side) });
}

/** Align the two shapes on a centre that moves from one to the other. Otherwise a slanting tube would pinch off. */
function* blending(pair: Pair, xs: number[], ys: number[]): Steps<Blend> {
  const from = yield* distanceField(pair[0], xs, ys);
  const to = yield* distanceField(pair[1], xs, ys);
  const [start, end] = pair.map((runs) => centreOf(runs, xs, ys));
  return (share) => {
    const [on, back] = [share, share - 1].map((part) => [0, 1].map((axis) => part * (end[axis] - start[axis])));
    return {
      at: (x, y) => (1 - share) * from.at(x - on[0], y - on[1]) + share * to.at(x - back[0], y - back[1]),
      low: [0, 1].map((axis) => Math.min(from.low[axis] + on[axis], to.low[axis] + back[axis])) as Vec2,
      high: [0, 1].map((axis) => Math.max(from.high[axis] + on[axis], to.high[axis] + back[axis])) as Vec2,
    };
  };
}

function* addInside(shape: Mask, field: ReturnType<Blend>, xs: number[], ys: number[]): Steps<void> {
  const [[left, top], [right, bottom]] = [field.low, field.high].map(([x, y]) => [
    indexBefore(xs, x),
    indexBefore(ys, y),
  ]);
  for (let j = top; j <= bottom; j++) {
    let start: number | undefined;
    for (let first = left, last = left; first <= right; first = ++last) {
      const away = field.at(xs[first], ys[j]);
      // A field changes by less than 2 mm for each mm, so its sign holds for half the distance.
      while (last < right && xs[last + 1] - xs[first] < Math.abs(away) / 2) last++;
      if (away < 0) start ??= first;
      else if (start !== undefined) {
        shape.setRun(start, first - 1, j, 0, true);
        start = undefined;
      }
    }
    if (start !== undefined) shape.setRun(start, right, j, 0, true);
    if (j % 32 === 0) yield;
  }
}

/**
 * Shape-based interpolation between two masks of one plane each, whose columns and rows are at `xs` and `ys` mm. Gives
 * the shape at any share of the way, by blending the distances from their edges.
 */
export function* morph(from: Mask, to: Mask, xs: number[], ys: number[]): Steps<(share: number) => Steps<Mask>> {
  const blends: Blend[] = [];
  for (const pair of pairsOf(from, to)) {
    const side = pair[0].length ? 0 : 1;
    if (pair[1 - side].length) blends.push(yield* blending(pair, xs, ys));
    else blends.push(tapering(yield* distanceField(pair[side], xs, ys), side));
  }
  return function* (share) {
    const shape = new RunLengthMap(from.columns, from.rows, 1, false);
    for (const blend of blends) yield* addInside(shape, blend(share), xs, ys);
    return shape;
  };
}
