import type { CanvasSize } from '../../geometry/camera.js';
import type { Vec2 } from '../../geometry/vector.js';
import type { Gesture, Tool, ToolTarget } from '../tools/tools.js';
import type { View } from '../view.js';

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
}

export const inputTargetOf = (view: View): InputTarget<View> => ({
  // The reader must be able to scroll away from a slice that cannot be shown.
  target: () => (view.plane || (view.error && view.sliceCount > 1) ? view : undefined),
  size: () => view.host.size(),
  primaryTool: () => view.tool,
  toolNamed: (name) => view.registries.tools.get(name),
  grab: (at, tool, event) => view.plane && view.layers.ask('input', (input) => input.grab?.(at, tool, event)),
  hover: (at) => view.run('probe', at && { x: at[0], y: at[1] }),
  setDragging(dragging) {
    view.painter.interacting = dragging;
  },
});
