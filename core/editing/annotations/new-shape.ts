import { dot, type Vec3 } from '../../geometry/vector.js';
import { referenceTo } from '../../series/frame-of-reference.js';
import { openImageOf, type Acquired } from '../../series/series-geometry.js';
import type { ImageSlice } from '../../series/slice.js';
import { normalThrough } from './figures.js';
import { rememberSeries } from './own-series.js';
import { homeOf } from './samples.js';
import { newUid, type AnnotationType, type Shape } from './shape.js';

/** Where a new shape is made. */
export interface Ground {
  space: string;
  acquired: Acquired;
  /** The image on screen, which is chosen among those at one position. */
  slice?: ImageSlice;
}

/** Points in a line have no plane of their own, and take that of the acquired slice that they lie in. */
function planeFor(points: Vec3[], { acquired, space }: Ground): Vec3 | undefined {
  const flatIn = ({ normal }: { normal: Vec3 }): boolean =>
    points.every((point) => Math.abs(dot(point, normal) - dot(points[0], normal)) < 0.05);
  return normalThrough(points) ?? acquired.piles.get(space)!.find(flatIn)?.normal;
}

export function newShape(type: AnnotationType, points: Vec3[], ground: Ground, given: Partial<Shape> = {}): Shape {
  const { space, acquired, slice } = ground;
  const shape: Shape = {
    id: newUid(),
    type,
    space,
    points,
    closed: type === 'ellipse' || type === 'rectangle',
    holes: [],
    normal: type === 'point' ? undefined : (given.normal ?? planeFor(points, ground)),
    label: '',
    locked: false,
    hidden: false,
    ...given,
  };
  const home = homeOf(shape, acquired.piles.get(space)!, slice);
  const { studyUid, seriesUid } = acquired.slices[0].metadata;
  const image = home ? referenceTo(openImageOf(home)) : { studyUid, seriesUid, timePoint: acquired.timePoint };
  return rememberSeries({ ...shape, image }, acquired);
}
