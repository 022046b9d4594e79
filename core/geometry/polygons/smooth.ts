import { clamp, type Vec2 } from '../vector.js';
import { gap } from './segments.js';

/** With fewer knots a spline cannot follow a circle, or an open arc of one. */
const FEWEST_KNOTS = { closed: 6, open: 4 };

/** The spline at one point: the four control points that reach it, and their weights. */
interface Sample {
  controls: number[];
  weights: number[];
}

/** The distance along a line to each point. Repeated points are set slightly apart, since knots must differ. */
function distancesAlong(line: Vec2[]): number[] {
  const steps = line.map((point, index) => (index ? gap(line[index - 1], point) : 0));
  const least = (1e-3 * steps.reduce((sum, step) => sum + step)) / line.length || 1;
  let sum = 0;
  return steps.map((step, index) => (sum += index ? Math.max(step, least) : 0));
}

/** The four cubic B-splines that are not zero between knot `span` and the next, by Cox and de Boor's recurrence. */
function basis(knot: (index: number) => number, span: number, at: number): number[] {
  const weights = [1, 0, 0, 0];
  for (let degree = 1; degree <= 3; degree++) {
    let carried = 0;
    for (let index = 0; index < degree; index++) {
      const low = knot(span + index + 1 - degree);
      const high = knot(span + index + 1);
      const share = weights[index] / (high - low);
      weights[index] = carried + (high - at) * share;
      carried = (at - low) * share;
    }
    weights[degree] = carried;
  }
  return weights;
}

function valueAt({ controls, weights }: Sample, values: number[]): number {
  let sum = 0;
  for (let index = 0; index < 4; index++) sum += weights[index] * values[controls[index]];
  return sum;
}

/** Moves the control values that are not pinned to the least-squares fit, by conjugate gradients. */
function fit(samples: Sample[], targets: number[], values: number[], pinned: Set<number>): void {
  const gather = (of: (sample: Sample, index: number) => number): number[] => {
    const sums = values.map(() => 0);
    samples.forEach((sample, index) => {
      const amount = of(sample, index);
      for (let at = 0; at < 4; at++) sums[sample.controls[at]] += sample.weights[at] * amount;
    });
    for (const control of pinned) sums[control] = 0;
    return sums;
  };
  const inner = (a: number[], b: number[]): number => a.reduce((sum, value, index) => sum + value * b[index], 0);
  const residual = gather((sample, index) => targets[index] - valueAt(sample, values));
  let direction = [...residual];
  let error = inner(residual, residual);
  const enough = 1e-12 * error;
  for (let round = 0; round < 100 && error > enough; round++) {
    const effect = gather((sample) => valueAt(sample, direction));
    const step = error / inner(direction, effect);
    if (!Number.isFinite(step)) return;
    direction.forEach((amount, control) => {
      values[control] += step * amount;
      residual[control] -= step * effect[control];
    });
    const ratio = inner(residual, residual) / error;
    direction = residual.map((amount, control) => amount + ratio * direction[control]);
    error *= ratio;
  }
}

/** Moves points onto the nearest spline. An open one leaves its ends in line with `before` and `after`, if given. */
function onSpline(points: Vec2[], closed: boolean, knotRatio: number, before?: Vec2, after?: Vec2): Vec2[] {
  const count = Math.max(Math.round(knotRatio * points.length), FEWEST_KNOTS[closed ? 'closed' : 'open']);
  if (!(count < points.length)) return points;
  const line = closed ? [...points, points[0]] : points;
  const distances = distancesAlong(line);
  const spans = closed ? count : count - 1;
  const kept = Array.from({ length: spans + 1 }, (_, index) => Math.round((index * (line.length - 1)) / spans));
  const knot = (index: number): number =>
    closed
      ? distances[kept[(index + spans) % spans]] + Math.floor(index / spans) * distances[points.length]
      : distances[kept[clamp(index, 0, spans)]];

  const size = closed ? spans : spans + 3;
  let span = 0;
  const samples = points.map((_, index): Sample => {
    if (span < spans - 1 && index >= kept[span + 1]) span++;
    return { controls: [0, 1, 2, 3].map((at) => (span + at) % size), weights: basis(knot, span, distances[index]) };
  });
  const controls = Array.from(
    { length: size },
    (_, index) => line[kept[closed ? (index + spans - 1) % spans : clamp(index - 1, 0, spans)]],
  );
  const pinned = new Set(closed ? [] : [0, size - 1]);
  const lineUp = (control: number, outside: Vec2 | undefined, length: number): void => {
    const end = controls[control];
    if (!outside || gap(outside, end) === 0) return;
    const reach = length / 3 / gap(outside, end);
    controls[control] = [end[0] + reach * (end[0] - outside[0]), end[1] + reach * (end[1] - outside[1])];
    pinned.add(control);
  };
  lineUp(1, before, knot(1));
  lineUp(size - 2, after, knot(spans) - knot(spans - 1));

  const [xs, ys] = [0, 1].map((axis) => {
    const values = controls.map((control) => control[axis]);
    fit(
      samples,
      points.map((point) => point[axis]),
      values,
      pinned,
    );
    return values;
  });
  return samples.map((sample, index) =>
    !closed && (index === 0 || index === points.length - 1)
      ? points[index]
      : [valueAt(sample, xs), valueAt(sample, ys)],
  );
}

/**
 * Smooths a contour with a cubic B-spline that has `knotRatio` of the points as knots. The spline is fitted to the
 * points by least squares: one that had them as control points would shrink the shape. The number of points stays, as
 * do the ends of an open contour and of the inclusive `range`. A ring with a narrow neck may come to cross itself.
 */
export function smooth(points: Vec2[], closed: boolean, knotRatio: number, range?: [number, number]): Vec2[] {
  const first = Math.max(0, range?.[0] ?? 0);
  const last = Math.min(points.length - 1, range?.[1] ?? Infinity);
  if (first === 0 && last === points.length - 1) return onSpline(points, closed, knotRatio);
  if (first >= last) return points;
  const neighbour = (index: number): Vec2 | undefined => (closed ? points.at(index % points.length) : points[index]);
  const stretch = onSpline(points.slice(first, last + 1), false, knotRatio, neighbour(first - 1), neighbour(last + 1));
  return [...points.slice(0, first), ...stretch, ...points.slice(last + 1)];
}
