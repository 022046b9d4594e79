import { DicomError } from '../../core/base/problem.js';
import { concatenate, MAX_FILE_BYTES, startsWith } from './bytes.js';
import { measureDeflate } from './deflate-size.js';
import { checkInflatedSize, inflationGuard, PIECE } from './inflation.js';

/** A member ends with its checksum and its size (RFC 1952 2.3). */
const TRAILER = 8;

/** Where a member's deflated data starts, past the header and its optional fields (RFC 1952 2.3). */
function bodyStart(member: Uint8Array): number {
  const flags = member[3];
  let at = flags & 4 ? 12 + member[10] + 256 * member[11] : 10;
  for (const text of [8, 16]) if (flags & text) at = member.indexOf(0, at) + 1;
  return at + (flags & 2);
}

/** The members of a file (RFC 1952 2.2), their inflated size, and what follows them. It stops once past `limit`. */
async function split(
  bytes: Uint8Array,
  limit: number,
): Promise<{ members: Uint8Array[]; size: number; rest: Uint8Array }> {
  const members: Uint8Array[] = [];
  let size = 0;
  let rest = bytes;
  while (size <= limit && rest.length > 10 + TRAILER && startsWith(rest, '\x1f\x8b\x08')) {
    const start = bodyStart(rest);
    const body = await measureDeflate(rest.subarray(start), limit - size);
    const end = start + body.length + TRAILER;
    members.push(rest.subarray(0, end));
    size += body.size;
    rest = rest.subarray(end);
  }
  return { members, size, rest };
}

/** By the browser's decompressor, which takes one member and nothing after it. Undefined if it refuses the data. */
async function inflateMember(
  bytes: Uint8Array,
  guard?: (length: number) => Promise<void>,
): Promise<Uint8Array[] | undefined> {
  let at = 0;
  const source = new ReadableStream<BufferSource>({
    pull: (controller) => (at < bytes.length ? controller.enqueue(bytes.slice(at, (at += PIECE))) : controller.close()),
  });
  const reader = source.pipeThrough(new DecompressionStream('gzip')).getReader();
  const parts: Uint8Array[] = [];
  for (let length = 0; ;) {
    const result = await reader.read().catch(() => undefined);
    if (!result) return undefined;
    if (result.done) return parts;
    parts.push(result.value);
    length += result.value.length;
    await guard?.(length);
  }
}

const damaged = (): DicomError =>
  new DicomError('truncated', 'This gzip file is cut short or damaged. Copy or download it again.');

export async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  // Most files are one member, and need not be walked to find its end.
  const guard = inflationGuard(bytes, async (_, limit) => (await split(bytes, limit)).size);
  const whole = await inflateMember(bytes, guard);
  if (whole) return concatenate(whole);

  const { members, size, rest } = await split(bytes, MAX_FILE_BYTES);
  checkInflatedSize(size);
  // Some writers fill the last block of the file with zeros.
  if (rest.some((byte) => byte !== 0)) throw damaged();
  const parts: Uint8Array[][] = [];
  for (const member of members) {
    const inflated = await inflateMember(member);
    if (!inflated) throw damaged();
    parts.push(inflated);
  }
  return concatenate(parts.flat());
}
