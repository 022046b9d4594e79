import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { calibrationKeyOf } from '../../../core/series/frame-of-reference.js';
import { readAnnotations } from '../../../loaders/formats/annotations/read.js';
import { writeReport } from '../../../loaders/formats/annotations/sr-writer.js';
import { runOn, validate } from '../../support/dicom-judges.js';
import { image } from '../../support/dicom-writer.js';
import { openImages } from '../../support/open-images.js';
import { withoutTools } from '../../support/prerequisites.js';
import { assertNear, code, openSeries, planarShapes, shapeOn, STUDY, tuples } from './shapes.js';

const STATS = {
  ...{ length: 100 / 3, width: 10, perimeter: 31.5, lengthUnit: 'mm', area: 200 / 3, areaUnit: 'mm²', angle: 45 },
  ...{ count: 7, mean: -1e-7 / 3, stdDev: 2, min: -5, max: 9, unit: 'HU' },
};
const OBLIQUE = { ImageOrientationPatient: [0.6, 0.8, 0, 0, 0, -1], PixelSpacing: [0.5, 0.8] };

const images = await openSeries();
const oblique = (await openSeries(OBLIQUE))[1];
const cine = await openImages([
  image(new Int16Array(64 * 64 * 3), {
    ...STUDY,
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.3.1',
    SOPInstanceUID: '2.25.5',
    Rows: 64,
    NumberOfFrames: 3,
  }),
]);

const measured = (shapes, on) => shapes.map((shape) => ({ shape, stats: shape.points.length ? STATS : {}, image: on }));
const series = { studyUid: '2.25.7', seriesUid: '2.25.1' };
const finding = shapeOn(images[0], 'finding', [], {
  reported: [
    { name: code('81827009', 'SCT', 'Diameter'), value: 3, unit: code('cm', 'UCUM') },
    {
      name: code('126401', 'DCM', 'SUVbw (Median)'),
      value: 4.5,
      unit: code('{SUVbw}g/ml', 'UCUM'),
      derivation: code('373099004', 'SCT', 'Median'),
    },
  ],
});
const ellipsoid = {
  ...shapeOn(images[0], 'point', []),
  type: 'ellipsoid',
  points: tuples([0, 5, 5, 10, 5, 5, 5, 2, 5, 5, 8, 5, 5, 5, 4, 5, 5, 6], 3),
  image: series,
};
const box = { ...ellipsoid, id: '2.25.404', type: 'box', points: tuples([1, 2, 0, 9, 7, 4], 3) };
const flatBox = shapeOn(images[1], 'box', [1, 2, 9, 7]);
const circle = Array.from({ length: 9000 }, (_, at) => (at * Math.PI) / 4500).flatMap((angle) => [
  32 + 30 * Math.cos(angle),
  32 + 30 * Math.sin(angle),
]);

const CASES = {
  'on a slice': [measured([...planarShapes(images[1]), flatBox, finding], undefined), images, 'ComprehensiveSR'],
  'on oblique pixels that are not square': [measured(planarShapes(oblique), oblique), [oblique], 'ComprehensiveSR'],
  'on a frame without a position': [measured(planarShapes(cine[2]), cine[2]), cine, 'ComprehensiveSR'],
  'in a plane that was not acquired': [
    measured([...planarShapes(oblique).map((shape) => ({ ...shape, image: series })), ellipsoid, box]),
    images,
    'Comprehensive3DSR',
  ],
  'of more points than an explicit length holds': [
    measured([shapeOn(images[0], 'freehand', circle, { closed: true })], images[0]),
    images,
    'ComprehensiveSR',
  ],
};

const calibrated = (items, calibrations) =>
  items.map((item) => ({ ...item, calibration: calibrations[calibrationKeyOf(item.shape.frameOfReference)] }));

describe('writing a report', () => {
  for (const [name, [items, open, kind]] of Object.entries(CASES)) {
    const calibrations = { [calibrationKeyOf(items[0].shape.frameOfReference)]: 1 / 3 };

    for (const ohif of [true, false])
      it(`reads back shapes ${name}${ohif ? '' : ', without the additions for OHIF'}`, async () => {
        const { bytes, skipped } = await writeReport(calibrated(items, calibrations), open, ohif);
        const read = await readAnnotations(bytes, open);
        assert.deepEqual([skipped, read.skipped, read.calibrations], [[], [], calibrations]);
        assert.equal(read.shapes.length, items.length);
        const exact = (shape) => ({ ...shape, points: 0, holes: shape.holes.length, normal: 0, reported: 0 });
        for (const [at, { shape }] of items.entries()) {
          const back = read.shapes[at];
          assert.deepEqual(exact(back), exact(shape));
          assertNear([back.points, back.normal ?? []], [shape.points, shape.normal ?? []]);
          assertNear(back.holes, shape.holes);
        }
      });

    it(`satisfies dciodvfy and dsrdump ${name}`, { skip: withoutTools('dciodvfy', 'dsrdump') }, async () => {
      const { bytes } = await writeReport(calibrated(items, calibrations), open);
      assert.deepEqual(validate(bytes), { kind, errors: [] });
      const { status, stdout, stderr } = runOn(bytes, 'dsrdump');
      assert.equal(status, 0, stderr);
      assert.doesNotMatch(stderr, /^[EF]:/m);
      assert.equal(stdout.match(/"Measurement Group"/g).length, items.length);
      assert.match(stdout, /Phantom\^Ünit/);
    });
  }

  it('counts SCOORD from the corner of the first pixel', { skip: withoutTools('dsrdump') }, async () => {
    const { bytes } = await writeReport(measured([shapeOn(images[0], 'point', [3, 4])]), images);
    assert.match(runOn(bytes, 'dsrdump', '+Pl').stdout, /\(POINT,3\.5\/4\.5\)/);
  });

  it('reports exact values, and keeps those of an imported report without doubling ours', async () => {
    const area = { name: code('G-A166', 'SRT', 'Area'), value: 1, unit: code('cm2', 'UCUM') };
    const shape = { ...planarShapes(images[0])[1], reported: [area, finding.reported[0]] };
    const { bytes } = await writeReport(measured([shape, finding]), images);
    const [region, values] = (await readAnnotations(bytes, images)).shapes;
    assert.deepEqual(values.reported, finding.reported);
    assert.deepEqual(
      region.reported.map(({ name, value, unit }) => [name.meaning, value, unit.value]),
      [
        ['Area', 200 / 3, 'mm2'],
        ['Perimeter', 31.5, 'mm'],
        ['Attenuation Coefficient (Mean)', -1e-7 / 3, "[hnsf'U]"],
        ['Attenuation Coefficient (Standard Deviation)', 2, "[hnsf'U]"],
        ['Attenuation Coefficient (Minimum)', -5, "[hnsf'U]"],
        ['Attenuation Coefficient (Maximum)', 9, "[hnsf'U]"],
        ['Pixel count', 7, '{pixels}'],
        ['Diameter', 3, 'cm'],
      ],
    );
  });

  it('keeps the position of a point that is off its slice', async () => {
    const shape = { ...shapeOn(images[1], 'point', []), points: [[3, 4, 2.75]] };
    const { bytes } = await writeReport(measured([shape], images[1]), images);
    assert.deepEqual((await readAnnotations(bytes, images)).shapes[0].points, shape.points);
  });

  it('leaves out the shapes of another patient, and says so', async () => {
    const [other] = await openSeries({ PatientID: 'P2', SOPInstanceUID: '2.25.66', FrameOfReferenceUID: '2.25.67' });
    const shapes = [images[0], other].map((on) => shapeOn(on, 'point', [1, 1]));
    const { bytes, skipped } = await writeReport(measured(shapes), [...images, other]);
    assert.deepEqual(skipped, ['"A point" was left out: it is of another patient.']);
    assert.equal((await readAnnotations(bytes, [...images, other])).shapes.length, 1);
  });

  it('refuses when there is nothing to refer to, or nothing to write', async () => {
    const png = { metadata: { columns: 8, rows: 8 }, frame: 0, frameCount: 1, name: 'a.png' };
    const items = measured([shapeOn(png, 'length', [0, 0, 3, 4])], png);
    await assert.rejects(writeReport(items, [png]), { code: 'cannot-export', message: /UID.*JSON/ });
    await assert.rejects(writeReport([], images), { code: 'cannot-export', message: /no annotations/ });
  });
});
