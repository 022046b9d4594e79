import type { Vec3 } from '../geometry/vector.js';
import type { PixelArray } from '../image/frame.js';
import type { ImageProperties } from '../image/image-metadata.js';
import type { VolumeModifier } from '../image/volume.js';
import type { ImageLoaderContext } from './image-loader.js';

/** A URL whose image is known without fetching it, so that it is fetched only when its pixels are needed. */
export interface DescribedUrl extends ImageProperties {
  url: string;
  columns: number;
  rows: number;
  position: Vec3;
  orientation: NonNullable<ImageProperties['orientation']>;
  pixelSpacing: NonNullable<ImageProperties['pixelSpacing']>;
}

/** One item of `sources`. */
export type SourceInput = string | URL | Blob | ArrayBuffer | ArrayBufferView | DescribedUrl | RawVolume;

/** A volume that is already in memory. `position` and `orientation` are those of its first slice. */
export interface RawVolume extends Omit<ImageProperties, 'pixelSpacing'> {
  /** Columns, rows and slices. */
  dimensions: Vec3;
  /** Millimetres between columns, rows and slices. */
  spacing: Vec3;
  /** Row by row and slice by slice. Several volumes' worth are time points. */
  voxels: PixelArray;
  /** The position of each slice, where they are not `spacing[2]` apart along their normal, as with gantry tilt. */
  positions?: Vec3[];
  modifiers?: VolumeModifier[];
}

/** What `voxels()` gives. `unit` is not enumerable, so that `{ ...volume, voxels }` does not give other values that unit. */
export interface SeriesVoxels extends RawVolume {
  readonly unit: string;
}

/** Files to stream. Their URLs go to the image loaders. */
export interface StreamedVolume {
  sources: SourceInput[];
  modifiers?: VolumeModifier[];
}

export type VolumeLoader = (
  url: string,
  context: ImageLoaderContext,
) => RawVolume | StreamedVolume | Promise<RawVolume | StreamedVolume>;
