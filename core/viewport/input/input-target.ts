import type { CanvasSize } from '../../geometry/camera.js';
import type { Vec2 } from '../../geometry/vector.js';
import type { Gesture, Tool, ToolTarget } from '../tools/tools.js';

/** What pointer input acts on: a view, or a slide. */
export interface InputTarget<Target extends ToolTarget> {
  /** What the tools are given. Undefined while there is nothing for them to work on. */
  target(): Target | undefined;
  size(): CanvasSize;
  /** The name of the tool of the primary button. */
  primaryTool(): string;
  toolNamed(name: string): Tool<Target> | undefined;
  /** Offers a press to the layers, ahead of its tool. */
  grab?(at: Vec2, tool: string, event: PointerEvent): Gesture | undefined;
  /** Where a mouse or a pen is, or that it has left. */
  hover?(at: Vec2 | undefined): void;
  setDragging?(dragging: boolean): void;
  /** A press of the primary button or of one finger has ended where it began. */
  click?(at: Vec2): void;
}
