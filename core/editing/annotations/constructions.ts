import { apart } from '../../geometry/plane-basis.js';
import type { Vec2 } from '../../geometry/vector.js';
import type { AnnotationType } from './shape.js';

/** The types that are made from a few clicks, and how many each takes. */
export const CLICKS = {
  length: 2,
  angle: 3,
  axes: 2,
  ellipse: 2,
  rectangle: 2,
  point: 1,
  arrow: 2,
  text: 1,
  cobb: 4,
  box: 2,
} as const;

export type BuiltType = keyof typeof CLICKS;

const plus = (a: Vec2, b: Vec2, times: number = 1): Vec2 => [a[0] + b[0] * times, a[1] + b[1] * times];
const between = (a: Vec2, b: Vec2, share: number = 0.5): Vec2 => plus(a, plus(b, a, -1), share);
const along = (vector: Vec2, unit: Vec2): number => vector[0] * unit[0] + vector[1] * unit[1];
const turned = ([x, y]: Vec2): Vec2 => [-y, x];

function direction(from: Vec2, to: Vec2): Vec2 {
  const length = apart(from, to);
  return length ? [(to[0] - from[0]) / length, (to[1] - from[1]) / length] : [1, 0];
}

/** The longer axis comes first. */
export const longFirst = <Point>(ends: Point[], lengthOf: (a: Point, b: Point) => number): Point[] =>
  lengthOf(ends[0], ends[1]) >= lengthOf(ends[2], ends[3]) ? ends : [...ends.slice(2), ...ends.slice(0, 2)];

/** The points of a new shape, from the user's clicks in a plane whose axes run as the screen's do. */
export function construct(type: BuiltType, clicks: Vec2[]): Vec2[] {
  const [from, to = from, last] = clicks;
  const middle = between(from, to);
  const sideways = turned(plus(to, from, -1));
  switch (type) {
    case 'cobb':
      return [from, to, last ?? to, clicks[3] ?? last ?? to];
    case 'point':
    case 'text':
      return [clicks.at(-1)!];
    case 'angle':
      // Until it has a second arm it is a line, with no number of degrees.
      return [from, to, last ?? to];
    case 'axes':
      return [from, to, plus(middle, sideways, -0.25), plus(middle, sideways, 0.25)];
    case 'ellipse':
      return [
        [from[0], middle[1]],
        [to[0], middle[1]],
        [middle[0], from[1]],
        [middle[0], to[1]],
      ];
    case 'rectangle':
      return [from, [to[0], from[1]], to, [from[0], to[1]]];
    default:
      return [from, to];
  }
}

/** The short axis stays at right angles to the long one, and crosses it. */
function dragAxes(points: Vec2[], index: number, to: Vec2): Vec2[] {
  const [a, b] = points;
  const old = direction(a, b);
  const sides = points.slice(2).map((end) => along(plus(end, a, -1), turned(old)));
  const shareOf = (point: Vec2): number => Math.max(0, Math.min(1, along(plus(point, a, -1), old) / apart(a, b) || 0));
  const long = [a, b].map((end, at) => (at === index ? to : end));
  if (index >= 2) {
    const side = along(plus(to, a, -1), turned(old));
    sides[index - 2] = side * sides[3 - index] > 0 ? 0 : side;
  }
  const crossing = between(long[0], long[1], shareOf(index >= 2 ? to : points[2]));
  return [...long, ...sides.map((side) => plus(crossing, turned(direction(long[0], long[1])), side))];
}

/** The end opposite stays put, the ellipse turns to follow, and the other axis keeps its length. */
function dragEllipse(points: Vec2[], index: number, to: Vec2): Vec2[] {
  const fixed = points[index ^ 1];
  const others = index < 2 ? 2 : 0;
  const half = apart(points[others], points[others + 1]) / 2;
  const old = turned(direction(fixed, points[index]));
  const sideways = turned(direction(fixed, to));
  return points.map((point, at) => {
    if (at === index || at === (index ^ 1)) return at === index ? to : fixed;
    return plus(between(fixed, to), sideways, along(plus(point, fixed, -1), old) < 0 ? -half : half);
  });
}

/** The corner opposite stays put, and the sides keep their directions. */
function dragRectangle(points: Vec2[], index: number, to: Vec2): Vec2[] {
  const fixed = points[(index + 2) % 4];
  const side = direction(fixed, points[(index + 1) % 4]);
  const next = plus(fixed, side, along(plus(to, fixed, -1), side));
  const corners = [to, next, fixed, plus(plus(to, fixed), next, -1)];
  return points.map((_, at) => corners[(at - index + 4) % 4]);
}

/** The points of a shape after one of them is dragged. */
export function dragPoint(type: AnnotationType, points: Vec2[], index: number, to: Vec2): Vec2[] {
  if (type === 'axes') return dragAxes(points, index, to);
  if (type === 'ellipse') return dragEllipse(points, index, to);
  if (type === 'rectangle') return dragRectangle(points, index, to);
  return points.map((point, at) => (at === index ? to : point));
}
