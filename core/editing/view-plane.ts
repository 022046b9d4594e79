import { basisAt, type PlaneBasis } from '../geometry/plane-basis.js';
import { normalOf, type Plane } from '../geometry/plane.js';
import { cross, dot, normalize, subtract, type Vec2, type Vec3 } from '../geometry/vector.js';
import type { SeriesGeometry } from '../series/series-geometry.js';
import type { ImageSlice } from '../series/slice.js';
import type { VolumeScene } from '../viewport/scenes/volume-scene.js';
import { geometryOf, shownSliceOf } from '../viewport/shown-series.js';
import type { View } from '../viewport/view.js';

/** The plane that a view shows, as edits see it. */
export interface ViewPlane {
  frameOfReference: string;
  plane: Plane;
  normal: Vec3;
  /** Millimetres along the normal from the origin of the space. */
  offset: number;
  /** The offsets from and to which things are on this slice. */
  band: Vec2;
  /** The offsets from and to which no other slice is nearer. */
  nearest: Vec2;
  seriesGeometry: SeriesGeometry;
  /** The image on the screen of a stack. */
  slice?: ImageSlice;
}

/** Undefined while nothing is shown, and in 3D. */
export function viewPlaneOf(view: View): ViewPlane | undefined {
  const { plane } = view;
  const seriesGeometry = plane && !view.is3d ? geometryOf(view) : undefined;
  if (!plane || !seriesGeometry) return undefined;
  const slice = shownSliceOf(view);
  if (!view.volumetric) {
    const place = slice && seriesGeometry.placeOf(slice);
    if (!place) return undefined;
    const { frameOfReference, normal, positions } = place.stack;
    const { offset, before, after } = positions[place.index];
    const halfWay = (step: number): number => (offset + (positions[place.index + step]?.offset ?? step * Infinity)) / 2;
    const band: Vec2 = [offset - before, offset + after];
    const nearest: Vec2 = [halfWay(-1), halfWay(1)];
    return { frameOfReference, plane, normal, offset, band, nearest, seriesGeometry, slice };
  }
  const { mprPositions, shownSlice } = view.scene as VolumeScene;
  const { distances, axes } = mprPositions!;
  const offset = dot(plane.origin, axes.forward);
  const gaps = [-1, 1].map((step) => Math.abs(distances[shownSlice + step] - distances[shownSlice]));
  const around = (beyond: number): Vec2 => [offset - (gaps[0] || beyond) / 2, offset + (gaps[1] || beyond) / 2];
  const [frameOfReference] = seriesGeometry.stacks.keys();
  const band = around(gaps[0] || gaps[1] || mprPositions!.voxels.gap);
  return { frameOfReference, plane, normal: axes.forward, offset, band, nearest: around(Infinity), seriesGeometry };
}

/** The plane shown, with axes that run as the screen's do. */
export function screenBasis(view: View): PlaneBasis {
  const [origin, right, below] = (
    [
      [0, 0],
      [100, 0],
      [0, 100],
    ] as Vec2[]
  ).map((point) => view.canvasToWorld(point)!);
  const across = normalize(subtract(right, origin));
  const normal = normalOf(view.plane!);
  const mirrored = dot(cross(across, subtract(below, origin)), normal) < 0;
  return basisAt(origin, mirrored ? (normal.map((part) => -part) as Vec3) : normal, across);
}
