import { writeNifti } from './nifti-writer.js';
import { evenly, ramp, scan } from './phantom.js';

/** A series on the phantom's grid whose every value is `value`. Its UIDs begin with that of its study. */
export const flatSeries = (study, number, value, attributes = {}) =>
  scan(typeof value === 'function' ? value : () => value, {
    size: 64,
    spacing: 1,
    heights: evenly(9, 2, -8),
    each: (index) => ({
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
      PatientID: `patient ${study}`,
      StudyDate: `2024030${study}`,
      StudyInstanceUID: `2.25.${study}`,
      FrameOfReferenceUID: `2.25.${study}.99`,
      SeriesInstanceUID: `2.25.${study}.${number}`,
      SOPInstanceUID: `2.25.${study}.${number}.${index}`,
      SeriesNumber: number,
      SeriesDescription: 'Chest',
      ...(typeof attributes === 'function' ? attributes(index) : attributes),
    }),
  });

/** 2,000 Bq/ml is an SUV of 1. */
export const petSeries = (study, number, suv) =>
  flatSeries(study, number, 2000 * suv, {
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.128',
    SeriesDescription: 'Uptake',
    Modality: 'PT',
    Units: 'BQML',
    DecayCorrection: 'START',
    PatientWeight: 80,
    SeriesDate: '20240301',
    SeriesTime: '110000',
    AcquisitionDate: '20240301',
    AcquisitionTime: '110000',
    RadiopharmaceuticalInformationSequence: [
      { RadionuclideTotalDose: 320e6, RadionuclideHalfLife: 3600, RadiopharmaceuticalStartTime: '100000' },
    ],
  });

/** A NIfTI image on the phantom's grid, with `offset` added to every value. */
export function niftiImage(offset) {
  const voxels = Int16Array.from({ length: 64 * 64 * 9 }, (_, at) =>
    Math.round(offset + ramp((at % 64) - 31.5, ((at >> 6) % 64) - 31.5, 2 * (at >> 12) - 8)),
  );
  const sform = [
    [-1, 0, 0, 31.5],
    [0, -1, 0, 31.5],
    [0, 0, 2, -8],
  ];
  return writeNifti(voxels, [64, 64, 9], { sform, pixdim: [1, 1, 1, 2] });
}

/** The rows of a CSV without quoted commas, as objects. */
export async function rowsOfCsv(blob) {
  const [headings, ...rows] = (await blob.text())
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(headings.map((heading, at) => [heading, row[at]])));
}

/** The text of each row of a `<measurement-table>`. */
export async function rowsOfTable(table) {
  await table.settled();
  return [...table.shadowRoot.querySelectorAll('[part=row] .facts')].map(({ textContent }) =>
    textContent.replace(/\s+/g, ' ').trim(),
  );
}
