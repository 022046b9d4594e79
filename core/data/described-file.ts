import { DicomError } from '../base/problem.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { ImageFile, SourceList } from './source.js';

/** A picture placed by a description that is not its own would be in the wrong place. */
export function checkAgainst(known: ImageMetadata, content: ImageFile | SourceList): void {
  const [image, second] = 'images' in content ? content.images : [];
  const numbers = ({ columns, rows, position, orientation, pixelSpacing }: ImageMetadata): number[] =>
    [columns, rows, position, orientation, pixelSpacing].flat() as number[];
  const filled = image && { ...known, ...Object.fromEntries(Object.entries(image).filter(([, value]) => value)) };
  if (
    second ||
    !filled ||
    filled.kind !== 'grey' ||
    numbers(filled).some((value, at) => Math.abs(value - numbers(known)[at]) > 0.01)
  ) {
    throw new DicomError(
      'file-changed',
      'The file is not the single grey image that its list describes. Correct the list.',
    );
  }
}
