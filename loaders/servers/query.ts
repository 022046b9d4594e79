/** Escapes no more than RFC 3986 3.4 needs, since some builds of Orthanc, such as Debian's 1.10, decode nothing. */
export const escape = (text: string): string =>
  encodeURIComponent(text).replace(/%(2C|2F|3A|3F|40)/g, (code) => decodeURIComponent(code));

/** Adds arguments that a URL does not have yet, and leaves its others as they are written. */
export function addToQuery(url: URL, pairs: Iterable<[name: string, value: string]>): URL {
  const added = [...pairs].filter(([name]) => !url.searchParams.has(name));
  url.search = [url.search.slice(1), ...added.map((pair) => pair.map(escape).join('='))].filter(Boolean).join('&');
  return url;
}
