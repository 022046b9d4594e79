import type { Tile } from './webgl.js';

/** A part of a picture, from its top left, and its place on the shared canvas. */
export interface Piece {
  left: number;
  top: number;
  tile: Tile;
}

/** Cuts a picture into pieces no larger than `side`. They have no place yet. */
export function cutUp(width: number, height: number, side: number): Piece[] {
  const starts = (length: number): number[] =>
    Array.from({ length: Math.ceil(length / side) }, (_, index) => index * side);
  return starts(height).flatMap((top) =>
    starts(width).map((left) => ({
      left,
      top,
      tile: { x: 0, y: 0, width: Math.min(side, width - left), height: Math.min(side, height - top) },
    })),
  );
}

/** Places pieces in rows on a square of `side`, in order, starting a new pass whenever that is full. */
export function pack<Item extends Piece>(pieces: Item[], side: number): Item[][] {
  const passes: Item[][] = [[]];
  let x = 0;
  let y = 0;
  let rowHeight = 0;
  for (const piece of pieces) {
    const { tile } = piece;
    if (x + tile.width > side) {
      x = 0;
      y = y + rowHeight;
      rowHeight = 0;
    }
    if (y + tile.height > side) {
      passes.push([]);
      x = 0;
      y = 0;
      rowHeight = 0;
    }
    Object.assign(tile, { x, y });
    passes.at(-1)!.push(piece);
    x += tile.width;
    rowHeight = Math.max(rowHeight, tile.height);
  }
  return passes;
}
