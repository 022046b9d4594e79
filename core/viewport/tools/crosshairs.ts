import { numberOption, type Command } from '../../engine/commands.js';
import { areParallel, normalOf, offsetFrom, type Plane } from '../../geometry/plane.js';
import { rotated } from '../../geometry/rotate.js';
import { addScaled, cross, dot, normalize, subtract, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { shareCoordinates } from '../../series/frame-of-reference.js';
import { orientationOf } from '../../volume/mpr-positions.js';
import { showsOthers } from '../sync-group.js';
import type { View } from '../view.js';
import type { Tool } from './tools.js';

/** CSS pixels within which a press takes a handle. */
const GRAB = 14;

/** Where another view's plane crosses this one's. */
export interface Crossing {
  other: View;
  point: Vec3;
  direction: Vec3;
}

export interface Crosshairs {
  crossings: Crossing[];
  center: Vec3;
  /** Canvas points that turn the other planes when dragged. */
  handles: { crossing: Crossing; at: Vec2 }[];
}

/** The views of the same frame of reference that this one is linked to: by a sync group, or else by both showing others. */
function linkedTo(view: View): View[] {
  const { group, scene } = view;
  const frameOfReference = scene?.location?.frameOfReference;
  if (!group || frameOfReference === undefined) return [];
  const isLinked = (other: View): boolean => other !== view && (Boolean(group.name) || showsOthers(other));
  return [...group.members].filter((other) => {
    const there = isLinked(other) && other.plane && other.scene?.location;
    return there && shareCoordinates(there.frameOfReference, frameOfReference);
  });
}

const planeOf = (view: View): Plane => view.scene!.location!.plane;

function middleOf(view: View): Vec3 {
  const { width, height } = view.host.size();
  return view.canvasToWorld([width / 2, height / 2])!;
}

/** Each crossing's point is the one nearest the middle of the picture. */
export function crossingsOf(view: View): Crossing[] {
  const { plane } = view;
  if (!plane) return [];
  return linkedTo(view)
    .filter((other) => !areParallel(planeOf(other), plane))
    .map((other) => {
      const mine = normalOf(plane);
      const theirs = normalOf(planeOf(other));
      const direction = normalize(cross(mine, theirs));
      const towards = cross(direction, mine);
      const middle = middleOf(view);
      return {
        other,
        direction,
        point: addScaled(middle, towards, -offsetFrom(planeOf(other), middle) / dot(towards, theirs)),
      };
    });
}

/** Crosshairs have no state of their own: their centre is wherever the planes meet. */
export function crosshairsOf(view: View): Crosshairs | undefined {
  const crossings = crossingsOf(view);
  const [first] = crossings;
  if (!first) return undefined;
  const second = crossings.find(({ direction }) => Math.abs(dot(direction, first.direction)) < 0.99);
  const along =
    second && -offsetFrom(planeOf(second.other), first.point) / dot(first.direction, normalOf(planeOf(second.other)));
  const center = addScaled(first.point, first.direction, along ?? 0);
  const { width, height } = view.host.size();
  const reach = (0.32 * Math.min(width, height)) / view.camera!.scale;
  const handles = crossings
    .filter(({ other }) => other.volumetric)
    .flatMap((crossing) => {
      const { point, direction } = crossing;
      const base = dot(subtract(center, point), direction);
      return [-reach, reach].map((away) => ({
        crossing,
        at: view.worldToCanvas(addScaled(point, direction, base + away))!,
      }));
    });
  return { crossings, center, handles };
}

/** Turns the planes of the linked volumes about this view's normal. */
function turnOthers(view: View, center: Vec3, degrees: number): void {
  const axis = normalOf(view.plane!);
  for (const { other } of crossingsOf(view).filter((crossing) => crossing.other.volumetric)) {
    const { right, down } = planeOf(other);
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
    if (point) for (const other of linkedTo(view)) other.follow(other.scene!.moveTo(point));
  },
  'turn-others'(view, options) {
    const center = crosshairsOf(view)?.center;
    const [a, b, c, d] = view.camera?.turn ?? [];
    // Clockwise on the screen, which in a mirrored picture is the other way about the normal.
    if (center) turnOthers(view, center, numberOption(options, 'degrees') * Math.sign(a! * d! - b! * c!));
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
      if (!view.plane) return;
      const [before, after] = [from, to].map((point) => subtract(view.canvasToWorld(point)!, center));
      const radians = Math.atan2(dot(cross(before, after), normalOf(view.plane)), dot(before, after));
      turnOthers(view, center, (radians * 180) / Math.PI);
    };
  },
};
