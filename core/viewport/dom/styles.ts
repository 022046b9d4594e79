import type { CSSResult } from 'lit';

/** A constructed style sheet belongs to one document, so an element that has moved to another needs its own there. */
export function adoptStyles({ shadowRoot, ownerDocument }: HTMLElement, styles: CSSResult[]): void {
  const Sheet = ownerDocument.defaultView?.CSSStyleSheet;
  if (!shadowRoot || !Sheet) return;
  shadowRoot.adoptedStyleSheets = styles.map(({ styleSheet, cssText }) => {
    if (ownerDocument === document) return styleSheet!;
    const sheet = new Sheet();
    sheet.replaceSync(cssText);
    return sheet;
  });
}
