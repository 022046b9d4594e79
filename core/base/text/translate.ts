/** By the English text, in which `{name}` stands for a value. */
export type Translation = Readonly<Record<string, string | undefined>>;

interface Language {
  /** The language of `strings`, for dates and numbers. Undefined while there are none. */
  tag?: string;
  strings?: Map<string, string | undefined>;
  /** What the page has registered, by language tag in lower case. */
  registered: [tag: string, strings: Translation][];
  /** The elements in a page that show text. */
  users: Set<{ requestUpdate(): void }>;
}

// Global, so that a page that includes the script twice has one.
const LANGUAGE = Symbol.for('dicom-elements.language.1');

export const language: Language = ((globalThis as { [LANGUAGE]?: Language })[LANGUAGE] ??= {
  registered: [],
  users: new Set(),
});

/** Hebrew, Arabic and the scripts between them in Unicode. */
export const RIGHT_TO_LEFT = /[\u0590-\u08ff]/;

/** A part of a line that its neighbours cannot reorder. One that starts with a number runs from left to right. */
export const isolated = (text: string): string => `${/^-?\d/.test(text) ? '\u2066' : '\u2068'}${text}\u2069`;

/** A text for the reader, in the page's language. */
export function t(english: string, values: Record<string, string | number> = {}): string {
  const translated = language.strings?.get(english);
  // Right-to-left text, in the translation or in a value, would put a minus sign after its number.
  const mixed = translated || RIGHT_TO_LEFT.test(Object.values(values).join());
  return (translated || english).replace(/\{(\w+)\}/g, (whole, name: string) => {
    const value = String(values[name] ?? whole);
    return mixed ? isolated(value) : value;
  });
}
