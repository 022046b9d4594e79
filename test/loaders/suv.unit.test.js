import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { image } from '../support/dicom-writer.js';
import { read, readAll } from '../support/read.js';

// 80 kg and 320 MBq, one half-life before the scan: 2,000 Bq/ml is SUV 1.
const DRUG = { RadionuclideTotalDose: 320e6, RadionuclideHalfLife: 3600, RadiopharmaceuticalStartTime: '100000' };

const pet = (attributes = {}, drug = {}) =>
  image([2000], {
    Modality: 'PT',
    Units: 'BQML',
    DecayCorrection: 'START',
    PatientWeight: 80,
    PatientSize: 2,
    SeriesDate: '20240301',
    SeriesTime: '110000',
    AcquisitionDate: '20240301',
    AcquisitionTime: '110000',
    RadiopharmaceuticalInformationSequence: [{ ...DRUG, ...drug }],
    ...attributes,
  });

const mass = (SUVType, PatientSex) => pet({ Units: 'GML', SUVType, PatientSex, RescaleSlope: 1 / 2000 });

const mappedTo = (CodeValue, RealWorldValueSlope) => ({
  RealWorldValueMappingSequence: [{ RealWorldValueSlope, MeasurementUnitsCodeSequence: [{ CodeValue }] }],
});

describe('SUVbw', () => {
  const cases = {
    'activity corrected to the start': [pet(), 1],
    'a weight in grams': [pet({ PatientWeight: 80_000 }), 1],
    'a dose in megabecquerels': [pet({}, { RadionuclideTotalDose: 320 }), 1],
    'activity corrected to the injection': [pet({ DecayCorrection: 'ADMIN' }), 0.5],
    // Over one half-life, mean activity is 1 / (2 ln 2) of that at the start.
    'uncorrected activity': [pet({ DecayCorrection: 'NONE', ActualFrameDuration: 3_600_000 }), 2 * Math.LN2],
    'a start date and time, which beats the time': [pet({}, { RadiopharmaceuticalStartDateTime: '20240301090000' }), 2],
    'a start in another time zone': [
      pet({ TimezoneOffsetFromUTC: '+0100' }, { RadiopharmaceuticalStartDateTime: '20240301090000+0000' }),
      1,
    ],
    'an injection before midnight': [
      pet({ SeriesTime: '003000', AcquisitionTime: '003000' }, { RadiopharmaceuticalStartTime: '233000' }),
      1,
    ],
    'a dynamic scan that starts just before the injection': [
      pet({}, { RadiopharmaceuticalStartTime: '110010' }),
      0.5 * 2 ** (-10 / 3600),
    ],
    "GE's scan time": [pet({ '00090010 LO': 'GEMS_PETD_01', '0009100d DT': '20240301120000' }), 2],
    "another vendor's use of GE's tag": [pet({ '00090010 LO': 'OTHER', '0009100d DT': '20240301120000' }), 1],
    'a rewritten series time': [
      pet({ SeriesTime: '150000', ActualFrameDuration: 3_600_000, FrameReferenceTime: 3_600_000 }),
      Math.LN2,
    ],
    'enhanced PET': [
      pet({
        Units: undefined,
        DecayCorrection: undefined,
        RescaleType: 'BQML',
        DecayCorrected: 'YES',
        DecayCorrectionDateTime: '20240301120000',
      }),
      2,
    ],
    'attenuation-corrected activity': [pet({ '00280051 CS': ['DECY', 'ATTN'] }), 1],
    'an empty Corrected Image': [pet({ '00280051 CS': '' }), 1],
    'a value mapping to activity, with no rescale': [pet({ Units: 'CNTS', ...mappedTo('Bq/ml', 3) }), 3],
    'a value mapping to SUV, with no rescale': [pet(mappedTo('{SUVbw}g/ml', 0.001)), 2],
    'SUV by weight': [mass(''), 1],
    'lean mass of a man': [mass('LBM', 'M'), 80 / 68.8],
    'lean mass of a woman': [mass('LBM', 'F'), 80 / 61.92],
    'lean mass of neither': [mass('LBM', 'O'), 80 / 65.36],
    'lean mass by James 128': [mass('LBMJAMES128', 'M'), 80 / 67.52],
    'lean mass by Janmahasatian, a man': [mass('LBMJANMA', 'M'), 11_000 / 9270],
    'lean mass by Janmahasatian, a woman': [mass('LBMJANMA', 'F'), 13_660 / 9270],
    'ideal weight of a man': [mass('IBW', 'M'), 80 / 98.88],
    'ideal weight of a woman': [mass('IBW', 'F'), 80 / 89.18],
    'surface area': [pet({ Units: 'CM2ML', RescaleSlope: 1 / 2000 }), 80 / 21.54785],
    "Philips' SUV factor": [pet({ Units: 'CNTS', '70531000 DS': 0.002 }), 4],
    "Philips' activity factor": [pet({ Units: 'CNTS', '70531000 DS': 0, '70531009 DS': 3 }), 3],
  };
  for (const [name, [file, suv]] of Object.entries(cases)) {
    it(`from ${name}`, async () => {
      const { unit, values, warnings } = await read(file);
      assert.deepEqual([unit, warnings], ['SUVbw', []]);
      assert.ok(Math.abs(values[0] / suv - 1) < 1e-4, `${values[0]} is not ${suv}`);
    });
  }

  it("distrusts a series time that is after any slice's acquisition", async () => {
    const bed = (AcquisitionTime, FrameReferenceTime) =>
      pet({ SeriesTime: '113000', AcquisitionTime, FrameReferenceTime, ActualFrameDuration: 2 });
    for (const { values } of await readAll(bed('110000', 1), bed('120000', 3_600_001)))
      assert.ok(Math.abs(values[0] - 1) < 1e-6);
  });

  it("converts the file's window", async () => {
    const [{ center, width }] = (await read(pet({ WindowCenter: 5000, WindowWidth: 10_000 }))).windows;
    assert.deepEqual([center.toFixed(6), width.toFixed(6)], ['2.500000', '5.000000']);
  });

  const lacking = {
    weight: [pet({ PatientWeight: 0 }), 'Bq/ml'],
    dose: [pet({}, { RadionuclideTotalDose: '' }), 'Bq/ml'],
    'half-life': [pet({}, { RadionuclideHalfLife: undefined }), 'Bq/ml'],
    'injection time is missing': [pet({}, { RadiopharmaceuticalStartTime: undefined }), 'Bq/ml'],
    'does not fit': [pet({}, { RadiopharmaceuticalStartDateTime: '20190301100000' }), 'Bq/ml'],
    height: [pet({ Units: 'CM2ML', PatientSize: undefined }), 'cm²/ml'],
    factor: [pet({ Units: 'CNTS' }), 'counts'],
    attenuation: [pet({ '00280051 CS': ['DECY', 'NORM'] }), 'Bq/ml'],
    'not corrected': [pet({ Units: 'GML', '00189759 CS': 'NO' }), 'g/ml'],
    PROPCNTS: [pet({ Units: 'PROPCNTS' }), 'PROPCNTS'],
  };
  for (const [words, [file, ownUnit]] of Object.entries(lacking)) {
    it(`is withheld, with a warning that says "${words}"`, async () => {
      const { unit, values, warnings } = await read(file);
      assert.deepEqual([unit, values, warnings.map(({ code }) => code)], [ownUnit, [2000], ['no-suv']]);
      assert.ok(warnings[0].message.includes(words), warnings[0].message);
    });
  }
});
