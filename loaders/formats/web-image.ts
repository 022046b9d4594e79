import { DicomError, throwIfFault } from '../../core/base/problem.js';
import type { ImageFile } from '../../core/data/source.js';
import { startsWith } from '../bytes/bytes.js';
import { MAX_PIXELS } from '../dicom/image/pixel-format.js';
import { pictureSize } from './picture-size.js';
import { rawImageFile } from './raw-images.js';

/** Where a PNG's header has the bits of a sample. */
const PNG_DEPTH = 24;

/** A canvas that is any longer stays blank. */
const MAX_SIDE = 65_535;

async function readRgba(bytes: Uint8Array): Promise<ImageData> {
  const blob = new Blob([bytes as Uint8Array<ArrayBuffer>]);
  const bitmap = await createImageBitmap(blob, { colorSpaceConversion: 'none' }).catch((cause: unknown) => {
    throwIfFault(cause);
    const message = 'This picture is damaged or cut short. Copy or download it again.';
    throw new DicomError('decode-failed', message, '', { cause });
  });
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', { alpha: false, willReadFrequently: true })!;
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
}

function isGrey(rgba: Uint8ClampedArray): boolean {
  for (let i = 0; i < rgba.length; i += 4) if (rgba[i] !== rgba[i + 1] || rgba[i] !== rgba[i + 2]) return false;
  return true;
}

/** A PNG or JPEG, decoded by the browser, over black. */
export async function readWebImage(bytes: Uint8Array): Promise<ImageFile> {
  const [width, height] = pictureSize(bytes) ?? [0, 0];
  if (width * height > MAX_PIXELS || Math.max(width, height) > MAX_SIDE) {
    const limits = `${MAX_PIXELS} pixels and ${MAX_SIDE} a side`;
    throw new DicomError('too-large', `This picture is ${width} × ${height}. The limits are ${limits}.`);
  }
  const { width: columns, height: rows, data } = await readRgba(bytes);
  let pixels = data;
  if (isGrey(data)) {
    pixels = new Uint8ClampedArray(columns * rows);
    for (let i = 0; i < pixels.length; i++) pixels[i] = data[4 * i];
  }
  // The window leaves the picture as it was saved.
  const file = rawImageFile([{ columns, rows, pixels, windows: [{ center: 128, width: 256, label: 'as saved' }] }]);
  if (startsWith(bytes, '\x89PNG') && bytes[PNG_DEPTH] === 16) {
    const message =
      'The browser reads this 16-bit PNG as 8 bits, so its values run from 0 to 255. DICOM keeps them all.';
    file.images[0].warnings = [{ code: 'reduced-depth', message, misleading: true }];
  }
  return file;
}
