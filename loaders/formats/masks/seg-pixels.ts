import { toDicomError } from '../../../core/base/problem.js';
import type { ImageFile } from '../../../core/data/source.js';
import type { Rows } from '../../../core/labelmap/rows.js';
import type { DataSet } from '../../dicom/data-set.js';
import type { PixelFormat } from '../../dicom/image/pixel-format.js';
import { cutShort } from '../../dicom/image/plain-frame.js';
import * as Tag from '../../dicom/tags.js';
import { bitRuns, labelRuns } from './frame-runs.js';
import { invalid } from './limits.js';
import type { MaskReadContext } from './reading.js';

export const isLabelMap = (top: DataSet): boolean => top.code(Tag.SegmentationType) === 'LABELMAP';

/** The value of a label map that stands for no segment. */
export const backgroundOf = (top: DataSet): number => top.number(Tag.PixelPaddingValue, 'US') ?? 0;

/** Bits from one frame to the next. They run on (PS3.5 8.1.1), but some writers have started each frame on a byte. */
function bitsPerFrame({ columns, rows, frames }: PixelFormat, byteLength: number): number {
  const even = (bytes: number): number => 2 * Math.ceil(bytes / 2);
  const bits = columns * rows;
  const padded = Math.ceil((columns * rows) / 8);
  const isPadded = byteLength > even((frames * bits) / 8) && even(byteLength) === even(frames * padded);
  return isPadded ? 8 * padded : bits;
}

/** Checks that uncompressed pixels are all there, and no more, before anything is made for each frame. */
export function checkLength(top: DataSet, format: PixelFormat): void {
  const { bytes, fragments } = top.elements.get(Tag.PixelData)!;
  const { columns, rows, frames, bitsAllocated } = format;
  const bits = bitsAllocated === 1 ? bitsPerFrame(format, bytes.length) : columns * rows * bitsAllocated;
  if (fragments ? fragments.length < frames : bytes.length < (frames * bits) / 8) throw cutShort();
  if (!fragments && bytes.length >= ((frames + 1) * bits) / 8 + 2) {
    throw invalid('it has more pixel data than its header accounts for');
  }
}

/** Gives the rows of a frame: by label value for a label map, and otherwise under 1. */
export function frameReader(
  top: DataSet,
  format: PixelFormat,
  file: ImageFile,
  reading: MaskReadContext,
  onFractions: () => void,
): (frame: number) => Promise<Map<number, Rows>> {
  const { budget } = reading;
  if (format.bitsAllocated === 1 && !top.elements.get(Tag.PixelData)!.fragments) {
    const bytes = top.bytes(Tag.PixelData)!;
    const bits = bitsPerFrame(format, bytes.length);
    return (frame) => {
      const rows = bitRuns(bytes, frame * bits, format, budget);
      return Promise.resolve(new Map(rows && [[1, rows]]));
    };
  }

  const background = backgroundOf(top);
  const whole = top.number(Tag.MaximumFractionalValue, 'US') || 2 ** format.bitsStored - 1;
  let warned = false;
  const fraction = (stored: number): number | undefined => {
    if (!warned && stored > 0 && stored < whole) {
      reading.warn('approximate-mask', 'This mask holds fractions. Voxels count from a half.');
      onFractions();
      warned = true;
    }
    return stored >= whole / 2 ? 1 : undefined;
  };
  const labelOf = isLabelMap(top)
    ? (stored: number) => (stored === background ? undefined : stored)
    : top.code(Tag.SegmentationType) === 'FRACTIONAL'
      ? fraction
      : (stored: number) => (stored ? 1 : undefined);
  return async (frame) => {
    const { pixels } = await file.decode(frame, budget.signal).catch((error: unknown) => {
      throw toDicomError(error, '', 'decode-failed', 'The mask is damaged and cannot be decoded');
    });
    return labelRuns(pixels, format, labelOf, budget);
  };
}
