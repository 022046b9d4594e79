import { numberOption, type Command } from '../../engine/commands.js';
import { areParallel, normalOf, offsetFrom, type Plane } from '../../geometry/plane.js';
import { rotated } from '../../geometry/rotate.js';
import { addScaled, cross, dot, normalize, subtract, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { shareCoordinates } from '../../series/frame-of-reference.js';
import { orientationOf } from '../../volume/mpr-positions.js';
import type { Projection } from '../projection.js';
import { locationOfView, placementOf } from '../scenes/placement.js';
import type { Scene } from '../scenes/scene.js';
import { showsOthers } from '../sync-group.js';
import type { View } from '../view.js';
import type { Tool } from './tools.js';

/** CSS pixels within which a press takes a handle. */
const GRAB = 14;

/** Where another view's plane crosses this one's. */
export interface Crossing {
  other: View;
  /** The other view's plane. */
  plane: Plane;
  point: Vec3;
  direction: Vec3;
}

export interface Crosshairs {
  projection: Projection;
  crossings: Crossing[];
  center: Vec3;
  /** Canvas points that turn the other planes when dragged. */
  handles: { crossing: Crossing; at: Vec2 }[];
}

/** The views of the same frame of reference that this one is linked to: by a sync group, or else by both showing others. */
function linkedTo(view: View): { other: View; scene: Scene; plane: Plane }[] {
  const { group } = view;
  const here = locationOfView(view);
  if (!group || !here) return [];
  return [...group.members].flatMap((other) => {
    const { scene } = other;
    const there = scene && placementOf(scene).location;
    const isLinked = other !== view && (Boolean(group.name) || showsOthers(other));
    if (!isLinked || !other.plane || !scene || !there) return [];
    return shareCoordinates(there.frameOfReference, here.frameOfReference) ? { other, scene, plane: there.plane } : [];
  });
}

/** Each crossing's point is the one nearest the middle of the picture. */
function crossingsOf(view: View, projection: Projection): Crossing[] {
  const mine = normalOf(projection.plane);
  const { middle } = projection;
  return linkedTo(view)
    .filter(({ plane }) => !areParallel(plane, projection.plane))
    .map(({ other, plane }) => {
      const theirs = normalOf(plane);
      const direction = normalize(cross(mine, theirs));
      const towards = cross(direction, mine);
      const point = addScaled(middle, towards, -offsetFrom(plane, middle) / dot(towards, theirs));
      return { other, plane, direction, point };
    });
}

/** Crosshairs have no state of their own: their centre is wherever the planes meet. */
export function crosshairsOf(view: View): Crosshairs | undefined {
  const { projection } = view;
  if (!projection) return undefined;
  const crossings = crossingsOf(view, projection);
  const [first] = crossings;
  if (!first) return undefined;
  const second = crossings.find(({ direction }) => Math.abs(dot(direction, first.direction)) < 0.99);
  const along = second && -offsetFrom(second.plane, first.point) / dot(first.direction, normalOf(second.plane));
  const center = addScaled(first.point, first.direction, along ?? 0);
  const { width, height } = projection.size;
  const reach = (0.32 * Math.min(width, height)) / projection.camera.scale;
  const handles = crossings
    .filter(({ other }) => other.volumetric)
    .flatMap((crossing) => {
      const { point, direction } = crossing;
      const base = dot(subtract(center, point), direction);
      return [-reach, reach].map((away) => ({
        crossing,
        at: projection.toCanvas(addScaled(point, direction, base + away)),
      }));
    });
  return { projection, crossings, center, handles };
}

/** Turns the planes of the linked volumes about this view's normal. */
function turnOthers(view: View, projection: Projection, center: Vec3, degrees: number): void {
  const axis = normalOf(projection.plane);
  for (const { other, plane } of crossingsOf(view, projection).filter((crossing) => crossing.other.volumetric)) {
    const { right, down } = plane;
    other.follow({
      orientation: orientationOf(rotated(right, axis, degrees), rotated(down, axis, degrees)),
      point: center,
    });
  }
}

export const crosshairsCommands: Record<string, Command<View>> = {
  'center-others'(view, options) {
    const { width, height } = view.host.size();
    const point = view.canvasToWorld([numberOption(options, 'x', width / 2), numberOption(options, 'y', height / 2)]);
    if (point) for (const { other, scene } of linkedTo(view)) other.follow(placementOf(scene).moveTo(point));
  },
  'turn-others'(view, options) {
    const crosshairs = crosshairsOf(view);
    if (!crosshairs) return;
    const { projection, center } = crosshairs;
    const [a, b, c, d] = projection.camera.turn;
    // Clockwise on the screen, which in a mirrored picture is the other way about the normal.
    turnOthers(view, projection, center, numberOption(options, 'degrees') * Math.sign(a * d - b * c));
  },
};

export const crosshairsTool: Tool = {
  cursor: 'crosshair',
  press(view, at) {
    const crosshairs = crosshairsOf(view);
    const grabbed = crosshairs?.handles.some((handle) => Math.hypot(handle.at[0] - at[0], handle.at[1] - at[1]) < GRAB);
    if (!crosshairs || !grabbed) {
      view.run('center-others', { x: at[0], y: at[1] });
      return ({ to: [x, y] }) => view.run('center-others', { x, y });
    }
    const { center } = crosshairs;
    return ({ from, to }) => {
      const { projection } = view;
      if (!projection) return;
      const [before, after] = [from, to].map((point) => subtract(projection.toWorld(point), center));
      const radians = Math.atan2(dot(cross(before, after), normalOf(projection.plane)), dot(before, after));
      turnOthers(view, projection, center, (radians * 180) / Math.PI);
    };
  },
};
