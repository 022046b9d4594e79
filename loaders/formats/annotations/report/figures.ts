import type { AnnotationType, ReportedValue, Shape } from '../../../../core/editing/annotations/shape.js';
import { distance, type Vec3 } from '../../../../core/geometry/vector.js';
import { fitsType } from '../point-counts.js';
import { AREA, is } from './concepts.js';
import type { Graphic } from './coordinates.js';
import { isRectangle, principalAxes, withoutKeyholes } from './outlines.js';

export type Figure = Pick<Shape, 'type' | 'points' | 'closed' | 'holes'>;

/** What a report says about a graphic, beyond its coordinates. */
export interface Hints {
  /** The type that we gave it, in a report of ours. */
  type?: AnnotationType;
  /** The Cornerstone tool that drew it. */
  tool?: string;
  values: ReportedValue[];
}

const open = (type: AnnotationType, points: Vec3[]): Figure => ({ type, points, closed: false, holes: [] });
const closed = (type: AnnotationType, points: Vec3[]): Figure => ({ type, points, closed: true, holes: [] });

const same = (a: Vec3, b: Vec3): boolean => distance(a, b) === 0;

function polygon(points: Vec3[], { type, tool }: Hints): Figure {
  if (type === 'rectangle' && points.length === 4) return closed(type, points);
  if (points.length === 4 && !type && !/freehand|spline|livewire/i.test(tool ?? '')) {
    // Some writers list a rectangle's corners row by row.
    const orders = tool ? [points, [0, 1, 3, 2].map((at) => points[at])] : [points];
    const corners = orders.find(isRectangle);
    if (corners) return closed('rectangle', corners);
  }
  return { type: 'freehand', closed: true, ...withoutKeyholes(points) };
}

function line({ graphicType, points: given }: Graphic, hints: Hints): Figure[] {
  const { type, tool = '', values } = hints;
  if ((type === 'cobb' || /cobb/i.test(tool)) && given.length === 4) return [open('cobb', given)];
  if ((type === 'length' || type === 'angle' || type === 'arrow') && fitsType(type, false, given.length)) {
    return [open(type, given)];
  }
  const points = given.filter((point, at) => at === 0 || !same(point, given[at - 1]));
  if (points.length === 1) return [open('point', points)];
  const isAngle = /angle$/i.test(tool) || values.some(({ unit }) => unit.value === 'deg');
  const returns = same(points[0], points.at(-1)!);
  if (returns && points.length > 3) return [polygon(points.slice(0, -1), hints)];
  // A line that does not return to its start is open, unless the report gives it an area.
  const hasArea = tool ? /rectangle/i.test(tool) : values.some(({ name, value }) => is(name, AREA) && value > 0);
  if (!returns && points.length > 2 && (graphicType === 'POLYGON' || (hasArea && !type))) {
    return [polygon(points, hints)];
  }
  if (type === 'freehand') return [open(type, points)];
  if (points.length === 2) return [open(/arrow/i.test(tool) ? 'arrow' : 'length', points)];
  if (isAngle && points.length === 3) return [open('angle', points)];
  // A Cobb angle is between two lines that do not meet.
  if (isAngle && points.length === 4) return [open('cobb', points)];
  return [open('freehand', points)];
}

/** The lowest and the highest corner of the box around some points. */
const endsOf = (points: Vec3[]): Vec3[] =>
  [Math.min, Math.max].map((choose) => points.reduce((a, b) => a.map((part, axis) => choose(part, b[axis])) as Vec3));

/** The editable shapes that a graphic stands for: nearly always one. */
export function figuresOf(graphic: Graphic, hints: Hints): Figure[] {
  const { graphicType, points } = graphic;
  if (hints.type === 'box' && graphicType.startsWith('POLY')) return [open('box', endsOf(points))];
  if (hints.type === 'text' && points.length === 1) return [open('text', points)];
  if (graphicType === 'ELLIPSOID') return [open('ellipsoid', points)];
  if (graphicType === 'ELLIPSE') return [closed('ellipse', hints.type ? points : principalAxes(points))];
  if (graphicType.startsWith('POLY')) return line(graphic, hints);
  return [open(points.length === 2 && /arrow/i.test(hints.tool ?? '') ? 'arrow' : 'point', points)];
}
