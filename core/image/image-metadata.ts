// image/ describes one image, whatever its file format: its metadata, its decoded frame, and how stored values become
// values with a unit (rescale, SUV) and then colours (window/level, lookup tables, colour maps).

import type { FileIdentity } from '../base/file-identity.js';
import type { Warning } from '../base/problem.js';
import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { Dimensions } from './dimensions.js';
import type { Region } from './frame.js';
import type { Pet } from './pet-metadata.js';

export interface FileWindow {
  center: number;
  width: number;
  label?: string;
}

/** Inputs below `first` take the first entry, and those past the end take the last (PS3.3 C.11.1.1). */
export interface LookupTable {
  first: number;
  entries: ArrayLike<number>;
  /** The entries run from 0 to 2^bits - 1. */
  bits: number;
  label?: string;
  /** For a VOI table whose entries are not one value apart: the values that it spans. */
  window?: FileWindow;
}

export interface Palette {
  first: number;
  /** Red, green and blue from 0 to 255, entry after entry. */
  colors: Uint8Array;
  /** The entry of a stored value. A value beyond the table has its first or last entry. */
  rgbOf(stored: number): [number, number, number];
  /** From a stored value to a packed colour. A palette that is not `whole` leaves values below `first` to `grey`. */
  displayFunction(
    whole: boolean,
    level: (value: number) => number,
    grey: (stored: number) => number,
  ): (stored: number) => number;
}

/** A one-bit picture, packed from the lowest bit up, whose top-left pixel is at `left`, `top` of the image. */
export interface Bitmap {
  columns: number;
  rows: number;
  left: number;
  top: number;
  bits: Uint8Array;
  firstBit: number;
}

/** Only what lies inside every shape shows (PS3.3 C.7.6.11). Positions are zero-based column and row. */
export interface Shutter {
  rectangle?: { left: number; right: number; top: number; bottom: number };
  /** The radius is in pixel widths. */
  circle?: { center: Vec2; radius: number };
  polygon?: Vec2[];
  /** Set bits hide their pixels. */
  bitmap?: Bitmap;
  /** The grey of what is hidden, from 0 to 255. */
  level: number;
}

/** Where a spacing holds: only `patient` and `calibrated` promise true sizes in the body. */
export type SpacingSource =
  'patient' | 'calibrated' | 'detector' | 'magnification' | 'ultrasound' | 'scanned' | 'unknown';

export interface ScanRegion {
  /** Its first and last column and row: left, top, right, bottom. */
  bounds: number[];
  /** Millimetres between rows, then between columns. Undefined if it cannot be trusted. */
  spacing?: Vec2;
}

/** What an image loader or metadata provider can say about an image. Pairs keep DICOM's order, vertical first. */
export interface ImageProperties extends FileIdentity {
  /** Millimetres between rows, then between columns. */
  pixelSpacing?: Vec2;
  /** A pixel's height, then its width. Used where there is no spacing. */
  pixelAspectRatio?: Vec2;
  /** The centre of the top-left pixel, in LPS millimetres. */
  position?: Vec3;
  /** The direction along a row, then down a column. */
  orientation?: [number, number, number, number, number, number];
  /** Millimetres. */
  sliceThickness?: number;
  /** A pixel's value is `stored × slope + intercept`, in `unit`. */
  slope?: number;
  intercept?: number;
  unit?: string;
  /** The first is the default and the rest are presets. */
  windows?: FileWindow[];
  /** Low values are white. */
  inverted?: boolean;
  /** Milliseconds until the next frame. */
  frameTime?: number;
}

/** All that is known about one frame without decoding it. */
export interface ImageMetadata extends ImageProperties {
  columns: number;
  rows: number;
  /** A sample a pixel, three interleaved, or an index into `palette`. */
  kind: 'grey' | 'rgb' | 'palette';
  /** What the decoded frame is expected to take. */
  byteLength: number;
  /** A digest of its file's content, for an image without a SOP Instance UID. */
  digest?: string;
  modalityLut?: LookupTable;
  voiLuts?: LookupTable[];
  voiFunction?: 'LINEAR_EXACT' | 'SIGMOID';
  /** On a grey image it colours the stored values from `first` up (PS3.3 C.8.16.2.1.1.1). */
  palette?: Palette;
  /** The range of stored values that are no part of the image. */
  padding?: Vec2;
  overlays?: Bitmap[];
  shutter?: Shutter;
  /** Paints the shutter, and the overlays if they are shown. It comes with them, so that other images need no such code. */
  paintGraphics?: (out: Uint32Array, region: Region, metadata: ImageMetadata, showsOverlays: boolean) => void;
  spacingSource?: SpacingSource;
  /** The parts of an ultrasound image that show tissue. Lengths hold only within one. */
  regions?: ScanRegion[];
  /** Rough directions along a row and down a column, for side labels. False where letters would be wrong. */
  sides?: [Vec3, Vec3] | false;
  /** Laterality and view, such as `L MLO`. */
  view?: string;
  dimensions?: Dimensions;
  /** For a slice of a mosaic: the column and row of its first pixel in the file's one frame. */
  tile?: { left: number; top: number };
  lossy?: boolean;
  pet?: Pet;
  /** What else a file that we write must repeat of its patient and study, by DICOM tag. */
  studyAttributes?: Record<number, string | undefined>;
  /** How the patient's identity was removed, which such a file repeats too. */
  deidentificationCodes?: { value: string; scheme: string; meaning: string }[];
  warnings?: Omit<Warning, 'source'>[];
}
