import type { Steps } from '../../../core/base/long-work.js';
import { DicomError } from '../../../core/base/problem.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { MAX_FRAMES } from '../../dicom/image/pixel-format.js';
import type { WriteOptions } from './exchange.js';
import { isEven } from './export-plan.js';
import { labelArrayFor, labelPainter } from './label-planes.js';

/** The browser holds the whole file, and our reader needs it in one buffer. */
const MAX_PIXEL_BYTES = 2 ** 30;

/** About so many bytes of pixels are made at a time. */
const PIECE_BYTES = 2 ** 21;

export type SegType = NonNullable<WriteOptions['type']>;

/** Slice `k` of one segment, or of all of them in a label map. */
export interface SegFrame {
  segment: Segment;
  k: number;
}

/**
 * The frames that have voxels, by segment and then by slice. There is always one. Readers put back the empty slices of
 * an even grid, but need those of an uneven one, with one more at each end, to know how thick the others are.
 */
export function framesOf(segments: Segment[], type: SegType): SegFrame[] {
  const [first] = segments;
  const slices = first.grid.positions.map((_, k) => k);
  const used = slices.filter((k) => segments.some(({ mask }) => mask.planeRows(k)));
  const around = slices.slice(Math.max(0, used[0] - 1), used.at(-1)! + 2);
  const stated = used.length === 0 ? [0] : isEven(first.grid) ? used : around;
  if (type === 'labelmap') return stated.map((k) => ({ segment: first, k }));
  const isUsed = new Set(used);
  return segments.flatMap((segment) =>
    stated
      .filter((k) => segment.mask.planeRows(k) || (segment === first && !isUsed.has(k)))
      .map((k) => ({ segment, k })),
  );
}

/** Sets bits from `first` to `last` inclusive, which are packed from the lowest up. There may be more than 2^32. */
function setBits(bytes: Uint8Array, first: number, last: number): void {
  const start = Math.floor(first / 8);
  const end = Math.floor(last / 8);
  const head = 255 << (first % 8);
  const tail = 255 >> (7 - (last % 8));
  if (start === end) bytes[start] |= head & tail;
  else {
    bytes[start] |= head;
    bytes.fill(255, start + 1, end);
    bytes[end] |= tail;
  }
}

/** The Pixel Data, with bits running on from frame to frame (PS3.5 8.1.1). A segment's `index` is its label. */
export function* pixelsOf(
  segments: Segment[],
  frames: SegFrame[],
  type: SegType,
): Steps<{ bits: number; pixels: Blob }> {
  const { columns, rows } = segments[0].grid;
  const bits = type === 'binary' ? 1 : type === 'labelmap' && labelArrayFor(segments) !== Uint8Array ? 16 : 8;
  const length = 2 * Math.ceil((frames.length * columns * rows * bits) / 16);
  if (length > MAX_PIXEL_BYTES || frames.length > MAX_FRAMES) {
    const limits = `over 1 GB or ${MAX_FRAMES} frames`;
    throw new DicomError('too-large', `This SEG would have ${limits}. Export fewer segments, a label map or NIfTI.`);
  }
  const paintLabels = labelPainter(segments);
  const frameBytes = (columns * rows * bits) / 8;
  // Eight frames of single bits end on a byte.
  const unit = bits === 1 ? 8 : 1;
  const together = unit * Math.ceil(PIECE_BYTES / frameBytes / unit);
  const pieces: Blob[] = [];
  for (let done = 0; done < frames.length; done += together) {
    const some = frames.slice(done, done + together);
    const bytes = done + together < frames.length ? some.length * frameBytes : length - done * frameBytes;
    const pixels = bits === 16 ? new Uint16Array(bytes / 2) : new Uint8Array(bytes);
    some.forEach(({ segment, k }, frame) => {
      const offset = frame * columns * rows;
      if (type === 'labelmap') return paintLabels(k, pixels, offset);
      segment.mask.forEachRun(({ first, last, j }) => {
        const start = offset + j * columns;
        if (type === 'binary') setBits(pixels as Uint8Array, start + first, start + last);
        else pixels.fill(255, start + first, start + last + 1);
      }, k);
    });
    pieces.push(new Blob([pixels]));
    yield done / frames.length;
  }
  return { bits, pixels: new Blob(pieces) };
}
