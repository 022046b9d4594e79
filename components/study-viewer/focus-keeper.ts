import type { ViewerBody } from './viewer-body.js';

/** If the focused element is hidden or removed, this moves focus to the active viewport, so that the keys go on working. */
export class FocusKeeper {
  private hadFocus = false;

  constructor(private readonly body: ViewerBody) {}

  /** Call it before anything is hidden or removed. */
  note(): void {
    this.hadFocus ||= Boolean(this.body.host.shadowRoot?.activeElement);
  }

  /** Call it after rendering. */
  restore(): void {
    const { hadFocus } = this;
    const root = this.body.host.shadowRoot;
    this.hadFocus = false;
    if (!hadFocus || !root || root.activeElement?.checkVisibility()) return;
    const { element, cell } = this.body.cells.active;
    const focus = (): void => {
      element?.focus({ preventScroll: true });
      if (!element?.matches(':focus-within')) root.getElementById(`in-${cell.id}`)?.focus({ preventScroll: true });
    };
    void Promise.resolve((element as { updateComplete?: unknown } | undefined)?.updateComplete).then(focus);
  }
}
