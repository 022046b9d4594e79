import { apart } from '../../geometry/plane-basis.js';
import { contains, nearestOn } from '../../geometry/polygons/polygon.js';
import { dot, type Vec2 } from '../../geometry/vector.js';
import { projectorOf } from '../../viewport/projector.js';
import type { View } from '../../viewport/view.js';
import type { ViewPlane } from '../view-plane.js';
import { isSpot } from './figures.js';
import type { Placed } from './placement.js';
import type { Shape } from './shape.js';

/** What is under a pointer. `index` is of a point for a handle, and of a ring for a line. */
export interface Hit {
  shape: Shape;
  part: 'handle' | 'line' | 'inside' | 'text' | 'grip';
  index: number;
}

/** The points of a shape that can be dragged. A freehand contour is redrawn instead, but grows from its ends. */
export function handlesOf({ shape, dots, partial }: Placed, { normal, band }: ViewPlane): number[] {
  const { type, points, closed } = shape;
  if (isSpot(type)) return dots.map(({ index }) => index);
  // The corners of a box are on other slices, and are dragged where they project onto this one.
  if (type === 'box') return [0, 1];
  const all = type !== 'freehand' ? points.map((_, index) => index) : closed || partial ? [] : [0, points.length - 1];
  return all.filter(
    (index) => dot(points[index], normal) >= band[0] - 1e-6 && dot(points[index], normal) <= band[1] + 1e-6,
  );
}

/** The nearest handle within `reach` CSS pixels, else the nearest line, else the innermost region. */
export function hitAt(view: View, viewPlane: ViewPlane, placed: Placed[], at: Vec2, reach: number): Hit | undefined {
  const project = projectorOf(view);
  const hits: (Hit & { rank: number; away: number })[] = [];
  for (const each of placed) {
    const { shape, paths } = each;
    for (const index of handlesOf(each, viewPlane)) {
      const away = apart(project(shape.points[index]), at);
      if (away <= reach) hits.push({ shape, part: 'handle', index, rank: 0, away });
    }
    const rings = paths.map(({ points }) => points.map(project));
    const distances = rings.map((ring, index) => nearestOn(ring, paths[index].closed, at).distance);
    distances.forEach((away, index) => away <= reach && hits.push({ shape, part: 'line', index, rank: 1, away }));
    const inside = rings.filter((ring, index) => paths[index].closed && contains(ring, at)).length % 2 === 1;
    if (inside) hits.push({ shape, part: 'inside', index: 0, rank: 2, away: distances[0] });
  }
  return hits.sort((a, b) => a.rank - b.rank || a.away - b.away)[0];
}
