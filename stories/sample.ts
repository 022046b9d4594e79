// Relative, so that a built Storybook works in any folder.
export const STUDY = 'sample/study.json';
/** The same files in a study index, which describes each of them. */
export const STUDY_INDEX = 'sample/index.json';
export const CT = 'sample/ct/{001..120}.dcm';
export const PET = 'sample/pet/{001..090}.dcm';
export const CINE = 'sample/cine.dcm';
export const LARGE_IMAGE = 'sample/large.dcm';
export const SLIDE = 'sample/slide/{0..4}.dcm';
export const REPORT = 'sample/report.dcm';
export const SEG = 'sample/seg.dcm';
export const PDF = 'sample/pdf.dcm';

/** The file of a zero-based CT slice. */
export const ctFile = (slice: number): string => `sample/ct/${String(slice + 1).padStart(3, '0')}.dcm`;
