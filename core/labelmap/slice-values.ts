/** The stored pixels of a slice of a mask's grid, row by row, and what turns one into a value with a unit. */
export interface SlicePixels {
  pixels: ArrayLike<number>;
  toValue(stored: number): number;
}

export type SliceValues = (k: number) => SlicePixels;

/** For work on a whole volume, whose slices may have to be fetched. */
export type AsyncSliceValues = (k: number) => Promise<SlicePixels>;
