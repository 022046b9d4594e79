// The user's input to a stack or a volume: mouse, pen, touch and the keyboard cursor. The first picture needs none of it,
// so it is fetched afterwards.

import type { Vec2 } from '../../geometry/vector.js';
import type { Feature } from '../features.js';
import type { ViewportFrame } from '../frame/frame.js';
import { pickAt } from '../pick.js';
import { BASIC_TOOLS } from '../tools/basic-tools.js';
import type { View } from '../view.js';
import type { Bindings } from './bindings.js';
import type { InputTarget } from './input-target.js';
import { keyCursorOf } from './key-cursor.js';
import { PointerInput } from './pointer-input.js';
import { ToolCheck } from './tool-check.js';

export const feature: Feature = { tools: BASIC_TOOLS };

/** What input needs of its viewport. */
export interface InputOwner {
  readonly view: View;
  /** Those in force, and those that the page has given. */
  readonly bindings: Bindings;
  readonly givenBindings: Bindings;
}

async function sendPick(view: View, at: Vec2): Promise<void> {
  const picked = pickAt(view, at);
  const { scene, volumetric, settings } = view;
  if (!picked) return;
  // A reduced volume may have to fetch the acquired slice first.
  if (picked.value === null && volumetric && (settings.current.mode ?? 'mpr') === 'mpr')
    picked.value = (await scene?.probeWorld(picked.world).catch(() => null))?.value ?? null;
  if (scene === view.scene) view.events.emit('pick', picked);
}

const inputTargetOf = (view: View): InputTarget<View> => ({
  // The user must be able to scroll away from a slice that cannot be shown.
  target: () => (view.plane || (view.error && view.sliceCount > 1) ? view : undefined),
  size: () => view.host.size(),
  primaryTool: () => view.tool,
  toolNamed: (name) => view.tools.get(name),
  grab: (at, tool, event) => view.plane && view.layers.ask('input', (input) => input.grab?.(at, tool, event)),
  hover: (at) => view.run('probe', at && { x: at[0], y: at[1] }),
  click: (at) => void sendPick(view, at),
  setDragging(dragging) {
    view.painter.interacting = dragging;
  },
});

export class ViewInput {
  private readonly view: View;

  constructor(owner: InputOwner, frame: ViewportFrame, early: PointerEvent[]) {
    const { view } = owner;
    this.view = view;
    view.layers.add({ status: new ToolCheck(view, () => owner.givenBindings) });
    frame.stage.addEventListener('pointerdown', () => keyCursorOf(view).hide());
    frame.stage.addEventListener('blur', () => keyCursorOf(view).hide());
    const pointers = new PointerInput(frame, inputTargetOf(view), () => owner.bindings);
    for (const event of early) pointers.handle(event);
  }

  /** Returns whether a layer or the keyboard cursor took the key. */
  key(event: KeyboardEvent): boolean {
    const { view } = this;
    const cursor = keyCursorOf(view);
    const isEnter = event.key === 'Enter' && !event.repeat;
    const at = isEnter && (view.layers.ask('input', (input) => input.keyCursor) ?? cursor.at ?? view.pinnedProbe);
    const handlers = view.layers.parts('input');
    const owners = handlers.filter((input) => input.owns?.(view.tool));
    const taken = [...new Set([...owners, ...handlers])].some((input) => input.key?.(event));
    if (at) void sendPick(view, at);
    return taken || Boolean(at) || cursor.key(event);
  }
}
