import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { before, describe, it } from 'node:test';
import { build } from 'esbuild';
import { writeReport } from '../../../loaders/formats/annotations/sr-writer.js';
import { assertNear, openSeries, shapeOn } from './shapes.js';

const folder = path.join(import.meta.dirname, 'cornerstone');
const isMissing = !existsSync(path.join(folder, 'node_modules')) && !process.env.REQUIRE_TOOLS;

const STATS = {
  length: 20,
  width: 10,
  perimeter: 31.5,
  area: 60,
  angle: 45,
  count: 7,
  mean: 3,
  stdDev: 2,
  min: -5,
  max: 9,
};

// The pixels are square, because Cornerstone's `imageToWorldCoords` exchanges the two spacings.
const images = await openSeries({ PixelSpacing: [0.8, 0.8] });
const on = images[1];
const { position, sopInstanceUid, frameOfReferenceUid } = on.metadata;
const PLANE = {
  ...{ rows: 64, columns: 64, rowPixelSpacing: 0.8, columnPixelSpacing: 0.8, frameOfReferenceUID: frameOfReferenceUid },
  ...{ rowCosines: [1, 0, 0], columnCosines: [0, 1, 0], imagePositionPatient: position },
};

/** The tool, the shape, the order of our points in Cornerstone's, and the numbers that it must take over. */
const VALUES = { area: 60, mean: 3, stdDev: 2, min: -5, max: 9 };
const CASES = [
  ['Length', shapeOn(on, 'length', [1, 1, 4, 5]), [0, 1], { length: 20 }],
  ['Angle', shapeOn(on, 'angle', [1, 1, 5, 8, 9, 1]), [0, 1, 2], { angle: 45 }],
  ['CobbAngle', shapeOn(on, 'cobb', [1, 1, 9, 2, 1, 20, 9, 15]), [0, 1, 2, 3], { angle: 45 }],
  ['Bidirectional', shapeOn(on, 'axes', [10, 20, 30, 20, 20, 15, 20, 25]), [0, 1, 2, 3], { length: 20, width: 10 }],
  ['EllipticalROI', shapeOn(on, 'ellipse', [10, 20, 30, 20, 20, 15, 20, 25]), [0, 1, 2, 3], VALUES],
  ['RectangleROI', shapeOn(on, 'rectangle', [1, 1, 9, 1, 9, 5, 1, 5]), [0, 1, 3, 2], VALUES],
  ['PlanarFreehandROI', shapeOn(on, 'freehand', [2, 2, 40, 2, 40, 40, 2, 30], { closed: true }), [0, 1, 2, 3], VALUES],
  ['PlanarFreehandROI', shapeOn(on, 'freehand', [1, 1, 5, 8, 9, 1]), [0, 1, 2], { length: 20 }],
  ['Probe', shapeOn(on, 'point', [3.25, 4]), [0], { value: 3 }],
  ['ArrowAnnotate', shapeOn(on, 'arrow', [3, 4, 15, 16]), [0, 1]],
  ['ArrowAnnotate', shapeOn(on, 'text', [3, 4]), [0]],
];

describe('@cornerstonejs/adapters', { skip: isMissing && 'run npm ci in test/loaders/annotations/cornerstone' }, () => {
  let importReport;
  before(async () => {
    const outfile = path.join(folder, 'node_modules/.cache/import-report.cjs');
    const entryPoints = [path.join(folder, 'import-report.js')];
    await build({ entryPoints, outfile, bundle: true, platform: 'node', logLevel: 'error' });
    globalThis.self ??= globalThis;
    ({ importReport } = createRequire(import.meta.url)(outfile));
  });

  async function imported(shape, more, ohif) {
    const stats = shape.type === 'arrow' || shape.type === 'text' ? {} : { ...STATS, unit: 'HU' };
    const { bytes } = await writeReport([{ shape, stats, ...more }], images, ohif);
    return importReport(bytes, sopInstanceUid, PLANE);
  }

  const pointsOf = ({ contour, handles }, count) =>
    (contour?.polyline ?? handles.points).slice(0, count).map((point) => [...point]);

  for (const [tool, shape, order, numbers] of CASES) {
    it(`imports ${shape.closed ? 'a closed' : 'an open'} ${shape.type} as ${tool}, with its label, place and numbers`, async () => {
      for (const calibration of [undefined, 2]) {
        const state = await imported(shape, { image: on, calibration });
        assert.deepEqual(Object.keys(state), [tool]);
        const [{ annotation, TrackingUniqueIdentifier }] = state[tool];
        const { data } = annotation;
        assert.deepEqual([data.label, TrackingUniqueIdentifier], [shape.label, shape.id]);
        assertNear(
          pointsOf(data, order.length),
          order.map((at) => shape.points[at]),
        );
        if (data.contour) assert.equal(data.contour.closed, shape.closed);
        for (const [name, value] of Object.entries(numbers ?? {}))
          assert.equal(data.cachedStats['imageId:image'][name], value, name);
      }
    });
  }

  it('imports shapes that lie in a plane that was not acquired', async () => {
    for (const [tool, flat, order] of CASES.filter(([, { type }]) => type !== 'text')) {
      const points = flat.points.map(([x, y]) => [x, 7, y + 0.3]);
      const shape = { ...flat, points, normal: [0, 1, 0], image: { studyUid: '2.25.7', seriesUid: '2.25.1' } };
      const [{ annotation }] = (await imported(shape))[tool];
      assertNear(
        pointsOf(annotation.data, order.length),
        order.map((at) => points[at]),
      );
    }
  });

  it('takes a box, which it has no tool for, for nothing else', async () => {
    const points = [
      [1, 1, 0],
      [9, 7, 4],
    ];
    assert.deepEqual(await imported({ ...shapeOn(on, 'box', []), points, normal: undefined }), {});
  });

  it('finds no length in a report that is not written for it', async () => {
    assert.deepEqual(await imported(CASES[0][1], { image: on }, false), {});
  });
});
