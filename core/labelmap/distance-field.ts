import type { Steps } from '../base/long-work.js';
import { clamp, type Vec2 } from '../geometry/vector.js';
import type { Run } from './run-length-map.js';

/** Marks a distance that is not known yet. Infinity would not cancel in the parabolas' crossings. */
const FAR = 1e12;

/** Signed millimetres from a shape's edge: below zero inside. */
export interface DistanceField {
  at(x: number, y: number): number;
  /** The lowest and highest x and y of the pixels just outside the shape. */
  low: Vec2;
  high: Vec2;
  /** How far the deepest pixel is from the edge. */
  depth: number;
}

/** The squared distance transform of one line of a picture, in place (Felzenszwalb and Huttenlocher). */
function transformLine(squares: Float64Array, start: number, stride: number, places: number[]): void {
  const given = places.map((_, index) => squares[start + index * stride]);
  const lifted = (index: number): number => given[index] + places[index] ** 2;
  // The parabolas that are lowest somewhere, and the place from which each is.
  const lowest = [0];
  const from = [-Infinity];
  for (let index = 1; index < places.length; index++) {
    const crossing = (other: number): number => (lifted(index) - lifted(other)) / (2 * (places[index] - places[other]));
    while (crossing(lowest[lowest.length - 1]) <= from[from.length - 1]) {
      lowest.pop();
      from.pop();
    }
    from.push(crossing(lowest[lowest.length - 1]));
    lowest.push(index);
  }
  for (let index = 0, at = 0; index < places.length; index++) {
    while (at + 1 < from.length && from[at + 1] < places[index]) at++;
    squares[start + index * stride] = (places[index] - places[lowest[at]]) ** 2 + given[lowest[at]];
  }
}

/** A range of the positions along an axis. Beyond either end they continue at the spacing of that end. */
function stretchOf(places: number[], first: number, last: number): number[] {
  const end = places.length - 1;
  const [before, after] = end > 0 ? [places[1] - places[0], places[end] - places[end - 1]] : [1, 1];
  return Array.from({ length: last - first + 1 }, (_, offset) => {
    const index = first + offset;
    return places[clamp(index, 0, end)] + Math.min(0, index) * before + Math.max(0, index - end) * after;
  });
}

/** The index of the last of some ascending places that is at or before a place, or 0. */
export function indexBefore(places: number[], place: number): number {
  // Places are mostly evenly spaced.
  const guess = Math.floor((place - places[0]) / (places[1] - places[0]));
  if (guess >= 0 && places[guess] <= place && place < places[guess + 1]) return guess;
  let low = 0;
  for (let high = places.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (places[middle] <= place) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The field of some runs in one plane, whose columns and rows are at `allXs` and `allYs` mm. */
export function* distanceField(runs: Run<boolean>[], allXs: number[], allYs: number[]): Steps<DistanceField> {
  let left = Infinity;
  let top = Infinity;
  let right = 0;
  let bottom = 0;
  for (const { first, last, j } of runs) {
    left = Math.min(left, first - 1);
    right = Math.max(right, last + 1);
    top = Math.min(top, j - 1);
    bottom = Math.max(bottom, j + 1);
  }
  const xs = stretchOf(allXs, left, right);
  const ys = stretchOf(allYs, top, bottom);
  const width = xs.length;
  function* squaresFrom(inside: number): Steps<Float64Array> {
    const squares = new Float64Array(width * ys.length).fill(FAR - inside);
    for (const { first, last, j } of runs) {
      squares.fill(inside, (j - top) * width + first - left, (j - top) * width + last - left + 1);
    }
    ys.forEach((_, row) => transformLine(squares, row * width, 1, xs));
    yield;
    xs.forEach((_, column) => transformLine(squares, column, width, ys));
    yield;
    return squares;
  }
  const toShape = yield* squaresFrom(0);
  const toOutside = yield* squaresFrom(FAR);
  // The edge is half-way between a pixel and its neighbour.
  const half = Math.min(...[xs, ys].map((places) => places.reduce(leastStep, Infinity))) / 2;
  const signed = toShape.map((square, index) =>
    square > 0 ? Math.sqrt(square) - half : half - Math.sqrt(toOutside[index]),
  );

  const low: Vec2 = [xs[0], ys[0]];
  const high: Vec2 = [xs.at(-1)!, ys.at(-1)!];
  const at = (x: number, y: number): number => {
    const nearX = clamp(x, low[0], high[0]);
    const nearY = clamp(y, low[1], high[1]);
    const column = Math.min(indexBefore(xs, nearX), width - 2);
    const row = Math.min(indexBefore(ys, nearY), ys.length - 2);
    const across = (nearX - xs[column]) / (xs[column + 1] - xs[column]);
    const down = (nearY - ys[row]) / (ys[row + 1] - ys[row]);
    const index = row * width + column;
    const above = signed[index] * (1 - across) + signed[index + 1] * across;
    const below = signed[index + width] * (1 - across) + signed[index + width + 1] * across;
    return above * (1 - down) + below * down + Math.sqrt((x - nearX) ** 2 + (y - nearY) ** 2);
  };
  return { at, low, high, depth: -signed.reduce((least, value) => Math.min(least, value)) };
}

const leastStep = (least: number, place: number, index: number, places: number[]): number =>
  index > 0 ? Math.min(least, place - places[index - 1]) : least;
