// What NRRD and MetaImage share: a header of lines of text, and voxels that may be compressed.

import { DicomError } from '../../../core/base/problem.js';
import { PIECE } from '../../bytes/inflation.js';
import { decodeUnlabelled } from '../../dicom/text.js';
import type { VolumeLayout } from './volume-file.js';

/** Bytes. 3D Slicer writes about 600 for each segment. */
const MAX_HEADER = 2 ** 22;

export interface VolumeFileContent {
  layout: VolumeLayout;
  data: Uint8Array;
  /** The header's own keys and values, beyond those of the format. */
  notes: Map<string, string>;
}

/** The lines up to and with the one that `isLast` picks, and what follows them. `rest` is undefined if there is none such. */
export function readLines(
  bytes: Uint8Array,
  isLast: (line: string) => boolean,
): { lines: string[]; rest?: Uint8Array } {
  const lines: string[] = [];
  for (let start = 0; start < Math.min(bytes.length, MAX_HEADER);) {
    const found = bytes.subarray(0, MAX_HEADER).indexOf(10, start);
    const end = found < 0 ? Math.min(bytes.length, MAX_HEADER) : found;
    const line = decodeUnlabelled(bytes.subarray(start, end)).replace(/\r$/, '');
    lines.push(line);
    start = end + 1;
    if (isLast(line)) return { lines, rest: bytes.subarray(start) };
  }
  return { lines };
}

export const numbersIn = (text: string | undefined): number[] => (text?.match(/[^\s,()]+/g) ?? []).map(Number);

export const cutHeader = (format: string): DicomError =>
  new DicomError('truncated', `This ${format} file is cut short in its header. Copy or download it again.`);

export const detachedData = (format: string, whole: string): DicomError =>
  new DicomError(
    'no-image',
    `This is a detached ${format} header: its voxels are in a separate data file. Save it as one ${whole} file.`,
  );

/** Inflates `length` bytes and no more, so that a small file cannot fill the memory. gzip and zlib are told by their start. */
export async function inflateVoxels(packed: Uint8Array, length: number, format: string): Promise<Uint8Array> {
  const cut = new DicomError(
    'truncated',
    `This ${format} file is cut short or damaged: part of its image is missing. Copy or download it again.`,
  );
  // Deflate expands by 1032 at most.
  if (length > 1032 * packed.length) throw cut;
  let at = 0;
  const source = new ReadableStream<BufferSource>({
    pull: (stream) => (at < packed.length ? stream.enqueue(packed.slice(at, (at += PIECE))) : stream.close()),
  });
  const reader = source.pipeThrough(new DecompressionStream(packed[0] === 0x1f ? 'gzip' : 'deflate')).getReader();
  const voxels = new Uint8Array(length);
  for (let filled = 0; ;) {
    // Reading on to the end checks the checksum.
    const result = await reader.read().catch(() => undefined);
    if (!result || (result.done && filled < length)) throw cut;
    if (result.done) return voxels;
    if (filled + result.value.length > length) {
      await reader.cancel().catch(() => undefined);
      throw new DicomError('damaged', `This ${format} file has more voxels than its header says. Export it again.`);
    }
    voxels.set(result.value, filled);
    filled += result.value.length;
  }
}

/** Data that is longer than its header says would be shown sheared. A line break at its end does no harm. */
export function checkExcess(data: Uint8Array, length: number, format: string): Uint8Array {
  if (data.length <= length + 4) return data;
  throw new DicomError('damaged', `This ${format} file has more voxels than its header says. Export it again.`);
}
