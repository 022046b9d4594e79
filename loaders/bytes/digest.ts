import type { ImageFile } from '../../core/data/source.js';

/**
 * 64 bits that tell contents apart. Saved annotations name their images by it, so it must never change. It is not the
 * browser's SHA-256, which a page on plain HTTP does not have.
 */
export function digestOf(parts: ArrayBufferView[]): string {
  let first = 1;
  let second = 2;
  for (const { buffer, byteOffset, byteLength } of parts) {
    const view = new DataView(buffer, byteOffset, byteLength);
    for (let at = 0; at < byteLength;) {
      const isWhole = at + 4 <= byteLength;
      const word = isWhole ? view.getInt32(at, true) : view.getUint8(at);
      at += isWhole ? 4 : 1;
      first = Math.imul(first ^ (first >>> 15) ^ word, 0x85ebca6b) ^ 1;
      second = (Math.imul(second ^ (second >>> 13), 0xc2b2ae35) + word + 1) | 0;
    }
  }
  return [first, second].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

/** A file without a SOP Instance UID goes by its content, since names and sizes repeat from patient to patient. */
export function withDigest(file: ImageFile, content: () => ArrayBufferView[]): ImageFile {
  const digest = file.images.some(({ sopInstanceUid }) => !sopInstanceUid) && digestOf(content());
  if (digest) for (const image of file.images) image.digest = digest;
  return file;
}
