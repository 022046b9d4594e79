import type { Provenance } from '../../../core/editing/annotations/provenance.js';
import type { Calibrations, ReportedValue, Shape, Stats } from '../../../core/editing/annotations/shape.js';
import type { Code } from '../../../core/image/codes.js';
import type { OpenImage } from '../../../core/series/frame-of-reference.js';

/** What a file of annotations holds. */
export interface Annotations {
  shapes: Shape[];
  calibrations: Calibrations;
  /** A sentence for each thing in the file that could not be taken over. */
  skipped: string[];
}

/** A shape on its way out. */
export interface Measured extends Provenance {
  shape: Shape;
  stats: Stats;
  /** The acquired image that it lies in and that its values are from, if there is one. */
  image?: OpenImage;
  /** The millimetres in one unit, if the user has calibrated its frame of reference. */
  calibration?: number;
}

/** A reported value that is one of several of its concept, such as a mean. Its name ends with this in brackets. */
export interface DerivedValue extends ReportedValue {
  derivation?: Code;
}
