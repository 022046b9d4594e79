import type { Attachment } from '../../base/attachments.js';
import { t } from '../../base/text/translate.js';
import { clamp, type Vec2 } from '../../geometry/vector.js';
import { element, type Child } from '../dom/elements.js';
import { css } from '../dom/styles.js';
import type { View } from '../view.js';
import { ARROWS, FINE_STEP, STEP } from './cursor-keys.js';

const cursorStyles = css`
  .key-cursor {
    position: absolute;
    z-index: 2;
    width: 18px;
    height: 18px;
    margin: -9px;
    border-radius: 50%;
    background: radial-gradient(#5dfc8d 1.5px, #000a 2px 2.5px, #0000 3px);
    box-shadow:
      0 0 0 1.5px #5dfc8d,
      0 0 0 3px #000a;
    forced-color-adjust: none;
    pointer-events: none;
  }

  .key-hint {
    position: absolute;
    z-index: 3;
    inset: auto 6px 6px;
    width: fit-content;
    margin: auto;
    padding: 4px 10px;
    border-radius: 8px;
    background: var(--_surface);
    color: var(--_text);
    font-size: 12px;
    text-align: center;
    pointer-events: none;
  }
`;

/** Stands in for a pointer, for picking and for the tools that have no cursor of their own. */
export class KeyCursor {
  /** In CSS pixels. Undefined while it does not show. */
  at?: Vec2;

  /** What a tool has to say. It shows with or without the cursor. */
  private hint = '';

  constructor(private readonly view: View) {
    view.layers.add({ overlay: { styles: [cursorStyles], render: () => this.render() } });
    view.events.on('scene-change', () => this.hide());
    view.events.on('settings-change', (names) => {
      if (names.includes('tool') || names.includes('mode')) this.hide();
    });
  }

  /** Enter shows it, the arrow keys move it, and Escape hides it. Returns whether it took the key. */
  key({ key, shiftKey, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    const { view, at } = this;
    if (ctrlKey || altKey || metaKey || !view.plane || view.is3d) return false;
    const { width, height } = view.host.size();
    const arrow = ARROWS[key];
    const step = shiftKey ? FINE_STEP : STEP;
    if (key === 'Enter') this.at ??= [width / 2, height / 2];
    else if (at && arrow)
      this.at = [clamp(at[0] + step * arrow[0], 0, width), clamp(at[1] + step * arrow[1], 0, height)];
    else if (at && key === 'Escape') this.hide();
    else return false;
    view.requestUpdate();
    return true;
  }

  hide(): void {
    if (this.at || this.hint) this.view.requestUpdate();
    this.at = undefined;
    this.hint = '';
  }

  say(hint: string): void {
    this.hint = hint;
    this.view.requestUpdate();
  }

  /** What the user should read or hear now. */
  get message(): string {
    const help = t('Arrow keys move the cursor, finely with Shift. Enter clicks, and Escape leaves.');
    return this.hint || (this.at ? help : '');
  }

  private render(): Child {
    const { at, message } = this;
    return [
      at && element('div', { class: 'key-cursor', part: 'cursor', style: `left:${at[0]}px;top:${at[1]}px` }),
      message && element('div', { class: 'key-hint', part: 'hint', 'aria-hidden': 'true' }, message),
    ];
  }
}

const KEY_CURSOR: Attachment<View, KeyCursor> = { name: 'key cursor', create: (view) => new KeyCursor(view) };

export const keyCursorOf = (view: View): KeyCursor => view.attachments.get(KEY_CURSOR);
