import { checkedProperties } from './checked-properties.js';
import type { ImageMetadata, ImageProperties, SpacingSource } from './image-metadata.js';
import type { ValueScale } from './value-scale.js';

/** What a page may know of an image. `unit` and `windows` are as probes report, so in SUVbw where it can be derived. */
export interface ImageInfo extends Omit<ImageProperties, 'slope' | 'intercept'> {
  columns: number;
  rows: number;
  kind: 'grey' | 'rgb' | 'palette';
  unit: string;
  /** Where `pixelSpacing` holds, if it came from a DICOM file. */
  spacingSource?: SpacingSource;
  /** It has been through lossy compression. */
  lossy: boolean;
}

/** A copy, so that a page cannot change what viewports share. */
export function describeImage({ metadata, scale }: { metadata: ImageMetadata; scale: ValueScale }): ImageInfo {
  const { columns, rows, kind, spacingSource, lossy = false } = metadata;
  const { unit, factor } = scale;
  const windows = metadata.windows?.map((each) => ({
    ...each,
    center: each.center * factor,
    width: each.width * factor,
  }));
  const properties = checkedProperties({ ...metadata, windows, slope: undefined, intercept: undefined });
  return { ...properties, columns, rows, kind, unit, spacingSource, lossy };
}
