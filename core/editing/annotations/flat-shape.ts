import { flatten, lift, basisAt, type PlaneBasis } from '../../geometry/plane-basis.js';
import { addScaled, distance, dot, normalize, subtract, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { dragPoint, longFirst } from './constructions.js';
import { isSpot, meanOf, reshaped } from './figures.js';
import type { Shape } from './shape.js';

/** A shape in flat coordinates, for editing. Points that an edit leaves alone go back exactly as they were. */
export class FlatShape {
  readonly basis: PlaneBasis;
  /** The outline, then the holes. */
  readonly rings: Vec2[][];

  private readonly originals = new Map<Vec2, Vec3>();

  /** `screen` is the plane that it is seen on. */
  constructor(
    readonly shape: Shape,
    screen: PlaneBasis,
  ) {
    const own = shape.points.length > 2 && shape.normal && Math.abs(dot(shape.normal, screen.normal)) > 0.9;
    // A point that is dragged lands on the slice shown. Anything else stays in its own plane.
    this.basis = basisAt(
      isSpot(shape.type) ? screen.origin : shape.points[0],
      own ? shape.normal! : screen.normal,
      screen.across,
    );
    this.rings = [shape.points, ...shape.holes].map((ring) =>
      ring.map((point) => {
        const flat = flatten(this.basis, point);
        this.originals.set(flat, point);
        return flat;
      }),
    );
  }

  with(rings: Vec2[][], changes?: Partial<Shape>): Shape {
    const [points, ...holes] = rings.map((ring) =>
      ring.map((flat) => this.originals.get(flat) ?? lift(this.basis, flat)),
    );
    return reshaped(this.shape, { points, holes, ...changes });
  }

  /** The shape with one of its points dragged. */
  dragged(index: number, to: Vec3): Shape {
    const { shape, rings, basis } = this;
    if (shape.type === 'box') return reshaped(shape, { points: shape.points.with(index, to) });
    if (shape.type === 'ellipsoid') {
      const center = meanOf(shape.points);
      const axis = normalize(subtract(shape.points[index], center));
      const half = Math.max(1e-3, dot(subtract(to, center), axis));
      const points = shape.points.map((point, at) =>
        at >> 1 === index >> 1 ? addScaled(center, axis, at === index ? half : -half) : point,
      );
      return reshaped(shape, { points });
    }
    const next = this.with([dragPoint(shape.type, rings[0], index, flatten(basis, to)), ...rings.slice(1)]);
    // A line that is edited on another plane than it was drawn in moves to that plane.
    return shape.points.length === 2 && shape.normal ? { ...next, normal: basis.normal } : next;
  }
}

/** The shape as it is stored, once the user has let go. */
export const tidied = (shape: Shape): Shape =>
  shape.type === 'axes' || shape.type === 'ellipse' ? { ...shape, points: longFirst(shape.points, distance) } : shape;
