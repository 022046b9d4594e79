import { DicomError } from '../../../core/base/problem.js';
import type { Box, Tile } from '../../../core/slides/slide.js';
import type { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';
import type { SlideImage } from './slide-image.js';

/** Tiles may overlap a little. This many starting within one tile's area would swamp the view. */
const MAX_OVERLAP = 16;

export interface TileLayout {
  tilesIn: (box: Box) => Tile[];
  /** The level has further focal planes or optical paths. */
  layered: boolean;
}

/** The frames of a concatenation that come before this part's (PS3.3 C.7.6.16.2.2.4). */
export const frameOffsetOf = ({ dataSet }: SlideImage): number =>
  dataSet.number(Tag.ConcatenationFrameOffsetNumber, 'UL') ?? 0;

function tileAt({ format, columns, rows }: SlideImage, frame: number, x: number, y: number): Tile {
  return { frame, x, y, width: Math.min(format.columns, columns - x), height: Math.min(format.rows, rows - y) };
}

/** The cells of the grid of tiles that a box touches. `before` adds those to the left and above. */
function cellsIn({ format, columns, rows }: SlideImage, [left, top, right, bottom]: Box, before: number): number[][] {
  const span = (from: number, to: number, size: number, end: number): number[] => {
    const first = Math.floor(Math.max(0, from) / size) - before;
    return Array.from({ length: Math.ceil(Math.min(to, end) / size) - first }, (_, step) => first + step);
  };
  const across = span(left, right, format.columns, columns);
  return span(top, bottom, format.rows, rows).flatMap((row) => across.map((column) => [column, row]));
}

/** Along each row, then down, then through focal planes, then optical paths (PS3.3 C.7.6.17.3). */
function fullLayout(image: SlideImage): TileLayout {
  const { format, dataSet } = image;
  const across = Math.ceil(image.columns / format.columns);
  return {
    layered:
      dataSet.number(Tag.TotalPixelMatrixFocalPlanes, 'UL')! > 1 || dataSet.items(Tag.OpticalPathSequence).length > 1,
    tilesIn: (box) =>
      cellsIn(image, box, 0).map(([column, row]) =>
        tileAt(image, row * across + column, column * format.columns, row * format.rows),
      ),
  };
}

const unplaced = (): DicomError =>
  new DicomError('damaged', 'This slide does not say where its tiles belong. Export it again.');

/** Each frame says where it is (PS3.3 C.8.12.6.1). Of several in one place, the one nearest the glass is taken. */
function sparseLayout(parts: SlideImage[]): TileLayout {
  const [image] = parts;
  const cells = new Map<string, (Tile & { z: number })[]>();
  let layered = false;
  for (const part of parts) {
    const shared = part.dataSet.item(Tag.SharedFunctionalGroupsSequence);
    const perFrame = part.dataSet.items(Tag.PerFrameFunctionalGroupsSequence);
    for (let index = 0; index < part.frames; index++) {
      const macro = (tag: number): DataSet | undefined => perFrame[index]?.item(tag) ?? shared?.item(tag);
      const position = macro(Tag.PlanePositionSlideSequence);
      const column = position?.number(Tag.ColumnPositionInTotalImagePixelMatrix, 'SL');
      const row = position?.number(Tag.RowPositionInTotalImagePixelMatrix, 'SL');
      if (column === undefined || row === undefined) throw unplaced();
      const path = macro(Tag.OpticalPathIdentificationSequence)?.text(Tag.OpticalPathIdentifier);
      const otherPath = path !== undefined && path !== (image.opticalPath ?? path);
      layered ||= otherPath;
      const z = position!.number(Tag.ZOffsetInSlideCoordinateSystem) ?? 0;
      const tile = { ...tileAt(image, frameOffsetOf(part) + index, column - 1, row - 1), z };
      if (otherPath || tile.width <= 0 || tile.height <= 0) continue;

      const key = [Math.floor(tile.x / image.format.columns), Math.floor(tile.y / image.format.rows)].join();
      const cell = cells.get(key) ?? cells.set(key, []).get(key)!;
      const same = cell.findIndex(({ x, y }) => x === tile.x && y === tile.y);
      layered ||= same >= 0;
      if (same < 0) cell.push(tile);
      else if (z < cell[same].z) cell[same] = tile;
      if (cell.length > MAX_OVERLAP)
        throw new DicomError('too-large', `Over ${MAX_OVERLAP} tiles of this slide overlap, which is the limit.`);
    }
  }
  return { layered, tilesIn: (box) => cellsIn(image, box, 1).flatMap((cell) => cells.get(cell.join()) ?? []) };
}

/** Where the tiles of a level's first focal plane and optical path are. `parts` has one image, or a concatenation's. */
export function layoutOf(parts: SlideImage[]): TileLayout {
  const [image] = parts;
  const { dataSet, format, frames } = image;
  const single = frames === 1 && image.columns <= format.columns && image.rows <= format.rows;
  const full = dataSet.code(Tag.DimensionOrganizationType) === 'TILED_FULL';
  return full || (single && !dataSet.has(Tag.PerFrameFunctionalGroupsSequence))
    ? fullLayout(image)
    : sparseLayout(parts);
}
