import { distance } from '../../geometry/vector.js';
import type { Shape } from './shape.js';

/** Millimetres. A report keeps coordinates as 32-bit numbers, so a shape comes back from one slightly moved. */
const ROUNDING = 0.01;

/** Shapes as a file or a link gave them. An edit makes another object, which is not in here. */
const asRead = new WeakSet<Shape>();

export const isAsRead = (shape: Shape | undefined): boolean => Boolean(shape && asRead.has(shape));

export function noteAsRead(shapes: readonly Shape[]): void {
  for (const shape of shapes) asRead.add(shape);
}

/** Whether two versions of a shape say the same, as far as a file keeps it. */
export function areAlike(a: Shape, b: Shape): boolean {
  const [points, others] = [a, b].map((shape) => [shape.points, ...shape.holes].flat());
  return (
    a.label === b.label &&
    a.color === b.color &&
    a.closed === b.closed &&
    JSON.stringify([a.data, a.finding?.value]) === JSON.stringify([b.data, b.finding?.value]) &&
    points.length === others.length &&
    points.every((point, at) => distance(point, others[at]) < ROUNDING)
  );
}
