// `<viewport-text>`: the page's own text for a corner. The viewports read it, in core/viewport/frame/corner-text.ts.

import { ReactiveElement, type PropertyValues } from '@lit/reactive-element';
import { property } from 'lit/decorators.js';
import { depthIn, pageTexts } from '../../core/viewport/page-children.js';
import { pageViews } from '../../core/viewport/page-views.js';
import type { View } from '../../core/viewport/view.js';
import { ForCheck } from '../shared/for-check.js';
import { checkKeyword } from '../shared/warnings.js';

/**
 * Replaces the text in one corner of the viewport that it is in, or of every viewport of a `<study-viewer>`. In its text,
 * `{PatientAge}` stands for an attribute of the image. An empty one leaves the corner blank.
 *
 * @tagname viewport-text
 *
 * @fires dicom-warning - An attribute is invalid: `{ code, message, source }`.
 */
export class ViewportText extends ReactiveElement {
  /** `top-left`, `top-right`, `bottom-left` or `bottom-right`. */
  @property({ reflect: true, useDefault: true }) at = 'top-left';

  /** The id of a viewport or viewer elsewhere in the same root, in place of the one that it is in. */
  @property({ reflect: true, useDefault: true }) for = '';

  private observer?: MutationObserver;
  private stopWatching?: () => void;

  constructor() {
    super();
    this.addController(new ForCheck(this));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    pageTexts().all.add(this);
    this.observer ??= new MutationObserver(() => this.announce());
    this.observer.observe(this, { childList: true, characterData: true, subtree: true });
    this.stopWatching = pageViews().events.on('add', (view) => this.showIn(view));
    this.announce();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    pageTexts().all.delete(this);
    this.stopWatching?.();
    this.announce();
  }

  /** @internal */
  protected override updated(changed: PropertyValues<this>): void {
    if (changed.has('at')) checkKeyword(this, 'at', this.at, ['top-left', 'top-right', 'bottom-left', 'bottom-right']);
    this.announce();
  }

  private showIn(view: View): void {
    if (depthIn(this, view.host.element) !== undefined) view.layers.attach('info');
    view.requestUpdate();
  }

  private announce(): void {
    for (const view of pageViews().views) this.showIn(view);
    pageTexts().events.emit('change');
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'viewport-text': ViewportText;
  }
}
