import type { Vec3 } from '../../geometry/vector.js';
import type { Code } from '../../image/codes.js';
import type { SpacingSource } from '../../image/image-metadata.js';
import type { ImageReference } from '../../series/frame-of-reference.js';

/**
 * What the points of each type are:
 * - `freehand`: the vertices. A closed one does not repeat its first.
 * - `length`: the ends. `angle`: an end, the vertex, the other end. `arrow`: the tip, then the tail.
 * - `axes`, `ellipse`: the ends of the long axis, then those of the short. `ellipsoid`: the ends of three axes.
 * - `rectangle`: the corners in order. `point`: one or more.
 * - `text`: its place. `cobb`: the ends of one line, then those of the other.
 * - `box`: two opposite corners. Its edges run along the patient's axes.
 * - `finding`: none. It is what a report says without marking a place.
 */
export type AnnotationType =
  | 'freehand'
  | 'length'
  | 'angle'
  | 'axes'
  | 'ellipse'
  | 'rectangle'
  | 'point'
  | 'arrow'
  | 'text'
  | 'cobb'
  | 'box'
  | 'ellipsoid'
  | 'finding';

export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

/** A number as a report gave it. `unit` is a UCUM code. */
export interface ReportedValue {
  name: Code;
  value: number;
  unit: Code;
}

/** An annotation as it is stored. Never changed: an edit makes another with the same id. */
export interface Shape {
  /** A UID, which is the Tracking Unique Identifier in a report. One that came from JSON may be any text. */
  id: string;
  type: AnnotationType;
  /** What the points are coordinates in: see `frameOfReferenceKeyOf`. */
  frameOfReference: string;
  /** LPS millimetres, or for an image without a position, coordinates in the plane that `planeOf` gives it. */
  points: Vec3[];
  /** Always true for an ellipse and a rectangle, and false for all but those and freehand contours. */
  closed: boolean;
  /** Closed contours inside a closed freehand one, which are not part of it. */
  holes: Vec3[][];
  /** The unit normal of its plane, of either sign. Undefined for what has none, such as a point or a path through space. */
  normal?: Vec3;
  label: string;
  /** `#rrggbb`. Undefined takes the page's style. */
  color?: string;
  locked: boolean;
  hidden: boolean;
  /** From the shape's centre to where the user put its text box. */
  textOffset?: Vec3;
  image?: ImageReference;
  finding?: Code;
  sites?: Code[];
  /** The page's own. */
  data?: JsonValue;
  /** What its report said. Dropped once its points change. */
  reported?: ReportedValue[];
  /** The id of the segment that it was traced from. It lasts as long as the page, and is in no file. */
  segment?: string;
}

/** The numbers of a shape, as far as they apply. */
export interface Stats {
  /** Of an open shape; the long axis; or the same as `perimeter`. */
  length?: number;
  /** Of the outer outline. */
  perimeter?: number;
  /** The short axis. */
  width?: number;
  /** A box has its sides as `length`, `width` and `depth`, the longest first. */
  depth?: number;
  /** Of a box, in cubic millimetres. */
  volume?: number;
  lengthUnit?: 'mm' | 'px';
  area?: number;
  areaUnit?: 'mm²' | 'px²';
  /** Where the spacing behind the lengths came from. `user` is a calibration. */
  spacingSource?: SpacingSource | 'user';
  /** Degrees. */
  angle?: number;
  /** Pixels whose centres are inside, and their values. A point has its pixel's value as all of them. */
  count?: number;
  mean?: number;
  stdDev?: number;
  min?: number;
  max?: number;
  unit?: string;
}

/** By `calibrationKeyOf`: the millimetres that the user says one unit of a frame of reference is. */
export type Calibrations = Readonly<Record<string, number>>;
