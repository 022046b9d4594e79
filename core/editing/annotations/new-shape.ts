import { newUid } from '../../base/uid.js';
import { dot, type Vec3 } from '../../geometry/vector.js';
import { openImageOf, referenceTo } from '../../series/frame-of-reference.js';
import type { SeriesGeometry } from '../../series/series-geometry.js';
import type { ImageSlice } from '../../series/slice.js';
import { hasNoPlane, normalThrough } from './figures.js';
import { rememberSeries } from './own-series.js';
import { homeOf } from './samples.js';
import type { AnnotationType, Shape } from './shape.js';

/** Where a new shape is made. */
export interface DrawingPlace {
  frameOfReference: string;
  seriesGeometry: SeriesGeometry;
  /** The image on screen, which is chosen among those at one position. */
  slice?: ImageSlice;
}

/** Points in a line have no plane of their own, and take that of the acquired slice that they lie in. */
function planeFor(points: Vec3[], { seriesGeometry, frameOfReference }: DrawingPlace): Vec3 | undefined {
  const flatIn = ({ normal }: { normal: Vec3 }): boolean =>
    points.every((point) => Math.abs(dot(point, normal) - dot(points[0], normal)) < 0.05);
  return normalThrough(points) ?? seriesGeometry.stacks.get(frameOfReference)!.find(flatIn)?.normal;
}

export function newShape(
  type: AnnotationType,
  points: Vec3[],
  drawingPlace: DrawingPlace,
  given: Partial<Shape> = {},
): Shape {
  const { frameOfReference, seriesGeometry, slice } = drawingPlace;
  const shape: Shape = {
    id: newUid(),
    type,
    frameOfReference,
    points,
    closed: type === 'ellipse' || type === 'rectangle',
    holes: [],
    normal: hasNoPlane(type) ? undefined : (given.normal ?? planeFor(points, drawingPlace)),
    label: '',
    locked: false,
    hidden: false,
    ...given,
  };
  const home = homeOf(shape, seriesGeometry.stacks.get(frameOfReference)!, slice);
  const { studyUid, seriesUid } = seriesGeometry.slices[0].metadata;
  const image = home ? referenceTo(openImageOf(home)) : { studyUid, seriesUid, timePoint: seriesGeometry.timePoint };
  return rememberSeries({ ...shape, image }, seriesGeometry);
}
