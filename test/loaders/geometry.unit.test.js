import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AXIAL, ctSlice, image } from '../support/dicom-writer.js';
import { read, readAll } from '../support/read.js';

describe('pixel spacing', () => {
  const region = (cm, more) => ({
    PhysicalUnitsXDirection: 3,
    PhysicalUnitsYDirection: 3,
    PhysicalDeltaX: cm,
    PhysicalDeltaY: 2 * cm,
    ...more,
  });
  const imager = { Modality: 'DX', ImagerPixelSpacing: [0.3, 0.6] };
  const cases = {
    'a CT': [{ Modality: 'CT', PixelSpacing: [1, 2] }, [1, 2], 'patient'],
    'a radiograph that does not say where it holds': [{ Modality: 'CR', PixelSpacing: [1, 2] }, [1, 2], 'unknown'],
    'only the imager': [imager, [0.3, 0.6], 'detector'],
    'a copy of the imager': [{ ...imager, PixelSpacing: [0.3, 0.6] }, [0.3, 0.6], 'detector'],
    'a magnification': [{ ...imager, EstimatedRadiographicMagnificationFactor: 2 }, [0.15, 0.3], 'magnification'],
    'a magnification already applied': [
      { ...imager, EstimatedRadiographicMagnificationFactor: 2, PixelSpacing: [0.15, 0.3] },
      [0.15, 0.3],
      'calibrated',
    ],
    'ultrasound beside a spectrum': [
      { SequenceOfUltrasoundRegions: [region(0.05), region(9, { PhysicalUnitsXDirection: 4 })] },
      [1, 0.5],
      'ultrasound',
    ],
    'ultrasound regions that disagree': [{ SequenceOfUltrasoundRegions: [region(0.05), region(0.02)] }],
    'ultrasound that was shrunk': [{ SequenceOfUltrasoundRegions: [region(0.05, { RegionLocationMaxX1: 600 })] }],
    zeros: [{ PixelSpacing: [0, 0] }],
    'an empty value': [{ PixelSpacing: '' }],
  };
  for (const [name, [attributes, spacing, source]] of Object.entries(cases)) {
    it(`of ${name}`, async () => {
      const { pixelSpacing, spacingSource } = await read(image([1], attributes));
      assert.deepEqual([pixelSpacing, spacingSource], [spacing, source]);
    });
  }
});

describe('the positions of frames', () => {
  const placed = { ImagePositionPatient: [1, 2, 30], ImageOrientationPatient: AXIAL };
  const heights = async (attributes) =>
    (await readAll(image([1, 2, 3], { NumberOfFrames: 3, ...attributes }))).map(({ position }) => position[2]);

  it('follow relative and absolute dose offsets', async () => {
    assert.deepEqual(await heights({ ...placed, GridFrameOffsetVector: [0, 2, 5] }), [30, 32, 35]);
    assert.deepEqual(await heights({ ...placed, GridFrameOffsetVector: [30, 32, 35] }), [30, 32, 35]);
  });

  it('follow the spacing of a SPECT reconstruction', async () => {
    const tomogram = { ImageType: ['ORIGINAL', 'PRIMARY', 'RECON TOMO'], DetectorInformationSequence: [placed] };
    assert.deepEqual(await heights({ ...tomogram, SpacingBetweenSlices: -4 }), [30, 26, 22]);
  });
});

describe('the order of a series', () => {
  const orderOf = async (files) => (await readAll(...files)).map(({ values }) => values[0] / 10);
  const numbered = (numbers, more) =>
    numbers.map((InstanceNumber, index) => ctSlice(index, { InstanceNumber, ...more }));

  it('is by position, running the way the instance numbers do', async () => {
    assert.deepEqual(await orderOf(numbered([1, 3, 2, 4]).reverse()), [0, 1, 2, 3]);
    assert.deepEqual(await orderOf(numbered([4, 2, 3, 1])), [3, 2, 1, 0]);
    assert.deepEqual(await orderOf(numbered(['', '', '']).reverse()), [0, 1, 2]);
  });

  it('is by instance number without positions, and as listed without either', async () => {
    const nowhere = { ImagePositionPatient: undefined };
    assert.deepEqual(await orderOf(numbered([10, 9, 100], nowhere)), [1, 0, 2]);
    assert.deepEqual(await orderOf(numbered(['', '', ''], nowhere).reverse()), [2, 1, 0]);
  });

  it('keeps a localiser, other sizes, rounded cosines, duplicates and repeated positions', async () => {
    const files = [
      ctSlice(3, { InstanceNumber: 6 }, 8),
      ctSlice(9, { InstanceNumber: 1, ImageOrientationPatient: [1, 0, 0, 0, 0, -1], ImagePositionPatient: [0, 0, 3] }),
      ctSlice(2, { InstanceNumber: 3, ImageOrientationPatient: [1, 1e-9, 0, 0, 0.999999999, 1e-9] }),
      ctSlice(7, { InstanceNumber: 5, ImagePositionPatient: [0, 0, 2] }),
      ctSlice(1),
      ctSlice(1),
    ];
    assert.deepEqual(await orderOf(files), [9, 1, 1, 7, 2, 3]);
  });

  it('is by instance number for projections that turn', async () => {
    const turned = [0, 1, 2, 3].map((index) =>
      ctSlice(index, { ImageOrientationPatient: [Math.cos(index * 0.7), Math.sin(index * 0.7), 0, 0, 0, -1] }),
    );
    assert.deepEqual(await orderOf(turned.reverse()), [0, 1, 2, 3]);
  });
});
