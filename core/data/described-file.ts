// For files whose size and position are known from a description before they are read.

import { DicomError } from '../base/problem.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { Entry } from './collection.js';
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

/** Whether its `images` are the file's own. Those of a described URL are the description until its pixels are needed. */
export const isRead = ({ source, file, images }: Entry): boolean =>
  !source.known || (images?.[0] === file.images[0] && images[0] !== source.known);

/**
 * The files that are still only described as one now read was, and may never be read, are taken to be in its frame of
 * reference. Returns those that have changed.
 */
export function shareFrameOfReference(
  entries: Entry[],
  described: ImageMetadata,
  frameOfReferenceUid?: string,
): Entry[] {
  const changed: Entry[] = [];
  for (const entry of entries) {
    const [metadata] = entry.images ?? [];
    const isAlike =
      metadata?.seriesUid === described.seriesUid && metadata?.frameOfReferenceUid === described.frameOfReferenceUid;
    if (!metadata || !isAlike || isRead(entry)) continue;
    entry.images = [{ ...metadata, frameOfReferenceUid }];
    changed.push(entry);
  }
  return changed;
}
