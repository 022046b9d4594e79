import { startsWith } from '../bytes/bytes.js';

export type CodecName = 'rle' | 'jpeg-8bit' | 'jpeg-12bit' | 'jpeg-lossless' | 'jpeg-ls' | 'jpeg-2000' | 'jpeg-xl';

const JPEG = '\xff\xd8\xff';

const SIGNATURES: [signature: string, codec: CodecName][] = [
  ['\xff\x4f\xff\x51', 'jpeg-2000'],
  ['\0\0\0\x0cjP  ', 'jpeg-2000'],
  ['\xff\x0a', 'jpeg-xl'],
  ['\0\0\0\x0cJXL ', 'jpeg-xl'],
];

export function startsCodestream(bytes: Uint8Array): boolean {
  return startsWith(bytes, JPEG) || SIGNATURES.some(([signature]) => startsWith(bytes, signature));
}

/** By the frame header's marker (T.81 B.1.1.3, T.87 C.1.1). */
function identifyJpeg(bytes: Uint8Array): CodecName | undefined {
  for (let at = 2; at + 4 < bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff) at++;
    else if (marker === 0xf7) return 'jpeg-ls';
    else if (marker === 0xc3) return 'jpeg-lossless';
    else if (marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker)) {
      return bytes[at + 4] > 8 ? 'jpeg-12bit' : 'jpeg-8bit';
    } else at += 2 + (bytes[at + 2] << 8) + bytes[at + 3];
  }
  return undefined;
}

/** The codec that a frame's own bytes call for. A server that transcodes does not always correct the header. */
export function identifyCodec(bytes: Uint8Array): CodecName | undefined {
  if (startsWith(bytes, JPEG)) return identifyJpeg(bytes);
  return SIGNATURES.find(([signature]) => startsWith(bytes, signature))?.[1];
}
