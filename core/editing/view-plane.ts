import { basisAt, flatten, lift, type PlaneBasis } from '../geometry/plane-basis.js';
import { normalOf, type Plane } from '../geometry/plane.js';
import { cross, dot, normalize, subtract, type Vec2, type Vec3 } from '../geometry/vector.js';
import type { SeriesGeometry } from '../series/series-geometry.js';
import type { ImageSlice } from '../series/slice.js';
import { Projection } from '../viewport/projection.js';
import type { VolumeScene } from '../viewport/scenes/volume-scene.js';
import { geometryOf, shownSliceOf } from '../viewport/shown-series.js';
import type { View } from '../viewport/view.js';

/** The plane that a view shows, as edits see it. */
export interface ViewPlane {
  frameOfReference: string;
  plane: Plane;
  normal: Vec3;
  /** Millimetres along the normal from the origin of the frame of reference. */
  offset: number;
  /** The lowest and highest offset that counts as being on this slice. */
  band: Vec2;
  /** The lowest and highest offset to which no other slice is nearer. */
  nearest: Vec2;
  seriesGeometry: SeriesGeometry;
  /** The image on the screen of a stack. */
  slice?: ImageSlice;
  /** How the view shows this plane at the time of the call. The user may zoom in the middle of a stroke. */
  projection(this: void): Projection;
}

/** Undefined while nothing is shown, and in 3D. */
export function viewPlaneOf(view: View): ViewPlane | undefined {
  const { plane, scene } = view;
  const seriesGeometry = plane && !view.is3d ? geometryOf(view) : undefined;
  if (!scene || !plane || !seriesGeometry) return undefined;
  const slice = shownSliceOf(view);
  const projection = (): Projection => new Projection(scene, plane, view.host.size(), view.settings.current);
  if (!view.volumetric) {
    const place = slice && seriesGeometry.placeOf(slice);
    if (!place) return undefined;
    const { frameOfReference, normal, positions } = place.stack;
    const { offset, before, after } = positions[place.index];
    const halfWay = (step: number): number => (offset + (positions[place.index + step]?.offset ?? step * Infinity)) / 2;
    const band: Vec2 = [offset - before, offset + after];
    const nearest: Vec2 = [halfWay(-1), halfWay(1)];
    return { frameOfReference, plane, normal, offset, band, nearest, seriesGeometry, slice, projection };
  }
  const { mprPositions, shownSlice } = scene as VolumeScene;
  if (!mprPositions) return undefined;
  const { distances, axes } = mprPositions;
  const offset = dot(plane.origin, axes.forward);
  const gaps = [-1, 1].map((step) => Math.abs(distances[shownSlice + step] - distances[shownSlice]));
  const around = (beyond: number): Vec2 => [offset - (gaps[0] || beyond) / 2, offset + (gaps[1] || beyond) / 2];
  const [frameOfReference] = seriesGeometry.stacks.keys();
  const band = around(gaps[0] || gaps[1] || mprPositions.voxels.gap);
  return {
    frameOfReference,
    plane,
    normal: axes.forward,
    offset,
    band,
    nearest: around(Infinity),
    seriesGeometry,
    projection,
  };
}

/** The plane shown, with axes that run as the screen's do. */
export function screenBasis(viewPlane: ViewPlane): PlaneBasis {
  const projection = viewPlane.projection();
  const origin = projection.toWorld([0, 0]);
  const right = projection.toWorld([100, 0]);
  const below = projection.toWorld([0, 100]);
  const across = normalize(subtract(right, origin));
  const normal = normalOf(viewPlane.plane);
  const mirrored = dot(cross(across, subtract(below, origin)), normal) < 0;
  return basisAt(origin, mirrored ? (normal.map((part) => -part) as Vec3) : normal, across);
}

/** The point of the plane that is at the same place on the screen as a point of another slice. */
export function projectedOn(viewPlane: ViewPlane, point: Vec3): Vec3 {
  const screen = screenBasis(viewPlane);
  return lift(screen, flatten(screen, point));
}

/** A step of some CSS pixels along a direction of the screen, in millimetres. */
export function stepOn(viewPlane: ViewPlane, [x, y]: Vec2, pixels: number): Vec3 {
  const length = pixels / viewPlane.projection().camera.scale;
  return lift({ ...screenBasis(viewPlane), origin: [0, 0, 0] }, [x * length, y * length]);
}
