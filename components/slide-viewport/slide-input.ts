import type { CommandOptions } from '../../core/engine/command-registry.js';
import type { SlideView } from '../../core/slides/slide-view.js';
import { DEFAULT_BINDINGS } from '../../core/viewport/input/bindings.js';
import { DEFAULT_HOTKEYS, hotkeyFor, type Hotkeys } from '../../core/viewport/input/hotkeys.js';
import { PointerInput, type Surface } from '../../core/viewport/input/pointer-input.js';
import type { View } from '../../core/viewport/view.js';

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

/** Gives a slide the pointer handling of the other viewports, to which it looks like a single image with the pan tool. */
export function listenToPointers(surface: Omit<Surface, 'bindings'>, current: () => SlideView | undefined): void {
  const standIn = {
    get plane() {
      return current();
    },
    tool: 'pan',
    sliceCount: 1,
    painter: { interacting: false },
    host: { size: () => current()?.host.size() ?? { width: 1, height: 1 } },
    askLayers: () => undefined,
    run: (command: string, options?: CommandOptions) => current()?.canRun(command) && current()!.run(command, options),
  } satisfies Partial<Record<keyof View, unknown>>;
  new PointerInput(standIn as unknown as View, { ...surface, bindings: () => DEFAULT_BINDINGS });
}
