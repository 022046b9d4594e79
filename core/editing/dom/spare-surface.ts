import { adoptStyles, type Style } from '../../viewport/dom/styles.js';

/** Somewhere to draw over the picture of a viewport that has no child element to draw in. */
export class SpareSurface {
  /** What goes in the viewport's frame. */
  readonly holder = document.createElement('div');
  readonly area = document.createElement('div');

  private readonly root = this.holder.attachShadow({ mode: 'open' });

  constructor(private readonly styles: Style[]) {
    this.root.append(this.area);
    this.holder.setAttribute('exportparts', 'shape,text,brush,bar,hint');
  }

  /** A shadow root loses its style sheets when it moves to another document. */
  keepStyles(): void {
    if (this.root.adoptedStyleSheets.length === 0) adoptStyles(this.holder, this.styles);
  }
}
