import { DicomError } from '../../core/base/problem.js';
import { coarsestLevel } from '../../core/slides/slide.js';
import { openSlide } from '../../loaders/sources/slides/open-slide.js';
import type { SourceOptions } from '../../loaders/sources/sources.js';
import { toThumbnail } from './thumbnail.js';

const MAX_TILES = 16;
const MAX_PIXELS = 2 ** 24;

/** The coarsest level of a slide. A server would render its first tile, which is a corner of empty glass. */
export async function slideThumbnail(
  url: string,
  options: SourceOptions,
  signal: AbortSignal,
): Promise<HTMLCanvasElement> {
  const slide = await openSlide([url], options, signal);
  const level = coarsestLevel(slide);
  const { columns, rows, tileColumns, tileRows } = level;
  if (columns * rows > MAX_PIXELS || Math.ceil(columns / tileColumns) * Math.ceil(rows / tileRows) > MAX_TILES)
    throw new DicomError('too-large', 'The slide has no level that is small enough for a thumbnail.');
  const context = new OffscreenCanvas(columns, rows).getContext('2d')!;
  context.fillStyle = slide.background;
  context.fillRect(0, 0, columns, rows);
  for (const tile of level.tilesIn([0, 0, columns, rows]))
    context.putImageData(new ImageData(await level.read(tile, signal), tile.width, tile.height), tile.x, tile.y);
  return toThumbnail(context.canvas, columns / rows);
}
