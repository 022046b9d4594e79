import type { Warning } from '../base/problem.js';
import type { Vec2 } from '../geometry/vector.js';
import type { ImageProperties } from '../image/image-metadata.js';

/** Left, top, right and bottom. */
export type Box = [number, number, number, number];

/** A tile's place in its level's pixels, from the top left. A tile at the edge is cut to the level's size. */
export interface Tile {
  frame: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

/** One resolution of a slide. */
export interface PyramidLevel {
  columns: number;
  rows: number;
  tileColumns: number;
  tileRows: number;
  /** The width and height of one of its pixels, in pixels of the finest level. */
  factor: Vec2;
  /** The tiles that touch a box of its pixels. */
  tilesIn(box: Box): Tile[];
  /** The tile's RGBA, row by row. */
  read(tile: Tile, signal: AbortSignal): Promise<Uint8ClampedArray<ArrayBuffer>>;
}

export interface Slide {
  /** Finest first. */
  levels: PyramidLevel[];
  /** Millimetres across and down a pixel of the finest level. Undefined if the file does not say. */
  spacing?: Vec2;
  /** The CSS colour for areas where no tile was scanned. */
  background: string;
  identity: ImageProperties & { container?: string; lossy: boolean };
  /** The attributes of its finest level, as its loader holds them. */
  header: unknown;
  warnings: Warning[];
}

/** A slide has at least one level. */
export const coarsestLevel = ({ levels }: Slide): PyramidLevel => levels[levels.length - 1];
