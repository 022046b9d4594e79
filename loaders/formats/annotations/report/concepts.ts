import type { Code } from '../../../../core/image/codes.js';

/** A code, with the others that have meant the same: mostly SNOMED's retired identifiers (PS3.16 O). */
export interface Concept extends Code {
  synonyms?: string[];
}

const dcm = (value: string, meaning: string): Concept => ({ value, scheme: 'DCM', meaning });
const sct = (value: string, meaning: string, ...synonyms: string[]): Concept => ({
  value,
  scheme: 'SCT',
  meaning,
  synonyms,
});

/** A private coding scheme (PS3.3 8.2), for what the standard has no concept of. */
export const OUR_SCHEME = '99DICOMELEMENTS';
export const ours = (value: string, meaning: string): Concept => ({ value, scheme: OUR_SCHEME, meaning });

export const ucum = (value: string, meaning: string = value): Code => ({ value, scheme: 'UCUM', meaning });
export const NO_UNITS = ucum('1', 'no units');

export function is(code: Code | undefined, concept: Concept): boolean {
  if (!code) return false;
  if (code.scheme === concept.scheme && code.value === concept.value) return true;
  return (
    ['SCT', 'SRT', 'SNM3', '99SDM', 'DCM'].includes(code.scheme) && Boolean(concept.synonyms?.includes(code.value))
  );
}

export const REPORT = dcm('126000', 'Imaging Measurement Report');
export const LANGUAGE = dcm('121049', 'Language of Content Item and Descendants');
export const ENGLISH: Code = { value: 'en', scheme: 'RFC5646', meaning: 'English' };
export const OBSERVER_TYPE = dcm('121005', 'Observer Type');
export const DEVICE = dcm('121007', 'Device');
export const DEVICE_UID = dcm('121012', 'Device Observer UID');
export const DEVICE_NAME = dcm('121013', 'Device Observer Name');
export const PROCEDURE = dcm('121058', 'Procedure reported');
export const IMAGING = sct('363679005', 'Imaging procedure');
export const IMAGE_LIBRARY = dcm('111028', 'Image Library');
export const IMAGE_LIBRARY_GROUP = dcm('126200', 'Image Library Group');
export const MEASUREMENTS = dcm('126010', 'Imaging Measurements');
export const GROUP = dcm('125007', 'Measurement Group');
export const TRACKING_ID = dcm('112039', 'Tracking Identifier');
export const TRACKING_UID = dcm('112040', 'Tracking Unique Identifier');
export const FINDING = dcm('121071', 'Finding');
export const COMMENT = dcm('121106', 'Comment');
export const CENTER = dcm('111010', 'Center');
export const SITE = sct('363698007', 'Finding Site', 'G-C0E3');
export const IMAGE_REGION = dcm('111030', 'Image Region');
export const VOLUME_SURFACE = dcm('121231', 'Volume Surface');
export const SOURCE_SERIES = dcm('121232', 'Source series for segmentation');
export const SERIES_UID = dcm('112002', 'Series Instance UID');
export const SOURCE = dcm('121112', 'Source of Measurement');
export const DERIVATION = dcm('121401', 'Derivation');

export const LENGTH = sct('410668003', 'Length', 'G-D7FE', 'G-A22A');
export const LONG_AXIS = sct('103339001', 'Long Axis', 'G-A185');
export const SHORT_AXIS = sct('103340004', 'Short Axis', 'G-A186');
export const PERIMETER = sct('131191004', 'Perimeter', 'G-A197');
export const AREA = sct('42798000', 'Area', 'G-A166', 'G-A16A', '131184002');
export const ANGLE = sct('1483009', 'Angle', 'G-A160', '110859');
export const COBB_ANGLE = sct('285285000', 'Cobb angle');
export const WIDTH = sct('103355008', 'Width', 'G-A220');
export const DEPTH = sct('131197000', 'Depth', 'G-D785');
export const VOLUME = sct('118565006', 'Volume', 'G-D705');
export const QUANTITY = sct('246205007', 'Quantity', 'G-C1C6');
export const MEAN = sct('373098007', 'Mean', 'R-00317');
export const STANDARD_DEVIATION = sct('386136009', 'Standard Deviation', 'R-10047');
export const MINIMUM = sct('255605001', 'Minimum', 'R-404FB');
export const MAXIMUM = sct('56851009', 'Maximum', 'G-A437');
export const ATTENUATION = dcm('112031', 'Attenuation Coefficient');
export const SUV = dcm('126401', 'SUVbw');
export const DOSE = dcm('128513', 'Absorbed Dose');

// Files hold these, so they can never change.
export const PIXEL_VALUE = ours('value', 'Pixel value');
export const PIXEL_COUNT = ours('count', 'Pixel count');
export const TYPE = ours('type', 'Annotation type');
export const ID = ours('id', 'Annotation identifier');
export const COLOR = ours('color', 'Display color');
export const DATA = ours('data', 'Annotation data');
export const NORMAL = ours('normal', 'Plane normal');
export const TEXT_OFFSET = ours('text-offset', 'Text box offset');
export const CALIBRATION = ours('calibration', 'Calibration factor');
export const STATE = ours('state', 'Annotation state');
export const LOCKED = ours('locked', 'Locked');
export const HIDDEN = ours('hidden', 'Hidden');
export const UNLABELLED = ours('unlabelled', 'Unlabelled');
