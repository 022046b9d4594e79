import type { Vec2 } from '../../geometry/vector.js';
import type { Move, Tool, ToolTarget } from './tools.js';

const delta = ({ from, to }: Move): { x: number; y: number } => ({ x: to[0] - from[0], y: to[1] - from[1] });

const zoomAbout = (view: ToolTarget, factor: number, [x, y]: Vec2): void => view.run('zoom', { factor, x, y });

const zoomByWheel = (view: ToolTarget, notches: number, at: Vec2): void => zoomAbout(view, 1.2 ** -notches, at);

const zoom: Tool<ToolTarget> = {
  cursor: 'zoom-in',
  press: (view) => (move) => {
    if (move.spread === undefined) return zoomAbout(view, Math.exp(-delta(move).y / 150), move.start);
    zoomAbout(view, move.spread, move.from);
    view.run('pan', delta(move));
  },
  wheel: zoomByWheel,
};

/** Scrolls by the whole part of `slices` and returns the rest. */
function scrollBy(view: ToolTarget, slices: number): number {
  const by = Math.trunc(slices);
  view.run('scroll', { by });
  return slices - by;
}

const scroll: Tool<ToolTarget> = {
  cursor: 'ns-resize',
  press(view) {
    // A drag down the whole viewport passes every slice, unless that would take a long way for each.
    const pixelsPerSlice = Math.min(16, view.host.size().height / view.sliceCount);
    let rest = 0;
    return (move) => (rest = scrollBy(view, rest + delta(move).y / pixelsPerSlice));
  },
  wheel: (view, notches, at) => (view.sliceCount > 1 ? scrollBy(view, notches) : zoomByWheel(view, notches, at)),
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

const pan: Tool<ToolTarget> = {
  cursor: 'move',
  press: (view) => (move) => view.run('pan', delta(move)),
  wheel: (view, notches) => view.run('pan', { y: -40 * notches }),
};

/** Those that the default bindings name. */
export const NAVIGATION_TOOLS: Record<string, Tool<ToolTarget>> = { pan, zoom, scroll };

/** The tools that every viewport has. */
export const BASIC_TOOLS: Record<string, Tool> = {
  window: {
    cursor: 'default',
    press: (view) => (move) => view.run('adjust-window', delta(move)),
    wheel: (view, notches) => view.run('adjust-window', { y: 10 * notches }),
  },
  ...NAVIGATION_TOOLS,
  rotate,
  none: {},
  probe: {
    cursor: 'crosshair',
    press(view, [x, y]) {
      view.run('probe', { x, y });
      return ({ to }) => view.run('probe', { x: to[0], y: to[1] });
    },
  },
};
