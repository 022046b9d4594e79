/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. With `fatal`, any other throws. */
export function decodeTextFile(bytes: Uint8Array, fatal?: boolean): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff || (first && second === 0) ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding, { fatal }).decode(bytes);
}
