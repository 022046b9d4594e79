import { DicomError } from '../../base/problem.js';
import { normalOf, pixelToWorld } from '../../geometry/plane.js';
import { addScaled, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { union } from '../../labelmap/mask-sets.js';
import { fillRings } from '../../labelmap/rasterize.js';
import type { Mask } from '../../labelmap/segment.js';
import { traceOutlines } from '../../labelmap/trace.js';
import { emptyMask, planeAt, type VoxelGrid } from '../../labelmap/voxel-grid.js';
import { frameOfReferenceKeyOf, openImageOf } from '../../series/frame-of-reference.js';
import { pathsOf } from '../annotations/figures.js';
import { newShape } from '../annotations/new-shape.js';
import { isOfOtherPatient } from '../annotations/own-series.js';
import type { Shape } from '../annotations/shape.js';
import type { HeldSegment } from './mask-store.js';
import type { ReferenceVolume } from './reference-volume.js';

/** As many as a file of annotations can hold. */
const MAX_CONTOURS = 20_000;

/** For images without a position: the index of the one that a shape is on. 0 for images with one. -1 if the shape is elsewhere. */
const heightOf = ({ frameOfReference }: Shape, referenceVolume: ReferenceVolume): number =>
  referenceVolume.placed
    ? frameOfReference === referenceVolume.frameOfReference
      ? 0
      : -1
    : referenceVolume.slices.findIndex((slice) => frameOfReferenceKeyOf(openImageOf(slice)) === frameOfReference);

export const canFill = (shape: Shape, referenceVolume: ReferenceVolume): boolean =>
  shape.closed &&
  Boolean(shape.normal) &&
  heightOf(shape, referenceVolume) >= 0 &&
  !isOfOtherPatient(shape, referenceVolume.seriesGeometry);

/** The voxels inside a closed shape, less its holes. */
function maskOfShape(shape: Shape, referenceVolume: ReferenceVolume, grid: VoxelGrid): Mask {
  if (!canFill(shape, referenceVolume))
    throw new DicomError('invalid-command', 'Only a closed, flat shape on these images can become part of a segment.');
  const height = heightOf(shape, referenceVolume);
  const rings = pathsOf(shape).map(({ points }) => points.map((point) => addScaled(point, [0, 0, 1], height)));
  return fillRings(grid, rings, shape.normal!);
}

/** An edit changes one contour of many, and the others need not be filled again. */
const filled = new WeakMap<Shape, { grid: VoxelGrid; mask: Mask }>();

/** The voxels of a segment's grid that are inside any of some closed shapes. */
export function maskOfShapes(shapes: Shape[], { referenceVolume, grid }: HeldSegment): Mask {
  return shapes.reduce((all, shape) => {
    if (filled.get(shape)?.grid !== grid) filled.set(shape, { grid, mask: maskOfShape(shape, referenceVolume, grid) });
    return union(all, filled.get(shape)!.mask);
  }, emptyMask(grid));
}

/** A contour along the edges of the voxels for each island on each slice, so that filling them gives the segment back. */
export function shapesOfSegment({ id, referenceVolume, grid, mask, label, color }: HeldSegment): Shape[] {
  const { frameOfReference } = referenceVolume;
  const shapes: Shape[] = [];
  for (let k = 0; k < mask.planes; k++) {
    if (!mask.planeRows(k)) continue;
    const slice = referenceVolume.placed ? undefined : referenceVolume.slices[k];
    const plane = slice?.plane ?? planeAt(grid, k);
    const place = {
      seriesGeometry: referenceVolume.seriesGeometry,
      slice,
      frameOfReference: slice ? frameOfReferenceKeyOf(openImageOf(slice)) : frameOfReference,
    };
    const lift = (ring: Vec2[]): Vec3[] => ring.map((point) => pixelToWorld(plane, point));
    for (const { outer, holes } of traceOutlines(mask, k))
      shapes.push(
        newShape('freehand', lift(outer), place, {
          closed: true,
          holes: holes.map(lift),
          normal: normalOf(plane),
          label,
          color,
          segment: id,
        }),
      );
    if (shapes.length > MAX_CONTOURS)
      throw new DicomError(
        'too-large',
        'This segment would make more than 20,000 contours. Keep its largest island first.',
      );
  }
  return shapes;
}
