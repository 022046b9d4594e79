import type { Vec2 } from '../../geometry/vector.js';
import type { View } from '../view.js';

/** One step of a drag, in CSS pixels. With several fingers, the points are their centre. */
export interface Move {
  start: Vec2;
  from: Vec2;
  to: Vec2;
  /** How much the fingers have spread in this step. Undefined for a single pointer. */
  spread?: number;
}

/** One press, from its start to its end. */
export interface Gesture {
  move(move: Move): void;
  /** `cancelled` says that it was not meant, as when a second finger makes it a pinch. */
  end?(cancelled: boolean): void;
}

export interface Tool {
  cursor: string;
  /** Called when the pointer goes down. Returns what to do as it moves. */
  press(view: View, at: Vec2): (move: Move) => void;
  /** `notches` is positive towards the reader, and fractional on a touchpad. Returns the part that it could not use. */
  wheel?(view: View, notches: number, at: Vec2): number | void;
}

const delta = ({ from, to }: Move): { x: number; y: number } => ({ x: to[0] - from[0], y: to[1] - from[1] });

const zoomAbout = (view: View, factor: number, [x, y]: Vec2): void => view.run('zoom', { factor, x, y });

const zoom: Tool = {
  cursor: 'zoom-in',
  press: (view) => (move) => {
    if (move.spread === undefined) return zoomAbout(view, Math.exp(-delta(move).y / 150), move.start);
    zoomAbout(view, move.spread, move.from);
    view.run('pan', delta(move));
  },
  wheel: (view, notches, at) => zoomAbout(view, 1.2 ** -notches, at),
};

/** Scrolls by the whole part of `slices` and returns the rest. */
function scrollBy(view: View, slices: number): number {
  const by = Math.trunc(slices);
  view.run('scroll', { by });
  return slices - by;
}

const scroll: Tool = {
  cursor: 'ns-resize',
  press(view) {
    // A drag down the whole viewport passes every slice, unless that would take a long way for each.
    const pixelsPerSlice = Math.min(16, view.host.size().height / view.sliceCount);
    let rest = 0;
    return (move) => (rest = scrollBy(view, rest + delta(move).y / pixelsPerSlice));
  },
  wheel: (view, notches, at) => (view.sliceCount > 1 ? scrollBy(view, notches) : zoom.wheel!(view, notches, at)),
};

const rotate: Tool = {
  cursor: 'alias',
  press(view) {
    const { width, height } = view.host.size();
    const angle = ([x, y]: Vec2): number => (Math.atan2(y - height / 2, x - width / 2) * 180) / Math.PI;
    return ({ from, to }) => {
      // Zoom 1 fits the turned image, which would make it pulse as it turns.
      const before = view.camera?.scale;
      view.run('rotate', { degrees: angle(to) - angle(from) });
      if (before) view.run('zoom', { factor: before / view.camera.scale });
    };
  },
  wheel: (view, notches) => view.run('rotate', { degrees: 5 * notches }),
};

/** The tools of volumes, and the crosshairs, are added when their code arrives. */
export const TOOLS: Record<string, Tool | undefined> = {
  window: {
    cursor: 'default',
    press: (view) => (move) => view.run('adjust-window', delta(move)),
    wheel: (view, notches) => view.run('adjust-window', { y: 10 * notches }),
  },
  pan: {
    cursor: 'move',
    press: (view) => (move) => view.run('pan', delta(move)),
    wheel: (view, notches) => view.run('pan', { y: -40 * notches }),
  },
  zoom,
  scroll,
  rotate,
  probe: {
    cursor: 'crosshair',
    press(view, [x, y]) {
      view.run('probe', { x, y });
      return ({ to }) => view.run('probe', { x: to[0], y: to[1] });
    },
  },
};

export const MEASURE_TOOLS = [
  'length',
  'angle',
  'axes',
  'ellipse',
  'rectangle',
  'point',
  'arrow',
  'calibrate',
] as const;

export const MASK_TOOLS = ['brush', 'eraser', 'threshold-brush', 'fill', 'grow'] as const;

/** Those that are not in `TOOLS` belong to a layer, which takes their presses. */
export const TOOL_NAMES = [
  ...Object.keys(TOOLS),
  'crosshairs',
  'orbit',
  'crop',
  'none',
  'freehand-roi',
  ...MEASURE_TOOLS,
  ...MASK_TOOLS,
];
