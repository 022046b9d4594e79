import { property } from 'lit/decorators.js';
import { LazyElement } from '../shared/lazy/lazy-element.js';
import type { ToolbarBody } from './toolbar-body.js';

/**
 * One set of buttons for several viewports. It acts on the one that last had focus, and gives them all its tool.
 *
 * @tagname viewport-toolbar
 *
 * @slot - Buttons of your own. One with `data-command`, and JSON in `data-options`, runs that command.
 *
 * @fires dicom-command - A button asked for a command, and there is no viewport to send it from: `{ command, options }`.
 * @fires dicom-warning - A button of yours or of an extension is faulty: `{ code, message, source }`.
 *
 * @csspart actions - The row of buttons.
 */
export class ViewportToolbar extends LazyElement<ToolbarBody> {
  /** The ids of viewports in the same root, or of a `<study-viewer>`. The default is the one that it is in. */
  @property() for?: string;

  /** The ids of buttons to leave out, such as `probe save-png`. */
  @property() omit?: string;

  /** Resolves once its buttons are there. */
  async settled(): Promise<void> {
    await this.withBody();
    if (this.isConnected) await this.updateComplete;
  }

  /** @internal */
  protected async createBody(): Promise<ToolbarBody> {
    return new (await import('./toolbar-body.js')).ToolbarBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'viewport-toolbar': ViewportToolbar;
  }
}
