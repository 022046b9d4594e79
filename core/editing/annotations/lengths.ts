import { worldToPixel } from '../../geometry/plane.js';
import { cross, distance, dot, scale, subtract, type Vec3 } from '../../geometry/vector.js';
import { frameOfReferenceUidOf } from '../../series/frame-of-reference.js';
import type { ImageSlice } from '../../series/slice.js';
import { boxSides } from './box.js';
import { isSpot, normalThrough, pathLength, ringArea, semiAxesOf } from './figures.js';
import type { Shape, Stats } from './shape.js';

/** How the coordinates of a shape become true lengths. */
interface Ruler {
  toLength(this: void, point: Vec3): Vec3;
  /** Undefined where the lengths are pixels. */
  source: Stats['spacingSource'];
}

const AS_IS = (point: Vec3): Vec3 => point;

/** An ultrasound spacing holds only for a shape that is wholly within its region (PS3.3 C.8.5.5). */
function scanRuler({ points }: Shape, { plane, metadata }: ImageSlice): Ruler {
  const pixels = points.map((point) => worldToPixel(plane, point));
  const region = metadata.regions!.find(({ bounds: [left, top, right, bottom] }) =>
    pixels.every(([x, y]) => x >= left - 0.5 && x <= right + 0.5 && y >= top - 0.5 && y <= bottom + 0.5),
  );
  const [height, width] = region?.spacing ?? [plane.pixelHeight / plane.pixelWidth, 1];
  return {
    source: region?.spacing && 'ultrasound',
    toLength(point) {
      const [x, y] = worldToPixel(plane, point);
      return [x * width, y * height, 0];
    },
  };
}

function rulerOf(shape: Shape, slice: ImageSlice | undefined, calibration: number | undefined): Ruler | undefined {
  if (calibration) return { source: 'user', toLength: (point) => scale(point, calibration) };
  if (!slice) return frameOfReferenceUidOf(shape.frameOfReference) ? { source: 'patient', toLength: AS_IS } : undefined;
  const { regions, pixelSpacing, spacingSource = 'patient' } = slice.metadata;
  if (regions?.length && (!pixelSpacing || spacingSource === 'ultrasound')) return scanRuler(shape, slice);
  return { source: pixelSpacing && spacingSource, toLength: AS_IS };
}

/** Ramanujan's second formula, which is within 0.04% for any ellipse. */
function ellipsePerimeter(a: number, b: number): number {
  const h = ((a - b) / (a + b)) ** 2 || 0;
  return Math.PI * (a + b) * (1 + (3 * h) / (10 + Math.sqrt(4 - 3 * h)));
}

function sizesOf({ type, closed, normal }: Shape, points: Vec3[], holes: Vec3[][]): Stats {
  if (type === 'box') {
    const [length, width, depth] = boxSides(points).sort((a, b) => b - a);
    return depth > 1e-6 ? { length, width, depth, volume: length * width * depth } : { length, width };
  }
  if (type === 'axes' || type === 'ellipsoid') {
    const lengths = semiAxesOf(points).map((axis) => 2 * Math.hypot(...axis));
    return { length: Math.max(...lengths), width: Math.min(...lengths) };
  }
  if (type === 'ellipse') {
    const [long, short] = semiAxesOf(points);
    const perimeter = ellipsePerimeter(Math.hypot(...long), Math.hypot(...short));
    return { length: perimeter, perimeter, area: Math.PI * Math.hypot(...cross(long, short)) };
  }
  const length = pathLength(points, closed);
  if (!closed) return { length };
  // A ring that winds through space has no area.
  if (!normal && !normalThrough(points)) return { length, perimeter: length };
  return { length, perimeter: length, area: holes.reduce((area, hole) => area - ringArea(hole), ringArea(points)) };
}

/** The numbers that need no pixels. `slice` is any image of the shape's frame of reference, if one is open. */
export function lengthsOf(shape: Shape, slice: ImageSlice | undefined, calibration: number | undefined): Stats {
  const { type } = shape;
  const ruler = rulerOf(shape, slice, calibration);
  if (!ruler || isSpot(type) || type === 'arrow' || type === 'finding') return {};
  const points = shape.points.map(ruler.toLength);
  if (type === 'angle') {
    const [a, b] = [points[0], points[2]].map((end) => subtract(end, points[1]));
    if (!distance(points[0], points[1]) || !distance(points[2], points[1])) return {};
    return { angle: (Math.atan2(Math.hypot(...cross(a, b)), dot(a, b)) * 180) / Math.PI };
  }
  if (type === 'cobb') {
    const [a, b] = [0, 2].map((at) => subtract(points[at + 1], points[at]));
    if (!Math.hypot(...a) || !Math.hypot(...b)) return {};
    // Lines have no direction, so this is the smaller of their two angles.
    return { angle: (Math.atan2(Math.hypot(...cross(a, b)), Math.abs(dot(a, b))) * 180) / Math.PI };
  }
  const sizes = sizesOf(
    shape,
    points,
    shape.holes.map((hole) => hole.map(ruler.toLength)),
  );
  const { source } = ruler;
  return {
    ...sizes,
    ...(!source && sizes.volume !== undefined && { volume: undefined }),
    lengthUnit: source ? 'mm' : 'px',
    ...(sizes.area !== undefined && { areaUnit: source ? 'mm²' : 'px²' }),
    ...(source && { spacingSource: source }),
  };
}
