/** NaN unless it is a number. A decimal comma will do, except where it could mark thousands, as in `1,500`. */
export const toNumber = (input: unknown): number =>
  typeof input === 'number'
    ? input
    : typeof input === 'string' && input.trim() && !/^\W*[1-9]\d*,\d{3}\s*$/.test(input)
      ? Number(input.replace(',', '.'))
      : NaN;

export const toWord = (input: unknown): string => (typeof input === 'string' ? input.trim().toLowerCase() : '');

/** Words in lower case, divided by spaces or commas. */
export const toWords = (input: unknown): string[] => toWord(input).match(/[^\s,]+/g) ?? [];

/** What a `crossorigin` attribute asks of a request. */
export const toCredentials = (crossOrigin: unknown): 'include' | 'same-origin' =>
  toWord(crossOrigin) === 'use-credentials' ? 'include' : 'same-origin';

/** The parts of a list of numbers. Commas divide it, unless it has `length` parts without them, as `0,5 0,5` has two. */
export function splitNumbers(text: string, length: number): string[] {
  const spaced = text
    .trim()
    .replace(/,$/, '')
    .split(/\s+,\s*|,?[\s;\\]+/);
  return spaced.length === length ? spaced : (text.match(/[^\s,;\\]+/g) ?? []);
}
