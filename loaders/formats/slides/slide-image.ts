import { DicomError } from '../../../core/base/problem.js';
import type { Vec2 } from '../../../core/geometry/vector.js';
import type { Frame } from '../../../core/image/frame.js';
import type { FrameSize } from '../../codecs/decoder.js';
import { DataSet } from '../../dicom/data-set.js';
import { FrameGroups } from '../../dicom/image/frame-groups.js';
import { readPixelFormat, type PixelFormat } from '../../dicom/image/pixel-format.js';
import * as Tag from '../../dicom/tags.js';

const MAX_TILE_PIXELS = 2 ** 24;
const MAX_FRAMES = 4_000_000;

/** One instance of a slide: a level, a part of one, or a picture of the label (PS3.3 A.32.8). */
export interface SlideImage {
  name: string;
  dataSet: DataSet;
  /** Of one tile. */
  format: PixelFormat;
  frames: number;
  columns: number;
  rows: number;
  /** Millimetres across and down a pixel. */
  spacing?: Vec2;
  /** `VOLUME`, `THUMBNAIL`, `LABEL` or `OVERVIEW`. */
  flavor: string;
  opticalPath?: string;
}

export interface OpenImage extends SlideImage {
  lossy: boolean;
  /** `index` is zero-based. `needed` is the part of the tile that lies within the slide. */
  readFrame(index: number, signal: AbortSignal, needed: FrameSize): Promise<Frame>;
}

/** A slide has more frames than a stack may, and its pixels are not at hand. */
function tileFormatOf(dataSet: DataSet): PixelFormat {
  const tile = new DataSet();
  for (const [tag, element] of dataSet.elements) if (tag !== Tag.NumberOfFrames) tile.elements.set(tag, element);
  tile.elements.set(Tag.PixelData, { bytes: new Uint8Array(2), littleEndian: true, items: () => [] });
  return readPixelFormat(tile);
}

export function describeImage(dataSet: DataSet, name: string): SlideImage {
  const [columns, rows] = [Tag.TotalPixelMatrixColumns, Tag.TotalPixelMatrixRows].map((tag) =>
    dataSet.number(tag, 'UL'),
  );
  if (!columns || !rows || columns < 0 || rows < 0 || columns % 1 || rows % 1)
    throw new DicomError('no-image', 'This DICOM file is not a tiled slide. Choose the files of a slide.');
  const format = tileFormatOf(dataSet);
  const { samples, photometric, bitsAllocated } = format;
  if (
    dataSet.code(Tag.Modality) === 'SEG' ||
    (bitsAllocated !== 8 && bitsAllocated !== 16) ||
    (samples === 1 && !photometric.startsWith('MONO'))
  )
    throw new DicomError(
      'unsupported-image',
      'This tiled image is not grey or RGB of 8 or 16 bits, so it cannot be shown.',
    );
  const frames = Math.max(1, Math.floor(dataSet.number(Tag.NumberOfFrames) ?? 1));
  if (format.columns * format.rows > MAX_TILE_PIXELS || frames > MAX_FRAMES) {
    const limits = `${MAX_TILE_PIXELS} pixels a tile and ${MAX_FRAMES} tiles`;
    throw new DicomError(
      'too-large',
      `This slide has ${frames} tiles of ${format.columns} × ${format.rows}. The limits are ${limits}.`,
    );
  }
  const [down, across] = new FrameGroups(dataSet, 0).numbers(Tag.PixelMeasuresSequence, Tag.PixelSpacing);
  return {
    name,
    dataSet,
    format,
    frames,
    columns,
    rows,
    spacing: across > 0 && down > 0 && Number.isFinite(across + down) ? [across, down] : undefined,
    flavor: dataSet.texts(Tag.ImageType)[2]?.toUpperCase() || 'VOLUME',
    opticalPath: dataSet.item(Tag.OpticalPathSequence)?.text(Tag.OpticalPathIdentifier),
  };
}
