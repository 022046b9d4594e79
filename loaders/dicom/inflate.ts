import { Inflate } from 'fflate';
import { DicomError, throwIfFault } from '../../core/base/problem.js';
import { concatenate } from '../bytes/bytes.js';
import { inflationGuard, PIECE } from '../bytes/inflation.js';

/**
 * Raw deflate (RFC 1951). The browser's own decompressor refuses the padding byte that DICOM puts after it. It stops
 * early once it has more than `wanted` bytes.
 */
export async function inflate(deflated: Uint8Array, wanted: number = Infinity): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  const guard = inflationGuard(deflated);
  const stream = new Inflate((part) => {
    parts.push(part);
    length += part.length;
  });
  for (let at = 0; at < deflated.length && length <= wanted; at += PIECE) {
    try {
      stream.push(deflated.subarray(at, at + PIECE), at + PIECE >= deflated.length);
    } catch (cause) {
      throwIfFault(cause);
      const message = 'This deflated DICOM file is cut short or damaged. Copy or download it again.';
      throw new DicomError('truncated', message, '', { cause });
    }
    if (length <= wanted) await guard(length);
  }
  return concatenate(parts);
}
