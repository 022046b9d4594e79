import type { AnnotationType } from '../../../core/editing/annotations/shape.js';

const POINT_COUNTS: Record<AnnotationType, [least: number, most: number]> = {
  freehand: [2, Infinity],
  length: [2, 2],
  angle: [3, 3],
  axes: [4, 4],
  ellipse: [4, 4],
  rectangle: [4, 4],
  point: [1, Infinity],
  arrow: [2, 2],
  text: [1, 1],
  cobb: [4, 4],
  box: [2, 2],
  ellipsoid: [6, 6],
  finding: [0, 0],
};

export const isAnnotationType = (value: unknown): value is AnnotationType =>
  typeof value === 'string' && Object.hasOwn(POINT_COUNTS, value);

/** Whether a shape of this type can have so many points. */
export function fitsType(type: AnnotationType, closed: boolean, count: number): boolean {
  const [least, most] = POINT_COUNTS[type];
  return count >= Math.max(least, closed ? 3 : 0) && count <= most;
}
