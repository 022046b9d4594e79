import { DicomError } from '../../core/base/problem.js';

const MAX_RANGE = 20_000;

/** Editors and `URL` encode the braces. */
const RANGE = /(?:\{|%7B)(\d+)\.\.(\d+)(?:\}|%7D)/i;

/** The query arguments that name an object in WADO-URI. Any other may be a token. */
const SAFE_ARGUMENTS = /^(study|series|object)UID=[\d.]+$/;

export const hasRange = (url: string): boolean => RANGE.test(url);

/** `ct/{08..10}.dcm` gives `ct/08.dcm`, `ct/09.dcm` and `ct/10.dcm`. */
export function expandRanges(url: string, copies: number = 1): string[] {
  const match = RANGE.exec(url);
  if (!match) return [url];
  const [whole, from, to] = match;
  const first = Number(from);
  const last = Number(to);
  const length = Math.abs(last - first) + 1;
  if (!(length * copies <= MAX_RANGE)) {
    throw new DicomError('too-large', `This range names over ${MAX_RANGE} files. Check its numbers.`, displayUrl(url));
  }
  const digits = [from, to].some((end) => /^0\d/.test(end)) ? Math.max(from.length, to.length) : 0;
  const before = url.slice(0, match.index);
  const after = url.slice(match.index + whole.length);
  const endings = expandRanges(after, copies * length);
  return Array.from({ length }, (_, step) =>
    String(first + (last < first ? -step : step)).padStart(digits, '0'),
  ).flatMap((number) => endings.map((ending) => before + number + ending));
}

export const schemeOf = (url: string): string | undefined => /^([a-z][a-z\d+.-]*):/i.exec(url)?.[1].toLowerCase();

/** An absolute URL. One of a scheme that is not the web's stays just as it was written, for its loader to read. */
export function resolveUrl(url: string, base: string | undefined): string {
  const scheme = schemeOf(url);
  if (scheme && !/^https?$/.test(scheme)) return url;
  try {
    return new URL(url, base).href;
  } catch {
    // No cause is kept, since the browser's message quotes the URL with any token.
    throw new DicomError('invalid-source', 'This is not a valid URL. Check how it is written.', displayUrl(url));
  }
}

/** A URL that is safe to show and to log. */
export function displayUrl(url: string): string {
  if (schemeOf(url) === 'data') return 'data:…';
  const [, path, query = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(url)!;
  const kept = query.split('&').filter((argument) => SAFE_ARGUMENTS.test(argument));
  return path.replace(/\/\/[^/]*@/, '//') + (kept.length ? `?${kept.join('&')}` : '');
}
