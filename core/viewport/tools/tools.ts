import type { CommandOptions } from '../../engine/commands.js';
import type { CanvasSize } from '../../geometry/camera.js';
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
  move(move: Move, event?: PointerEvent): void;
  /** `cancelled` says that it was not meant, as when a second finger makes it a pinch. */
  end?(cancelled: boolean, event?: PointerEvent): void;
}

/** All that the tools which only run commands need of a view. A slide has this too. */
export interface ToolTarget {
  readonly sliceCount: number;
  readonly host: { size(): CanvasSize };
  run(command: string, options?: CommandOptions): void;
}

export interface Tool<Target = View> {
  cursor?: string;
  /** The name of a layer that is attached once the tool is bound: to draw for it, or to take its presses. */
  layer?: string;
  /** Called when the pointer goes down. Returns what to do as it moves. */
  press?: (view: Target, at: Vec2) => (move: Move) => void;
  /** `notches` is positive towards the reader, and fractional on a touchpad. Returns the part that it could not use. */
  wheel?: (view: Target, notches: number, at: Vec2) => number | void;
}

export const BASIC_TOOL_NAMES = ['window', 'pan', 'zoom', 'scroll', 'rotate', 'none', 'probe'];

export const MEASURE_TOOLS = [
  'length',
  'angle',
  'axes',
  'ellipse',
  'rectangle',
  'point',
  'arrow',
  'text',
  'cobb',
  'box',
  'calibrate',
] as const;

export const MASK_TOOLS = ['brush', 'eraser', 'threshold-brush', 'fill', 'grow'] as const;
