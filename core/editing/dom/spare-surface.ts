import type { CSSResult } from 'lit';
import { adoptStyles } from '../../viewport/dom/styles.js';
import type { Viewport } from '../../../components/shared/viewport/viewport-link.js';

/** Somewhere to draw over the picture of a viewport that has no child to draw in. */
export class SpareSurface {
  private holder?: HTMLElement;
  private readonly area = document.createElement('div');

  constructor(
    private readonly viewport: Viewport,
    private readonly styles: CSSResult[],
  ) {}

  get element(): HTMLElement {
    const { renderRoot, ownerDocument } = this.viewport.element;
    const holder = (this.holder ??= ownerDocument.createElement('div'));
    if (!holder.shadowRoot) holder.attachShadow({ mode: 'open' }).append(this.area);
    if (!holder.shadowRoot!.adoptedStyleSheets.length) adoptStyles(holder, this.styles);
    holder.setAttribute('exportparts', 'shape,text,brush,bar,hint');
    if (!holder.parentNode) renderRoot?.querySelector('.picture')?.append(holder);
    return this.area;
  }
}
