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

/** A text for the reader, in the page's language. */
export function t(english: string, values?: Record<string, string | number>): string {
  const translated = language.strings?.get(english);
  return (translated || english).replace(/\{(\w+)\}/g, (whole, name: string) => {
    const value = String(values?.[name] ?? whole);
    // Isolated, or right-to-left text would put a minus sign after its number.
    return translated ? `\u2068${value}\u2069` : value;
  });
}

/** A translated text without its invisible direction marks, for a file, a file's name or anything else that is stored. */
export const plain = (text: string): string => text.replace(/\p{Bidi_Control}/gu, '');
