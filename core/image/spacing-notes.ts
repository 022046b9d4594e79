import type { SpacingSource } from './image-metadata.js';

/** The note shown beside a length whose pixel spacing may not be true in the patient. */
export const SPACING_NOTES: Record<SpacingSource | 'user', string> = {
  patient: '',
  calibrated: 'calibrated',
  detector: 'at detector',
  magnification: 'estimated',
  ultrasound: 'in scan region',
  scanned: 'on film',
  unknown: 'uncalibrated',
  user: 'calibrated by hand',
};
