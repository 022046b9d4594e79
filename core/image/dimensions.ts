/** The attributes that distinguish images at the same position. Times are in milliseconds. */
export interface Dimensions {
  /** Dimension Index Values, without those that give the place (PS3.3 C.7.6.17). */
  indices?: number[];
  /** Temporal Position Identifier or Index. */
  temporalPosition?: number;
  /** Nuclear medicine's vectors (PS3.3 C.8.4.8), counted from 1. */
  energyWindow?: number;
  beatInterval?: number;
  timeSlot?: number;
  /** Percentages of the cycle. */
  respiratoryPhase?: number;
  cardiacPhase?: number;
  echoTime?: number;
  echoNumber?: number;
  component?: 'magnitude' | 'phase' | 'real' | 'imaginary';
  /** Degrees. */
  flipAngle?: number;
  repetitionTime?: number;
  /** Frame Type or Image Type, which tells water from fat, or a map from its source. */
  imageType?: string;
  /** s/mm². */
  bValue?: number;
  /** The diffusion gradient's direction, as text that is equal for equal directions. */
  direction?: string;
  frameReferenceTime?: number;
  triggerTime?: number;
  inversionTime?: number;
  stackId?: string;
  acquisitionNumber?: number;
  /** The date and time as DICOM writes them, which sorts as text. */
  acquiredAt?: string;
}
