import { sheetAt, type Sheet } from '../geometry/plane-basis.js';
import { normalOf, type Plane } from '../geometry/plane.js';
import { cross, dot, normalize, subtract, type Vec2, type Vec3 } from '../geometry/vector.js';
import { spaceKeyOf } from '../series/frame-of-reference.js';
import { acquiredOf, openImageOf, shownSliceOf, type Acquired } from '../series/series-geometry.js';
import type { ImageSlice } from '../series/slice.js';
import type { VolumeScene } from '../viewport/scenes/volume-scene.js';
import type { View } from '../viewport/view.js';

/** The plane that a view shows, as edits see it. */
export interface Stage {
  space: string;
  plane: Plane;
  normal: Vec3;
  /** Millimetres along the normal from the origin of the space. */
  offset: number;
  /** The offsets from and to which things are on this slice. */
  band: Vec2;
  /** The offsets from and to which no other slice is nearer. */
  nearest: Vec2;
  acquired: Acquired;
  /** The image on the screen of a stack. */
  slice?: ImageSlice;
}

/** Undefined while nothing is shown, and in 3D. */
export function stageOf(view: View): Stage | undefined {
  const { plane } = view;
  const acquired = plane && !view.is3d ? acquiredOf(view) : undefined;
  if (!plane || !acquired) return undefined;
  const slice = shownSliceOf(view);
  if (!view.volumetric) {
    const place = slice && acquired.placeOf(slice);
    if (!place) return undefined;
    const { space, normal, levels } = place.pile;
    const { offset, before, after } = levels[place.index];
    const halfWay = (step: number): number => (offset + (levels[place.index + step]?.offset ?? step * Infinity)) / 2;
    const [band, nearest]: Vec2[] = [
      [offset - before, offset + after],
      [halfWay(-1), halfWay(1)],
    ];
    return { space, plane, normal, offset, band, nearest, acquired, slice };
  }
  const { cuts, shownSlice } = view.scene as VolumeScene;
  const { distances, axes } = cuts!;
  const offset = dot(plane.origin, axes.forward);
  const gaps = [-1, 1].map((step) => Math.abs(distances[shownSlice + step] - distances[shownSlice]));
  const around = (beyond: number): Vec2 => [offset - (gaps[0] || beyond) / 2, offset + (gaps[1] || beyond) / 2];
  const space = spaceKeyOf(openImageOf(acquired.slices[0]));
  const band = around(gaps[0] || gaps[1] || cuts!.voxels.gap);
  return { space, plane, normal: axes.forward, offset, band, nearest: around(Infinity), acquired };
}

/** The plane shown, with axes that run as the screen's do. */
export function screenSheet(view: View): Sheet {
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
  return sheetAt(origin, mirrored ? (normal.map((part) => -part) as Vec3) : normal, across);
}
