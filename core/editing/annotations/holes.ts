import { newUid } from '../../base/uid.js';
import { basisAt, flatten } from '../../geometry/plane-basis.js';
import { dot, subtract } from '../../geometry/vector.js';
import { reshaped, ringArea } from './figures.js';
import { FlatShape } from './flat-shape.js';
import { fitsAsHole } from './freehand.js';
import type { Shape } from './shape.js';

const isRegion = ({ type, closed, normal, locked, hidden }: Shape): boolean =>
  type === 'freehand' && closed && Boolean(normal) && !locked && !hidden;

/** The smallest contour that a shape could be a hole of, with that hole in it. */
export function withHole(inner: Shape, shapes: readonly Shape[]): Shape | undefined {
  if (!isRegion(inner) || inner.holes.length > 0) return undefined;
  const hosts = shapes.filter((outer) => {
    if (outer.id === inner.id || outer.frameOfReference !== inner.frameOfReference || !isRegion(outer)) return false;
    const [origin, next] = outer.points;
    if (inner.points.some((point) => Math.abs(dot(subtract(point, origin), outer.normal!)) > 0.05)) return false;
    const { rings, basis } = new FlatShape(outer, basisAt(origin, outer.normal!, subtract(next, origin)));
    return fitsAsHole(
      rings,
      inner.points.map((point) => flatten(basis, point)),
    );
  });
  const [host] = hosts.sort((a, b) => ringArea(a.points) - ringArea(b.points));
  return host && reshaped(host, { holes: [...host.holes, inner.points] });
}

/** A contour without its holes, and each of them as a contour of its own. */
export function withoutHoles(shape: Shape): Shape[] {
  const { type, frameOfReference, closed, normal, image, locked, hidden } = shape;
  const common = { type, frameOfReference, closed, normal, image, locked, hidden, label: '', holes: [] };
  return [reshaped(shape, { holes: [] }), ...shape.holes.map((points) => ({ ...common, id: newUid(), points }))];
}
