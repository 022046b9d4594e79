import { numberOption, type Command } from '../../engine/commands.js';
import { applyToDirection, invert } from '../../geometry/affine.js';
import { normalOf } from '../../geometry/plane.js';
import { rotated } from '../../geometry/rotate.js';
import { addScaled, clamp, cross, scale } from '../../geometry/vector.js';
import { orientationOf } from '../../volume/mpr-positions.js';
import type { Crop } from '../../volume/volume-settings.js';
import type { Feature } from '../features.js';
import type { Settings } from '../settings.js';
import type { View } from '../view.js';
import type { Tool } from './tools.js';

/** Degrees for a CSS pixel of dragging, and for a key. */
const ORBIT_PER_PIXEL = 0.5;
const ORBIT_PER_KEY = 10;

/** The least share of the volume that cropping leaves. */
const THINNEST = 0.02;

/** The view after the volume's near side has been turned by some degrees to the right of the screen, and down it. */
export function orbited(view: View, x: number, y: number): Settings {
  const { plane, camera } = view;
  const degrees = Math.hypot(x, y);
  if (!plane || !camera || degrees === 0) return {};
  const [across, along] = applyToDirection(invert(camera.turn), [x / degrees, y / degrees]);
  const axis = cross(normalOf(plane), addScaled(scale(plane.right, across), plane.down, along));
  return {
    orientation: orientationOf(rotated(plane.right, axis, degrees), rotated(plane.down, axis, degrees)),
    point: undefined,
  };
}

/** Moves the side of the crop box that faces the reader, inwards for a positive share of the volume. */
function cropped(view: View, by: number): Settings {
  if (!view.plane) return {};
  const normal = normalOf(view.plane);
  const axis = normal.map(Math.abs).indexOf(Math.max(...normal.map(Math.abs)));
  const crop: Crop = [...(view.settings.current.crop ?? [0, 1, 0, 1, 0, 1])];
  const low = crop[2 * axis];
  const high = crop[2 * axis + 1];
  if (normal[axis] > 0) crop[2 * axis] = clamp(low + by, 0, high - THINNEST);
  else crop[2 * axis + 1] = Math.max(Math.min(high - by, 1), Math.min(low + THINNEST, 1));
  return { crop };
}

const commands: Record<string, Command<View>> = {
  'volume/step-time'(view, options) {
    const { timePoint = 0, timePointCount = 1 } = view.scene ?? {};
    view.change('reader', {
      timePoint: clamp(timePoint + Math.round(numberOption(options, 'by', 1)), 0, timePointCount - 1),
    });
  },
  'volume/orbit'(view, options) {
    const changes = orbited(view, numberOption(options, 'x', 0), numberOption(options, 'y', 0));
    // A plane turns about the middle of the picture.
    const point = view.is3d ? undefined : (view.settings.current.point ?? view.projection?.middle);
    view.change('reader', { ...changes, point });
  },
  /** About the upright axis, as on a turntable. */
  '3d/rotate': (view, options) => view.run('orbit', { x: numberOption(options, 'degrees', 90) }),
  '3d/crop': (view, options) => view.change('reader', cropped(view, numberOption(options, 'by'))),
  /** There are no slices, so the arrow keys orbit, and the page keys crop. */
  '3d/scroll'(view, options) {
    const by = numberOption(options, 'by', 1);
    if (Math.abs(by) > 1) view.run('crop', { by: clamp(by / 200, -1, 0.05) });
    else view.run('orbit', { [options.sideways ? 'x' : 'y']: ORBIT_PER_KEY * by });
  },
};

const orbit: Tool = {
  cursor: 'grab',
  press:
    (view) =>
    ({ from, to }) => {
      if (view.canRun('orbit'))
        view.run('orbit', { x: ORBIT_PER_PIXEL * (to[0] - from[0]), y: ORBIT_PER_PIXEL * (to[1] - from[1]) });
    },
};

const crop: Tool = {
  cursor: 'row-resize',
  press:
    (view) =>
    ({ from, to }) => {
      if (view.is3d) view.run('crop', { by: (to[1] - from[1]) / view.host.size().height });
    },
};

export const volumeFeature: Feature = { commands, tools: { orbit, crop } };
