import type { Vec2 } from '../../geometry/vector.js';
import type { ViewportFrame } from '../frame/frame.js';
import type { Gesture, Tool, ToolTarget } from '../tools/tools.js';
import { boundTool, buttonInput, touchInput, type Bindings, type Modifiers } from './bindings.js';
import { POINTER_EVENTS } from './early-input.js';
import type { InputTarget } from './input-target.js';

/** CSS pixels that a pointer must travel before a press is a drag, so that a click only engages the viewport. */
const DRAG_THRESHOLD = 3;

/** Wheel pixels from which an event is one click of a mouse wheel. Touchpads send many smaller ones. */
const NOTCH = 40;

interface Drag {
  gesture?: Gesture;
  pen: boolean;
  start: Vec2;
  last: Vec2;
  radius: number;
  moved: boolean;
  /** It is a click if it does not move. */
  plain: boolean;
}

/** Turns mouse, pen, touch and wheel events into calls to the bound tools. */
export class PointerInput<Target extends ToolTarget> {
  private readonly pointers = new Map<number, Vec2>();
  private drag?: Drag;
  private wheelRest = 0;

  private readonly element: HTMLElement;

  /** Until the reader has clicked, tapped or tabbed into the frame, the wheel and one finger scroll the page. */
  constructor(
    private readonly frame: ViewportFrame,
    private readonly input: InputTarget<Target>,
    private readonly bindings: () => Bindings,
  ) {
    const element = frame.stage;
    this.element = element;
    for (const type of POINTER_EVENTS) element.addEventListener(type, (event) => this.handle(event));
    element.addEventListener('pointerleave', ({ pointerType }) => {
      if (pointerType !== 'touch') input.hover?.(undefined);
    });
    element.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    element.addEventListener('contextmenu', (event) => {
      if (this.toolFor('secondary', event)) event.preventDefault();
    });
    // Keeps the browser from taking a pinch, or a pen's stroke, for a scroll of the page.
    const claimPinch = (event: TouchEvent): void => {
      const fingers = event.targetTouches.length;
      const claimed = this.drag?.pen || (fingers > 1 && this.toolFor(touchInput(fingers), event));
      if (claimed && event.cancelable) event.preventDefault();
    };
    element.addEventListener('touchstart', claimPinch, { passive: false });
    element.addEventListener('touchmove', claimPinch, { passive: false });
  }

  /** Also for the events that came before this code did. */
  handle(event: PointerEvent): void {
    if (event.type === 'pointerdown') this.onDown(event);
    else if (event.type === 'pointermove') this.onMove(event);
    else this.onEnd(event);
  }

  private toolNameFor(button: string, held: Modifiers): string | undefined {
    return this.input.target() && boundTool(this.bindings(), button, held, this.input.primaryTool());
  }

  /** Undefined too for a tool that leaves its presses to a layer. */
  private toolFor(button: string, held: Modifiers): Tool<Target> | undefined {
    const tool = this.input.toolNamed(this.toolNameFor(button, held) ?? '');
    return tool?.press && tool;
  }

  private startGesture(button: string, at: Vec2, event: PointerEvent): Gesture | undefined {
    const target = this.input.target();
    const name = this.toolNameFor(button, event);
    if (!target || !name) return undefined;
    const grabbed = this.pointers.size === 1 ? this.input.grab?.(at, name, event) : undefined;
    if (grabbed) return grabbed;
    const move = this.input.toolNamed(name)?.press?.(target, at);
    return move && { move };
  }

  /** In the element's own CSS pixels, even where an ancestor is scaled. */
  private pointOf({ clientX, clientY }: MouseEvent): Vec2 {
    const box = this.element.getBoundingClientRect();
    const { width, height } = this.input.size();
    return [((clientX - box.left) * width) / box.width, ((clientY - box.top) * height) / box.height];
  }

  /** The pointers' centre, and their mean distance from it. */
  private gather(): { center: Vec2; radius: number } {
    const points = [...this.pointers.values()];
    const mean = (of: (point: Vec2) => number): number => points.reduce((sum, p) => sum + of(p), 0) / points.length;
    const center: Vec2 = [mean(([x]) => x), mean(([, y]) => y)];
    return { center, radius: mean(([x, y]) => Math.hypot(x - center[0], y - center[1])) };
  }

  private onDown(event: PointerEvent): void {
    const touch = event.pointerType === 'touch';
    // The hand that holds a pen rests on the screen.
    if (touch && this.drag?.pen) return;
    this.drag?.gesture?.end?.(!event.isPrimary);
    // Also forgets pointers whose end was missed, as when the element moved in the page.
    if (event.isPrimary) this.pointers.clear();
    this.pointers.set(event.pointerId, this.pointOf(event));
    const forPage = touch && this.pointers.size === 1 && !this.frame.focused;
    const button = touch ? touchInput(this.pointers.size) : buttonInput(event.button);
    if (!forPage) this.frame.engage();
    const { center, radius } = this.gather();
    const gesture = forPage ? undefined : this.startGesture(button, center, event);
    if (gesture) {
      event.preventDefault();
      // An event made by a script has no pointer to capture, and one from the past may have none any more.
      if (event.isTrusted && event.eventPhase !== Event.NONE) this.element.setPointerCapture(event.pointerId);
    }
    const pen = event.pointerType === 'pen';
    const plain = this.pointers.size === 1 && event.button === 0;
    this.drag = { gesture, pen, plain, start: center, last: center, radius, moved: false };
  }

  private onMove(event: PointerEvent): void {
    const point = this.pointOf(event);
    this.element.toggleAttribute('data-pen', event.pointerType === 'pen');
    if (event.pointerType === 'mouse' && event.isTrusted && event.buttons === 0) this.onEnd(event);
    const { drag } = this;
    if (!drag || !this.pointers.has(event.pointerId)) {
      if (event.pointerType !== 'touch') this.input.hover?.(point);
      return;
    }
    this.pointers.set(event.pointerId, point);
    const { center, radius } = this.gather();
    const several = this.pointers.size > 1;
    drag.moved ||= several || Math.hypot(center[0] - drag.start[0], center[1] - drag.start[1]) >= DRAG_THRESHOLD;
    if (!drag.moved) return;
    this.input.setDragging?.(true);
    if (event.pointerType !== 'touch') this.input.hover?.(point);
    const spread = several ? (radius && drag.radius ? radius / drag.radius : 1) : undefined;
    drag.gesture?.move({ start: drag.start, from: drag.last, to: center, spread }, event);
    Object.assign(drag, { last: center, radius });
  }

  private onEnd(event: PointerEvent): void {
    if (!this.pointers.delete(event.pointerId)) return;
    const { drag } = this;
    const stayed = event.type === 'pointerup' && drag && !drag.moved;
    if (stayed) this.frame.engage();
    drag?.gesture?.end?.(false, event);
    // The finger that stays down after a pinch must not start changing the window.
    this.drag = undefined;
    this.input.setDragging?.(false);
    if (stayed && drag.plain) this.input.click?.(drag.start);
  }

  private onWheel(event: WheelEvent): void {
    const target = this.input.target();
    const tool = this.toolFor('wheel', event);
    // With Ctrl held, which is also how a touchpad reports a pinch, the page would not have scrolled.
    if (!target || !tool?.wheel || !(this.frame.focused || event.ctrlKey)) return;
    event.preventDefault();
    const pixels = (event.deltaY || (event.shiftKey ? event.deltaX : 0)) * (event.deltaMode ? NOTCH : 1);
    const clicks = Math.sign(pixels) * Math.max(1, Math.round(Math.abs(pixels) / 120));
    const notches = Math.abs(pixels) < NOTCH ? pixels / (event.ctrlKey ? NOTCH / 2 : NOTCH) : clicks;
    const rest = this.wheelRest * notches > 0 ? this.wheelRest : 0;
    this.wheelRest = tool.wheel(target, notches + rest, this.pointOf(event)) ?? 0;
  }
}
