import { startsWith } from '../bytes/bytes.js';
import { uint16At, uint32At } from '../codecs/bytes.js';

/** The width and height in the header of a PNG or JPEG. Undefined if it has none. */
export function pictureSize(bytes: Uint8Array): [columns: number, rows: number] | undefined {
  if (startsWith(bytes, '\x89PNG'))
    return startsWith(bytes, 'IHDR', 12) ? [uint32At(bytes, 16), uint32At(bytes, 20)] : undefined;
  // T.81 B.1.1. Like a browser, it passes over stray bytes between segments.
  for (let at = 2; at + 8 < bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff || marker <= 1 || (marker & 0xf8) === 0xd0) at++;
    else if ((marker & 0xf0) === 0xc0 && ![0xc4, 0xc8, 0xcc].includes(marker))
      return [uint16At(bytes, at + 7), uint16At(bytes, at + 5)];
    else at += 2 + uint16At(bytes, at + 2);
  }
  return undefined;
}
