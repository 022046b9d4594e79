// Puts the segments of a session back on the images that they were made on.

import { seriesAmongFiles, seriesShownIn } from '../../../core/editing/annotations/own-series.js';
import type { HeldSegment } from '../../../core/editing/segmentation/mask-store.js';
import { referenceVolumesIn, type ReferenceVolume } from '../../../core/editing/segmentation/reference-volume.js';
import { sameVoxels } from '../../../core/labelmap/mask-sets.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { sameGrid } from '../../../core/labelmap/voxel-grid.js';
import type { SeriesGeometry } from '../../../core/series/series-geometry.js';
import type { View } from '../../../core/viewport/view.js';
import { readMasks } from '../../formats/masks/read.js';
import { imagesKeyOf, type ImagesKey, type StoredSegment } from '../../formats/sessions/stored-segments.js';

/** Reads a series that no viewport shows. Undefined if the study has none such. */
export type OpenSeries = (key: ImagesKey) => AsyncIterable<SeriesGeometry>;

/** The very images, or else their series, which may have gained or lost slices. A segment has its own grid. */
function volumeIn(geometry: SeriesGeometry, key: ImagesKey, exactly: boolean): ReferenceVolume | undefined {
  if (geometry.slices[0].metadata.seriesUid !== key.series) return undefined;
  const volumes = referenceVolumesIn(geometry).filter(
    (each) => imagesKeyOf(each).frameOfReference === key.frameOfReference,
  );
  return volumes.find((each) => imagesKeyOf(each).digest === key.digest) ?? (exactly ? undefined : volumes.at(0));
}

async function findImages(key: ImagesKey, views: View[], open?: OpenSeries): Promise<ReferenceVolume | undefined> {
  const shown = seriesShownIn(views);
  const series = [...shown, ...shown.flatMap((each) => seriesAmongFiles(each.series, key.series ?? '') ?? [])];
  const among = (exactly: boolean): ReferenceVolume | undefined =>
    series.map((geometry) => volumeIn(geometry, key, exactly)).find(Boolean);
  if (!among(true) && open) {
    for await (const geometry of open(key)) {
      series.push(geometry);
      if (among(true)) break;
    }
  }
  return among(true) ?? among(false);
}

/** A segment of a structure set is tied to that set again, so that what is untouched is still written back as it came. */
function tiedTo(stored: Omit<HeldSegment, 'source'>, read: Segment[]): HeldSegment {
  const twin = read.find(({ asRead }) => asRead?.index === stored.asRead?.index);
  if (!twin || !sameGrid(twin.grid, stored.grid)) return { ...stored, source: read.at(0)?.source, asRead: undefined };
  const mask = sameVoxels(twin.mask, stored.mask) ? twin.mask : stored.mask;
  return { ...stored, source: twin.source, asRead: twin.asRead, grid: twin.grid, mask };
}

/** `unplaced` are those whose images are not open. */
export async function placeSegments(
  segments: readonly StoredSegment[],
  views: View[],
  open?: OpenSeries,
): Promise<{ placed: HeldSegment[]; unplaced: StoredSegment[] }> {
  const volumes = new Map<string, ReferenceVolume | undefined>();
  const structureSets = new Map<Uint8Array, Segment[]>();
  const placed: HeldSegment[] = [];
  const unplaced: StoredSegment[] = [];
  for (const segment of segments) {
    const { images, from, ...own } = segment;
    if (!volumes.has(images.digest)) volumes.set(images.digest, await findImages(images, views, open));
    const referenceVolume = volumes.get(images.digest);
    if (!referenceVolume) {
      unplaced.push(segment);
      continue;
    }
    const { target } = referenceVolume;
    const held = { ...own, referenceVolume, grid: sameGrid(own.grid, target.grid) ? target.grid : own.grid };
    if (from && 'structureSet' in from) {
      const bytes = from.structureSet;
      const read = structureSets.get(bytes) ?? (await readMasks([{ bytes, name: '' }], target)).segments;
      structureSets.set(bytes, read);
      placed.push(tiedTo(held, read));
    } else placed.push({ ...held, source: from?.source });
  }
  return { placed, unplaced };
}
