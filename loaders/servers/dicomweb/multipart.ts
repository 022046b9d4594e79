import { DicomError } from '../../../core/base/problem.js';
import { displayUrl } from '../../bytes/urls.js';
import type { Reply } from '../transfer.js';

export interface Part {
  /** Its Content-Type, followed by that of the whole reply, which is where some servers name the transfer syntax. */
  type: string;
  /** A view of the reply. */
  bytes: Uint8Array;
}

function indexOf(bytes: Uint8Array, text: string, from: number): number {
  const wanted = new TextEncoder().encode(text);
  for (let at = bytes.indexOf(wanted[0], from); at >= 0; at = bytes.indexOf(wanted[0], at + 1)) {
    if (bytes[at + 1] === wanted[1] && wanted.every((byte, index) => bytes[at + index] === byte)) return at;
  }
  return -1;
}

/** The first part of a multipart/related reply (RFC 2387), or the whole of any other. */
export function firstPart({ headers, bytes }: Reply, url: string): Part {
  const outer = headers.get('Content-Type') ?? '';
  if (!/^multipart\//i.test(outer)) return { type: outer, bytes };
  const named = /boundary=(?:"([^"]+)"|([^;\s]+))/i.exec(outer);
  const opening = new TextDecoder().decode(bytes.subarray(0, 128));
  const delimiter = `--${named?.[1] ?? named?.[2] ?? /^\s*--(.+)\r\n/.exec(opening)?.[1]}`;
  const start = indexOf(bytes, delimiter, 0);
  const body = start < 0 ? -1 : indexOf(bytes, '\r\n\r\n', start);
  const end = body < 0 ? -1 : indexOf(bytes, `\r\n${delimiter}`, body + 2);
  if (end < 0) {
    const message = "The server's answer was cut short. Check the connection and try again.";
    throw new DicomError('truncated', message, displayUrl(url));
  }
  const own = /^content-type:(.*)$/im.exec(new TextDecoder().decode(bytes.subarray(start, body)))?.[1].trim() ?? '';
  return { type: `${own}; ${outer}`, bytes: bytes.subarray(body + 4, end) };
}

/** A STOW-RS body of one file (PS3.18 10.5.1.4). */
export function multipartOf(file: Blob): { body: Blob; type: string } {
  // In lower case, since Blob.type and some proxies fold it.
  const boundary = [...crypto.getRandomValues(new Uint32Array(4))].map((word) => word.toString(16)).join('');
  return {
    body: new Blob([`--${boundary}\r\nContent-Type: application/dicom\r\n\r\n`, file, `\r\n--${boundary}--\r\n`]),
    type: `multipart/related; type="application/dicom"; boundary=${boundary}`,
  };
}
