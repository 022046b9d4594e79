// For files whose size and position are known from a description before they are read.

import { DicomError } from '../base/problem.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { Entry } from './collection.js';
import type { ImageFile, Source, SourceList } from './source.js';

/** A picture placed by a description that is not its own would be in the wrong place. */
export function checkAgainst({ known, listing }: Source, content: ImageFile | SourceList): void {
  // The source of an indexed file checks it, and more closely.
  if (!known || listing) return;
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

/** An image stays in the series and the place that it was sorted into. */
export function listedPlace({ known, listing }: Source, frame: number): Partial<ImageMetadata> {
  const { seriesUid, position, orientation, pixelSpacing } = listing?.images?.[frame] ?? known!;
  return { seriesUid, position, orientation, pixelSpacing };
}

/** What an index leaves out because a whole series has it alike. Exported files and statistics take it from any slice. */
function seriesWide(read: ImageMetadata, unread: ImageMetadata): Partial<ImageMetadata> {
  const { patientName, patientId, studyAttributes, deidentificationCodes } = read;
  const { unit = read.unit, spacingSource = read.spacingSource } = unread;
  return { patientName, patientId, studyAttributes, deidentificationCodes, unit, spacingSource };
}

/**
 * Call it when a described file has been read. The files of its series that may never be read take its frame of
 * reference, and what their index leaves out. Returns the files whose identity may have changed.
 */
export function shareWithUnread(entries: Entry[], read: Entry, described: ImageMetadata): Entry[] {
  const [own] = read.file.images;
  const { frameOfReferenceUid } = own;
  const fills = Boolean(read.source.listing && own.studyAttributes && !described.studyAttributes);
  // With neither UID, the key of its frame of reference is made of the file's own UID or content.
  const changed = frameOfReferenceUid || own.seriesUid ? [] : [read];
  if (frameOfReferenceUid === described.frameOfReferenceUid && !fills) return changed;
  for (const entry of entries) {
    const [metadata] = entry.images ?? [];
    if (!metadata || metadata.seriesUid !== described.seriesUid || isRead(entry)) continue;
    const isAlike = metadata.frameOfReferenceUid === described.frameOfReferenceUid;
    if (!isAlike && !fills) continue;
    entry.images = entry.images?.map((image) => ({
      ...image,
      ...(isAlike && { frameOfReferenceUid }),
      ...(fills && seriesWide(own, image)),
    }));
    changed.push(entry);
  }
  return [read, ...changed];
}
