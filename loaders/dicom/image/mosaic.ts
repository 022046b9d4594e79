import type { ImageFile } from '../../../core/data/source.js';
import type { Frame, PixelArray } from '../../../core/image/frame.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import type { DataSet } from '../data-set.js';
import * as Tag from '../tags.js';
import { readMosaicLayout, type MosaicLayout } from './mosaic-layout.js';

const ADVICE = 'Export it again with its private attributes.';

const warned = ({ warnings = [] }: ImageMetadata, message: string): ImageMetadata['warnings'] => [
  ...warnings,
  { code: 'invalid-metadata', message, misleading: true },
];

function tilesOf(
  mosaic: ImageMetadata,
  { columns, rows, positions, orientation, doubt }: MosaicLayout,
): ImageMetadata[] {
  const across = mosaic.columns / columns;
  const warnings = doubt
    ? warned(mosaic, `This mosaic does not say where all of its slices lie, ${doubt}. ${ADVICE}`)
    : mosaic.warnings;
  return positions.map((position, index) => {
    const left = (index % across) * columns;
    const top = Math.floor(index / across) * rows;
    return {
      ...mosaic,
      columns,
      rows,
      position,
      orientation,
      tile: { left, top },
      byteLength: (mosaic.byteLength * columns * rows) / (mosaic.columns * mosaic.rows),
      overlays: mosaic.overlays?.map((overlay) => ({ ...overlay, left: overlay.left - left, top: overlay.top - top })),
      shutter: undefined,
      warnings,
    };
  });
}

function cut({ pixels, bits }: Frame, mosaic: ImageMetadata, { columns, rows, tile }: ImageMetadata): Frame {
  const samples = mosaic.kind === 'rgb' ? 3 : 1;
  const own = new (pixels.constructor as new (length: number) => PixelArray)(columns * rows * samples);
  for (let row = 0; row < rows; row++) {
    const start = ((tile!.top + row) * mosaic.columns + tile!.left) * samples;
    own.set(pixels.subarray(start, start + columns * samples), row * columns * samples);
  }
  return { pixels: own, bits };
}

/** A file whose Image Type says that it is a mosaic, as a file with a frame for each tile. */
export function unpackMosaic(top: DataSet, file: ImageFile): ImageFile {
  const { images } = file;
  const [mosaic] = images;
  // Programs that cut a mosaic into slices may leave its Image Type as it was.
  if (Math.max(...top.numbers(Tag.AcquisitionMatrix, 'US').slice(0, 4)) >= Math.max(mosaic.columns, mosaic.rows))
    return file;

  const layout = images.length === 1 ? readMosaicLayout(top, mosaic) : undefined;
  if (!layout) {
    const message = `This image is a mosaic of slices, and does not say how to cut it. It is shown whole, with no position. ${ADVICE}`;
    const unplaced = images.map((image) => ({ ...image, position: undefined, warnings: warned(image, message) }));
    return { ...file, images: unplaced };
  }

  const tiles = tilesOf(mosaic, layout);
  let decoding: Promise<Frame> | undefined;
  return {
    ...file,
    images: tiles,
    // The decoded mosaic is kept with the file.
    byteLength: file.byteLength + mosaic.byteLength,
    async decode(index, signal) {
      decoding ??= file.decode(0, signal).catch((error: unknown) => {
        decoding = undefined;
        throw error;
      });
      return cut(await decoding, mosaic, tiles[index]);
    },
  };
}
