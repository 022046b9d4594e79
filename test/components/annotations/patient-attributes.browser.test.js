import { expect } from '@open-wc/testing';
import { editing, square } from '../../support/edits.js';
import { flatSeries } from '../../support/patients.js';

const PATIENT = {
  '00100021 LO': 'North Clinic',
  '00101010 AS': '064Y',
  '00101020 DS': '1.82',
  PatientWeight: 81.5,
  '00120062 CS': 'YES',
  '00120063 LO': 'Basic profile\\Dates moved',
  '00120064 SQ': [{ '00080100 SH': '113100', '00080102 SH': 'DCM', '00080104 LO': 'Confidentiality' }],
  '00280303 CS': 'MODIFIED',
};

/** An element as explicit little endian has it, with a character for each byte. */
function element(group, number, vr, value) {
  const text = value.length % 2 ? `${value} ` : value;
  const word = (each) => String.fromCharCode(each & 255, each >> 8);
  return word(group) + word(number) + vr + word(text.length) + text;
}

const EXPECTED = [
  element(0x10, 0x21, 'LO', 'North Clinic'),
  element(0x10, 0x1010, 'AS', '064Y'),
  element(0x10, 0x1020, 'DS', '1.82'),
  element(0x10, 0x1030, 'DS', '81.5'),
  element(0x12, 0x62, 'CS', 'YES'),
  element(0x12, 0x63, 'LO', 'Basic profile\\Dates moved'),
  element(0x08, 0x100, 'SH', '113100'),
  element(0x28, 0x303, 'CS', 'MODIFIED'),
];

async function filesFor(attributes) {
  const { freehand, segmentation } = await editing(
    '<freehand-roi></freehand-roi><segmentation-layer></segmentation-layer>',
    { sources: flatSeries(1, 1, 40, attributes) },
  );
  const id = freehand.addAnnotation({ points: square(0, 0, 5) });
  await segmentation.editSegment(await segmentation.addSegment(), 'add-contour', { id });
  const blobs = [await freehand.export('sr'), await segmentation.export('seg'), await segmentation.export('rtstruct')];
  return Promise.all(blobs.map(async (blob) => new TextDecoder('latin1').decode(await blob.arrayBuffer())));
}

describe('an SR, a SEG and an RTSTRUCT', () => {
  it('repeat the age, size, weight and de-identification of their images', async () => {
    for (const file of await filesFor(PATIENT)) expect(EXPECTED.filter((each) => !file.includes(each))).to.eql([]);
  });

  it('leave out values that DICOM does not allow', async () => {
    for (const file of await filesFor({ '00101010 AS': 'old!', '00101020 DS': 'tall', '00120062 CS': 'MAYBE' }))
      expect(file).not.to.match(/old!|tall|NaN|MAYBE/);
  });
});
