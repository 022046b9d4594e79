// Uncompressed tiles that end where the slide does, though the header gives every tile one size.
import type { PixelArray } from '../../../core/image/frame.js';
import type { ReadRange } from '../../bytes/bytes.js';
import { nativeFrame } from '../../dicom/image/native-frame.js';
import { cutShort } from '../../dicom/image/plain-frame.js';
import * as Tag from '../../dicom/tags.js';
import type { OpenImage, SlideImage } from './slide-image.js';

const pixelBytes = ({ format }: SlideImage): number => (format.samples * format.bitsAllocated) / 8;

const tilesAcross = ({ columns, format }: SlideImage): number => Math.ceil(columns / format.columns);

/** Only the `length` of the pixel data shows it: that of the slide's own pixels, in each focal plane and optical path. */
export function hasCroppedTiles(image: SlideImage, length: number): boolean {
  const { columns, rows, frames, format, dataSet } = image;
  const planes = frames / (tilesAcross(image) * Math.ceil(rows / format.rows));
  const cropped = planes * columns * rows * pixelBytes(image);
  return (
    dataSet.code(Tag.DimensionOrganizationType) === 'TILED_FULL' &&
    Number.isInteger(planes) &&
    length < frames * format.columns * format.rows * pixelBytes(image) &&
    length === cropped + (cropped % 2)
  );
}

/** Reads tiles of the first plane, each into the top left corner of a whole one. The pixel data begins at `start`. */
export function croppedTileReader(image: SlideImage, read: ReadRange, start: number): OpenImage['readFrame'] {
  const { format } = image;
  return async (frame, signal, { columns, rows }) => {
    const left = (frame % tilesAcross(image)) * format.columns;
    const top = Math.floor(frame / tilesAcross(image)) * format.rows;
    const from = start + (top * image.columns + left * rows) * pixelBytes(image);
    const length = columns * rows * pixelBytes(image);
    const bytes = await read(from, from + length, signal);
    if (bytes.length < length) throw cutShort();

    const { pixels, bits } = nativeFrame({ bytes, littleEndian: true }, { ...format, columns, rows, frames: 1 }, 0);
    const line = columns * format.samples;
    const wholeLine = format.columns * format.samples;
    const whole = new (pixels.constructor as new (length: number) => PixelArray)(wholeLine * format.rows);
    for (let row = 0; row < rows; row++) whole.set(pixels.subarray(row * line, (row + 1) * line), row * wholeLine);
    return { pixels: whole, bits };
  };
}
