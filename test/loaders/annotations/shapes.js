import assert from 'node:assert/strict';
import { referenceTo, frameOfReferenceKeyOf } from '../../../core/series/frame-of-reference.js';
import { normalOf, pixelToWorld } from '../../../core/geometry/plane.js';
import { planeOf } from '../../../core/image/image-plane.js';
import { ctSeries } from '../../support/dicom-writer.js';
import { openImages } from '../../support/open-images.js';

export const CT = '1.2.840.10008.5.1.4.1.1.2';
export const STUDY = { SOPClassUID: CT, StudyInstanceUID: '2.25.7', PatientID: 'P1', PatientName: 'Phantom^Ünit' };

/** Three slices of 64 × 64, at z = 0, 2 and 4. */
export const openSeries = (attributes) =>
  openImages(ctSeries(3, { SpecificCharacterSet: 'ISO_IR 192', ...STUDY, ...attributes }, 64));

export const code = (value, scheme, meaning = value) => ({ value, scheme, meaning });

/** [x0, y0, x1, y1, …] as tuples. */
export const tuples = (numbers, size = 2) =>
  Array.from({ length: numbers.length / size }, (_, at) => numbers.slice(size * at, size * (at + 1)));

let made = 0;

/** A shape on an image, from pixel positions. */
export function shapeOn(image, type, pixels, { holes = [], ...rest } = {}) {
  const plane = planeOf(image.metadata);
  const toWorld = (numbers) => tuples(numbers).map((pixel) => pixelToWorld(plane, pixel));
  return {
    id: `2.25.${++made}`,
    type,
    frameOfReference: frameOfReferenceKeyOf(image),
    points: toWorld(pixels),
    closed: type === 'ellipse' || type === 'rectangle',
    holes: holes.map(toWorld),
    ...(!['point', 'text', 'box', 'finding'].includes(type) && { normal: normalOf(plane) }),
    label: `A ${type}`,
    locked: false,
    hidden: false,
    image: referenceTo(image),
    ...rest,
  };
}

/** Every type that lies in a plane. */
export const planarShapes = (image) => [
  shapeOn(image, 'freehand', [2, 2, 40, 2, 40, 40, 20.25, 50, 2, 40], {
    closed: true,
    holes: [
      [10, 10, 10, 15, 15, 15, 15, 10],
      [20, 20, 20, 30, 30, 25],
    ],
    label: 'Läsion 肝 \\ "1"\nsecond line',
    color: '#12ab34',
    locked: true,
    hidden: true,
    textOffset: [1.5, -2, 0],
    finding: code('27925004', 'SCT', 'Nodule'),
    sites: [code('39607008', 'SCT', 'Lung'), code('1234567891000119103', 'SCT', 'A long code')],
  }),
  shapeOn(image, 'freehand', [1, 1, 9, 1, 9, 9, 1, 9], { closed: true, id: 'not a UID' }),
  shapeOn(image, 'freehand', [1, 1, 5, 8, 9, 1]),
  shapeOn(image, 'freehand', [1, 1, 5, 8]),
  shapeOn(image, 'length', [1, 1, 4, 5], { label: '' }),
  shapeOn(image, 'angle', [1, 1, 5, 8, 9, 1]),
  shapeOn(image, 'axes', [10, 20, 30, 20, 20, 15, 20, 25]),
  shapeOn(image, 'ellipse', [10, 20, 30, 20, 20, 15, 20, 25]),
  shapeOn(image, 'rectangle', [1, 1, 9, 1, 9, 5, 1, 5]),
  shapeOn(image, 'point', [3.25, 4]),
  shapeOn(image, 'point', [3, 4, 5, 6]),
  shapeOn(image, 'arrow', [3, 4, 15, 16]),
  shapeOn(image, 'text', [7, 9], { data: { score: 0.25, note: 'ü \\ "\n', list: [1, null] } }),
  shapeOn(image, 'cobb', [1, 1, 9, 2, 1, 20, 9, 15], { data: 0 }),
];

/** Reports hold 32-bit floats. */
export function assertNear(actual, expected) {
  const [got, wanted] = [actual.flat(2), expected.flat(2)];
  const near = got.length === wanted.length && got.every((value, at) => Math.abs(value - wanted[at]) < 1e-4);
  assert.ok(near, `${JSON.stringify(actual)} is not ${JSON.stringify(expected)}`);
}
