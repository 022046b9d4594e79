import { isSpot, meanOf } from '../figures.js';
import { handlesOf } from '../hits.js';
import type { Placed } from '../placement.js';
import type { Shape } from '../shape.js';
import type { ViewPlane } from '../../view-plane.js';
import { addScaled, type Vec2 } from '../../../geometry/vector.js';
import type { Projector } from '../../../viewport/projector.js';

/** CSS pixels. */
const ARROW_HEAD = 11;
const ARC = 18;
const CROSS = 6;

export type Box = [left: number, top: number, right: number, bottom: number];

/** A shape as it is on the screen, in CSS pixels. */
export interface Sketch {
  placed: Placed;
  shape: Shape;
  /** SVG path data. */
  path: string;
  /** The marks of points that are off the slice. */
  projected: string;
  /** Every point of its lines. */
  points: Vec2[];
  bounds: Box;
  /** Where the user put the centre of its text. */
  textAt?: Vec2;
}

const pair = ([x, y]: Vec2): string => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
const polar = ([x, y]: Vec2, angle: number, length: number): string =>
  pair([x + length * Math.cos(angle), y + length * Math.sin(angle)]);
const bearing = (from: Vec2, to: Vec2): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

export const circle = ([x, y]: Vec2, r: number): string =>
  `M${pair([x - r, y])}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

export const cross = (at: Vec2, from: number, to: number): string =>
  [0, 1, 2, 3]
    .map((turn) => `M${polar(at, (turn * Math.PI) / 2, from)}L${polar(at, (turn * Math.PI) / 2, to)}`)
    .join('');

/** Dashes from the middle of one line to the middle of the other, to show that they belong together. */
function dotted([a, b, c, d]: Vec2[]): string {
  const from: Vec2 = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  const to: Vec2 = [(c[0] + d[0]) / 2, (c[1] + d[1]) / 2];
  const count = Math.min(200, Math.floor(Math.hypot(to[0] - from[0], to[1] - from[1]) / 8));
  const dash = (_: unknown, at: number): string =>
    `M${polar(from, bearing(from, to), 8 * at + 4)}L${polar(from, bearing(from, to), 8 * at + 6)}`;
  return Array.from({ length: count }, dash).join('');
}

/** Arrow heads, the arc of an angle, and the ticks that show where a length ends. */
function ornaments({ type }: Shape, points: Vec2[]): string {
  const [a, b, c] = points;
  if (type === 'arrow')
    return `M${polar(a, bearing(a, b) - 0.45, ARROW_HEAD)}L${pair(a)}L${polar(a, bearing(a, b) + 0.45, ARROW_HEAD)}`;
  if (type === 'length')
    return points
      .map((end) => `M${polar(end, bearing(a, b) + Math.PI / 2, 4)}L${polar(end, bearing(a, b) + Math.PI / 2, -4)}`)
      .join('');
  if (type === 'cobb' && points.length === 4 && String(c) !== String(points[3])) return dotted(points);
  if (type !== 'angle') return '';
  const radius = Math.min(ARC, ...[a, c].map((end) => Math.hypot(end[0] - b[0], end[1] - b[1]) / 2));
  const from = bearing(b, a);
  const to = bearing(b, c);
  return `M${polar(b, from, radius)}A${radius} ${radius} 0 0 ${Number(Math.sin(to - from) > 0)} ${polar(b, to, radius)}`;
}

export function sketchOf(placed: Placed, project: Projector): Sketch {
  const { shape, paths, dots, partial } = placed;
  const points: Vec2[] = [];
  let path = '';
  let projected = '';
  for (const line of paths) {
    let verb = 'M';
    for (const point of line.points) {
      const at = project(point);
      points.push(at);
      path += verb + pair(at);
      verb = ' ';
    }
    if (line.closed) path += 'Z';
  }
  if (!partial) path += ornaments(shape, points);
  for (const { index, away } of dots) {
    const at = project(shape.points[index]);
    points.push(at);
    if (shape.type === 'text') continue;
    path += cross(at, 2, CROSS + 2);
    if (away) projected += circle(at, CROSS + 5);
  }
  const bounds: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    if (x < bounds[0]) bounds[0] = x;
    if (y < bounds[1]) bounds[1] = y;
    if (x > bounds[2]) bounds[2] = x;
    if (y > bounds[3]) bounds[3] = y;
  }
  const moved = shape.textOffset && project(addScaled(meanOf(shape.points), shape.textOffset, 1));
  const textAt = shape.type === 'text' ? points[0] : moved;
  return { placed, shape, path, projected, points, bounds, textAt };
}

export const handlesAt = ({ placed, shape }: Sketch, viewPlane: ViewPlane, project: Projector): Vec2[] =>
  isSpot(shape.type) ? [] : handlesOf(placed, viewPlane).map((index) => project(shape.points[index]));
