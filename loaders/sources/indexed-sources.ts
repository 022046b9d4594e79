// The sources of the files in a study.json or an OHIF manifest. A file is fetched only when its pixels are needed.

import { DicomError } from '../../core/base/problem.js';
import type { ImageFile, Source, SourceList } from '../../core/data/source.js';
import type { ImageMetadata } from '../../core/image/image-metadata.js';
import { resolveUrl } from '../bytes/urls.js';
import type { IndexedFile } from '../formats/indexes/indexed-file.js';
import { readBytes } from './read-bytes.js';
import { sourcesOf, type SourceOptions } from './sources.js';

/** How far a number in an index may be from the file's: millimetres for a position, and far less for the others. */
const TOLERANCES = { position: 0.01, orientation: 1e-4, pixelSpacing: 1e-5 };

const SAME = ['sopInstanceUid', 'seriesUid', 'instanceNumber', 'columns', 'rows', 'kind'] as const;

/** The name of the first thing that a file has otherwise than it was described. */
export function differenceOf(listed: ImageMetadata[], content: ImageFile | SourceList): string | undefined {
  const images = 'images' in content ? content.images : [];
  if (images.length !== listed.length) return 'number of frames';
  for (const [frame, image] of images.entries()) {
    const described = listed[frame];
    const other = SAME.find((name) => image[name] !== described[name]);
    if (other) return other;
    // A writer may have left either of these out, or have made one up for a file without it.
    for (const name of ['patientId', 'studyUid'] as const)
      if (image[name] && described[name] && image[name] !== described[name]) return name;
    for (const name of ['position', 'orientation', 'pixelSpacing'] as const) {
      const [found, expected] = [image[name] ?? [], described[name] ?? []] as number[][];
      const isNear = (value: number, at: number): boolean => Math.abs(value - expected[at]) <= TOLERANCES[name];
      if (found.length !== expected.length || !found.every(isNear)) return name;
    }
  }
  return undefined;
}

/** What metadata providers make of some frames. Undefined if they move one, since the description then does not hold. */
export function provided(
  images: ImageMetadata[],
  source: Source,
  { engine }: SourceOptions,
): ImageMetadata[] | undefined {
  const placeOf = ({ seriesUid, position, orientation, pixelSpacing }: ImageMetadata): string =>
    [seriesUid, position, orientation, pixelSpacing].join();
  const resolved = images.map((image, frame) => engine.metadata.resolve(image, source, frame));
  return resolved.every((image, frame) => placeOf(image) === placeOf(images[frame])) ? resolved : undefined;
}

function sourceOf({ url, images, object, thumbnail }: IndexedFile, index: Source, options: SourceOptions): Source {
  const [file, second] = sourcesOf(url, 0, 1, options);
  if (second) throw new DicomError('invalid-source', 'A study index must list each file by itself, not as a range.');
  const listing = { thumbnail: thumbnail && resolveUrl(thumbnail, options.base) };
  if (object) {
    const { identity, ...summary } = object;
    const error = new DicomError('no-image', 'The index lists this file as one with no images in it.', file.name);
    const skipped = Object.assign(error, { identify: () => ({ ...identity }) });
    return { ...file, listing: { ...listing, skipped, summary } };
  }
  const known = images && provided(images, file, options);
  if (!known) return { ...file, listing };
  return {
    ...file,
    // It is a file of its own, since its series and place are this index's.
    id: `${index.id}\n${file.id}`,
    known: known[0],
    listing: { ...listing, images: known },
    bytes: async (signal) => (await readBytes(file.url!, options, signal)).bytes,
    async read(context) {
      const content = await file.read(context);
      const difference = differenceOf(images, content);
      if (!difference) return content;
      throw new DicomError(
        'file-changed',
        `The file is not the one that its index describes: its ${difference} differs. Write the index again.`,
      );
    },
  };
}

/** `options.base` is the address of the index. */
export const indexedSources = (files: IndexedFile[], index: Source, options: SourceOptions): Source[] =>
  files.map((file) => sourceOf(file, index, options));
