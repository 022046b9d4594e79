import type { SlideView } from '../../core/slides/slide-view.js';
import type { ViewportFrame } from '../../core/viewport/frame/frame.js';
import { DEFAULT_BINDINGS } from '../../core/viewport/input/bindings.js';
import { DEFAULT_HOTKEYS, hotkeyFor, type Hotkeys } from '../../core/viewport/input/hotkeys.js';
import { PointerInput } from '../../core/viewport/input/pointer-input.js';
import { NAVIGATION_TOOLS } from '../../core/viewport/tools/basic-tools.js';
import type { Tool, ToolTarget } from '../../core/viewport/tools/tools.js';

/** CSS pixels. */
const STEP = 80;

/** A slide has no slices to scroll, so the arrows look round it, as on a map. */
const HOTKEYS: Hotkeys = {
  ...DEFAULT_HOTKEYS,
  arrowleft: { command: 'pan', options: { x: STEP } },
  arrowright: { command: 'pan', options: { x: -STEP } },
  arrowup: { command: 'pan', options: { y: STEP } },
  arrowdown: { command: 'pan', options: { y: -STEP } },
};

/** Runs the command that a key is bound to. Returns false for a key that is left to the browser. */
export function handleSlideKey(view: SlideView, event: KeyboardEvent): boolean {
  const hotkey = hotkeyFor(HOTKEYS, event);
  if (!hotkey || !view.canRun(hotkey.command)) return false;
  view.run(hotkey.command, hotkey.options);
  return true;
}

/** To pointer input a slide is a single image with the pan tool. */
export function listenToPointers(frame: ViewportFrame, current: () => SlideView | undefined): void {
  const targetOf = (view: SlideView): ToolTarget => ({
    sliceCount: 1,
    host: view.host,
    run(command, options) {
      if (view.canRun(command)) view.run(command, options);
    },
  });
  const target = (): ToolTarget | undefined => {
    const view = current();
    return view && targetOf(view);
  };
  const toolNamed = (name: string): Tool<ToolTarget> | undefined => NAVIGATION_TOOLS[name];
  new PointerInput(
    frame,
    { target, size: () => frame.surface.size, primaryTool: () => 'pan', toolNamed },
    () => DEFAULT_BINDINGS,
  );
}
