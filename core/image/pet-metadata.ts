/** What to multiply rescaled values by to get SUVbw, or why that cannot be known. */
export type SuvResult = { factor: number } | { reason: string };

/** Gives a PET image's SUV factor, which depends on the earliest acquisition time in its series. */
export interface Pet {
  acquisitionTime: number | undefined;
  suv(earliestAcquisition: number): SuvResult;
}

/** What SUV is derived from. Times are seconds on the scanner's clock since 1970; durations are seconds. */
export interface PetMetadata {
  units?: string;
  suvType?: string;
  /** Undefined where the file does not say. */
  attenuationCorrected?: boolean;
  decayCorrection?: string;
  /** Kilograms, or grams as some scanners write it. */
  weight?: number;
  /** Metres, or centimetres as some scanners write it. */
  height?: number;
  sex?: string;
  /** Becquerels, or megabecquerels as some scanners write it. */
  dose?: number;
  halfLife?: number;
  injectionTime?: number;
  /** Seconds since midnight, for an injection whose date is not given. */
  injectionTimeOfDay?: number;
  seriesTime?: number;
  acquisitionTime?: number;
  /** The time that the values are corrected to, where the file states it outright. */
  decayReferenceTime?: number;
  frameDuration?: number;
  frameReferenceTime?: number;
  /** Philips' factors from counts to SUVbw and to Bq/ml. */
  suvFactor?: number;
  activityFactor?: number;
}
