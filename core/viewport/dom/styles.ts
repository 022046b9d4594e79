/** A style sheet. Lit's `CSSResult` is one too. */
export interface Style {
  readonly cssText: string;
  readonly styleSheet?: CSSStyleSheet;
}

function sheetOf(cssText: string, Sheet: typeof CSSStyleSheet): CSSStyleSheet {
  const sheet = new Sheet();
  sheet.replaceSync(cssText);
  return sheet;
}

/** The sheet is made on first use, since the code may be imported where there is no document. */
export function css(texts: TemplateStringsArray, ...included: Style[]): Style {
  const cssText = texts.map((text, at) => text + (included[at]?.cssText ?? '')).join('');
  let sheet: CSSStyleSheet | undefined;
  return {
    cssText,
    get styleSheet() {
      sheet ??= sheetOf(cssText, CSSStyleSheet);
      return sheet;
    },
  };
}

/** A constructed style sheet belongs to one document, so an element that has moved to another needs its own there. */
export function adoptStyles({ shadowRoot, ownerDocument }: HTMLElement, styles: Style[]): void {
  const Sheet = ownerDocument.defaultView?.CSSStyleSheet;
  if (!shadowRoot || !Sheet) return;
  shadowRoot.adoptedStyleSheets = styles.map(
    ({ styleSheet, cssText }) => (ownerDocument === document && styleSheet) || sheetOf(cssText, Sheet),
  );
}
