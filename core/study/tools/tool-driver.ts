// Tools and painters as extensions write them. A `ToolDriver` turns a viewport's pointer and keys into the calls of a
// `ToolDefinition`. The magnifier, window/level from a region and livewire are such definitions too.

import { membershipOf } from '../../editing/scope-membership.js';
import type { Vec2 } from '../../geometry/vector.js';
import type { Modifiers } from '../../viewport/input/bindings.js';
import { keyCursorOf } from '../../viewport/input/key-cursor.js';
import type { InputHandler } from '../../viewport/layer.js';
import type { Gesture } from '../../viewport/tools/tools.js';
import type { View } from '../../viewport/view.js';
import { extensionProblem } from '../extension-registry.js';
import type { ToolDefinition, ToolEvent } from '../extension.js';
import { painterViewOf } from './painter-view.js';
import { recorderFor } from './undo-steps.js';

type Definition = ToolDefinition<unknown>;
type Handler = 'start' | 'move' | 'end' | 'cancel';

/** One gesture, which may be of several presses. */
interface Session {
  tool: Definition;
  /** The viewport's tool, its series and its plane as they were at the start. */
  chosenTool: string;
  series: string | undefined;
  scene: View['scene'];
  plane: string;
  record: ToolEvent<unknown>['record'];
  last?: ToolEvent<unknown>;
  pressed: boolean;
  /** The tool has asked to go on after this press, and has ever done so. */
  open: boolean;
  takesClicks: boolean;
}

const planeOf = (view: View): string => JSON.stringify([view.plane, view.scene?.shownSlice, view.scene?.timePoint]);

export class ToolDriver implements InputHandler {
  private session?: Session;
  private hovered?: Vec2;

  constructor(
    private readonly view: View,
    private readonly toolNamed: (name: string) => Definition | undefined,
  ) {
    view.events.on('update', () => this.follow());
    view.events.on('scene-change', () => this.watch());
    view.events.on('connection-change', () => this.watch());
  }

  owns(tool: string): boolean {
    return Boolean(this.toolNamed(tool));
  }

  grab(at: Vec2, name: string, event: PointerEvent): Gesture | undefined {
    const session = this.press(name, at, event);
    if (!session) return undefined;
    let last = at;
    return {
      move: ({ to }, held) => {
        last = to;
        this.call(session, 'move', to, held);
      },
      end: (cancelled, held) => {
        if (cancelled || held?.type === 'pointercancel') this.stop(session, 'cancel');
        else this.release(session, last, held);
      },
    };
  }

  key(event: KeyboardEvent): boolean {
    const { view, session } = this;
    const cursor = keyCursorOf(view);
    const { at } = cursor;
    if (session && event.key === 'Escape') {
      this.stop(session, 'cancel');
      return true;
    }
    // There is no undo in the middle of a gesture.
    if (session && (event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key)) return true;
    if (!this.owns(view.tool)) return false;
    if (at && event.key === 'Enter') {
      if (!event.repeat) this.enter(at, event);
      return true;
    }
    if (!cursor.key(event)) return false;
    if (session && cursor.at) this.call(session, 'move', cursor.at, event);
    return true;
  }

  /** One Enter presses and the next lets go, except for a tool that only takes clicks. */
  private enter(at: Vec2, held: Modifiers): void {
    if (this.session?.pressed) return this.release(this.session, at, held);
    const session = this.press(this.view.tool, at, held);
    if (session && (session.takesClicks || !session.tool.move)) this.release(session, at, held);
  }

  private press(name: string, at: Vec2, held: Modifiers): Session | undefined {
    const { view } = this;
    const tool = this.toolNamed(name);
    if (!tool || !view.plane || view.is3d) return undefined;
    this.watch();
    if (this.session && (this.session.tool !== tool || this.session.pressed)) this.stop(this.session, 'end');
    if (!this.session) keyCursorOf(view).say('');
    const place = { chosenTool: view.tool, scene: view.scene, series: view.load?.seriesUid, plane: planeOf(view) };
    const session = this.session ?? { tool, ...place, record: recorderFor(view, tool.name), takesClicks: false };
    this.session = Object.assign(session, { pressed: true, open: false });
    const started = this.session;
    this.call(started, 'start', at, held);
    return started;
  }

  private release(session: Session, at: Vec2, held?: Modifiers): void {
    this.call(session, 'end', at, held, () => (session.pressed = false));
    this.hovered = this.view.pointer;
    if (session === this.session && !session.open) this.session = undefined;
  }

  /** Ends a gesture from outside, at its last point. */
  private stop(session: Session, handler: 'end' | 'cancel'): void {
    if (session !== this.session) return;
    this.session = undefined;
    keyCursorOf(this.view).say('');
    if (session.last) this.invoke(session, handler, { ...session.last, interrupted: handler === 'end' });
  }

  /** What has been drawn so far is kept when the slice or the tool changes, but must not land on another series. */
  private watch(): void {
    const { view, session } = this;
    if (!session) return;
    if (view.scene !== session.scene || view.load?.seriesUid !== session.series || !view.connected)
      this.stop(session, 'cancel');
    else if (view.tool !== session.chosenTool || planeOf(view) !== session.plane) this.stop(session, 'end');
  }

  /** An open gesture follows the pointer between presses. */
  private follow(): void {
    this.watch();
    const { session, view } = this;
    if (!session || session.pressed || !view.pointer || view.pointer === this.hovered) return;
    this.hovered = view.pointer;
    this.call(session, 'move', view.pointer);
  }

  private call(session: Session, handler: Handler, at: Vec2, held: Modifiers = {}, before?: () => void): void {
    const { view } = this;
    this.watch();
    const picture = session === this.session && painterViewOf(view);
    if (!picture) return;
    const { shiftKey = false, ctrlKey = false, altKey = false, metaKey = false } = held;
    session.last = {
      viewport: picture.viewport,
      world: picture.canvasToWorld(at),
      canvas: [...at],
      view: picture,
      ...{ shiftKey, ctrlKey, altKey, metaKey, interrupted: false },
      record: session.record,
      keepOpen: () => void Object.assign(session, { open: true, takesClicks: true }),
      say: (hint) => keyCursorOf(view).say(String(hint)),
    };
    before?.();
    this.invoke(session, handler, session.last);
    // A tool may itself scroll, which must not end it.
    session.plane = planeOf(view);
  }

  private invoke(session: Session, handler: Handler, event: ToolEvent<unknown>): void {
    const { view } = this;
    const { tool } = session;
    const fail = (thrown: unknown): void => {
      view.warn(extensionProblem('tool', tool.name, thrown));
      if (handler === 'start' || handler === 'move') this.stop(session, 'cancel');
      else if (session === this.session) this.session = undefined;
    };
    const repaint = (): void => {
      for (const each of new Set([view, ...(membershipOf(view).joined?.shownViews ?? [])]))
        if (!each.is3d || handler !== 'move') each.layers.changed();
    };
    try {
      const result = tool[handler]?.(event);
      if (result instanceof Promise) void result.catch(fail).then(repaint);
    } catch (thrown) {
      fail(thrown);
    }
    repaint();
  }
}
