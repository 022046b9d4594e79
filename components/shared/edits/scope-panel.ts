import { property } from 'lit/decorators.js';
import { LazyElement, type Body } from '../lazy/lazy-element.js';
import { ViewportLink } from '../viewport/viewport-link.js';

export interface PanelBody extends Body {
  loaded(): Promise<void>;
}

/** A panel that lists what a scope holds. */
export abstract class ScopePanel<Own extends PanelBody> extends LazyElement<Own> {
  /** The id of a viewport in the same root, whose scope it lists. */
  @property({ reflect: true, useDefault: true }) for = '';

  /** The name of the scope to list, in place of `for`. */
  @property({ reflect: true, useDefault: true }) scope = '';

  /** Lists, jumps and exports, and lets the user change nothing. */
  @property({ type: Boolean, reflect: true, attribute: 'readonly' }) readOnly = false;

  /** @internal */
  readonly link: ViewportLink = new ViewportLink(this, () => this.requestUpdate());

  /** Resolves once every number in it is known. */
  async settled(): Promise<void> {
    await (await this.withBody()).loaded();
    if (this.isConnected) await this.updateComplete;
  }
}
