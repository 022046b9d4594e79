import {
  DEFAULT_HOTKEYS,
  hotkeyFor,
  invalidHotkey,
  overlaid,
  type Hotkeys,
} from '../../core/viewport/input/hotkeys.js';
import { emit } from '../shared/events.js';
import { warn } from '../shared/warnings.js';
import type { ViewerBody } from './viewer-body.js';

/** Buttons, menus and lists need these themselves. */
const CONTROL_KEYS = /^( |Enter|Escape|Tab|Arrow.*|Home|End)$/;

/** A viewer's hotkeys. A viewport runs those that are pressed in it. This runs those pressed anywhere else in the viewer. */
export class ViewerKeys {
  hotkeys: Hotkeys = DEFAULT_HOTKEYS;

  private given?: string;

  constructor(private readonly body: ViewerBody) {
    const { host } = body;
    host.addEventListener('keydown', (event) => {
      const [origin] = event.composedPath() as HTMLElement[];
      const typing =
        origin.isContentEditable || origin.matches('textarea, select, input:not([type=range], [type=checkbox])');
      const plainPage = /^Page/.test(event.key) && !event.shiftKey;
      if (event.defaultPrevented || typing || plainPage || CONTROL_KEYS.test(event.key)) return;
      const hotkey = hotkeyFor(this.hotkeys, event);
      if (!hotkey || !body.canRun(hotkey.command)) return;
      event.preventDefault();
      emit(host, 'command', hotkey);
    });
  }

  get builtInHotkeys(): Hotkeys {
    return { ...DEFAULT_HOTKEYS, ...this.body.builtIns.customizations.hotkeys };
  }

  /** The built-in hotkeys, with those of the extensions over them. */
  get defaultHotkeys(): Hotkeys {
    return { ...DEFAULT_HOTKEYS, ...this.body.extensions.customizations.hotkeys };
  }

  /** `hotkeys` stays the same object unless something has changed. */
  update(): void {
    const { host } = this.body;
    const { defaultHotkeys } = this;
    const given = JSON.stringify([defaultHotkeys, host.hotkeys]);
    if (given === this.given) return;
    this.given = given;
    this.hotkeys = overlaid(defaultHotkeys, host.hotkeys ?? {}, (key) => warn(host, invalidHotkey(key)));
  }
}
