import type { Plane } from '../geometry/plane.js';
import type { Vec3 } from '../geometry/vector.js';
import type { PixelArray } from './frame.js';
import type { FileWindow } from './image-metadata.js';

/** A value is `pixels[row × columns + column] × slope + intercept`. The pixels may be shared: never change them. */
export interface SliceData {
  pixels: PixelArray;
  slope: number;
  intercept: number;
}

export interface VolumeSlice {
  /** The centre of its top-left pixel, in LPS millimetres. Slices need not be evenly spaced, nor squarely stacked. */
  position: Vec3;
  /** Fetches and decodes what it needs. A slice whose `load` is never called costs nothing. */
  load(): Promise<SliceData>;
}

/** A volume before any of it is loaded: parallel slices on one grid, in order of position. */
export interface Volume extends Omit<Plane, 'origin'> {
  slices: VolumeSlice[];
  /** A default window in place of the file's, in the unit that probes report. */
  window?: FileWindow;
}

/** Changes what is displayed. Probes and measurements still read the acquired values. */
export type VolumeModifier = (volume: Volume) => Volume;
