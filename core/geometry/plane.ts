// geometry/ is plain mathematics: vectors, planes, 2D transforms, cameras and polygons.
// Positions are LPS millimetres, and pixel (0, 0) is the centre of the top-left pixel.

import { addScaled, cross, dot, normalize, subtract, type Vec2, type Vec3 } from './vector.js';

/** A grid of pixels in patient space. */
export interface Plane {
  columns: number;
  rows: number;
  /** The centre of the top-left pixel. */
  origin: Vec3;
  /** Unit vectors along a row and down a column. */
  right: Vec3;
  down: Vec3;
  /** Millimetres from one pixel to the next. */
  pixelWidth: number;
  pixelHeight: number;
}

/** Cosines of directions less than 0.8° apart. */
export const PARALLEL = 0.9999;

export const normalOf = ({ right, down }: Plane): Vec3 => normalize(cross(right, down));

export const areParallel = (a: Plane, b: Plane): boolean => Math.abs(dot(normalOf(a), normalOf(b))) > PARALLEL;

/**
 * Millimetres within which parallel slices are at the same position. Files round their positions, but a micro-CT has
 * slices closer than that, so it is never more than half a pixel.
 */
export const samePositionWithin = ({ pixelWidth, pixelHeight }: Plane): number =>
  Math.min(0.01, pixelWidth / 2, pixelHeight / 2);

/** Signed millimetres from the plane to the point, along the normal. */
export const offsetFrom = (plane: Plane, point: Vec3): number => dot(subtract(point, plane.origin), normalOf(plane));

export function pixelToWorld(plane: Plane, [column, row]: Vec2): Vec3 {
  return addScaled(
    addScaled(plane.origin, plane.right, column * plane.pixelWidth),
    plane.down,
    row * plane.pixelHeight,
  );
}

/** Projects along the normal. Files round their cosines, so the axes are not assumed to be at right angles. */
export function worldToPixel({ origin, right, down, pixelWidth, pixelHeight }: Plane, point: Vec3): Vec2 {
  const offset = subtract(point, origin);
  const across = dot(offset, right);
  const along = dot(offset, down);
  const skew = dot(right, down);
  const determinant = 1 - skew * skew;
  return [(across - skew * along) / determinant / pixelWidth, (along - skew * across) / determinant / pixelHeight];
}

/** The pixel that covers a position, or undefined outside the grid. */
export function pixelAt({ columns, rows }: Plane, position: Vec2): Vec2 | undefined {
  const column = Math.floor(position[0] + 0.5);
  const row = Math.floor(position[1] + 0.5);
  return column >= 0 && column < columns && row >= 0 && row < rows ? [column, row] : undefined;
}
