import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { readAnnotations } from '../../../loaders/formats/annotations/read.js';
import { BIG_ENDIAN, ctSlice, image, IMPLICIT } from '../../support/dicom-writer.js';
import { openImages } from '../../support/open-images.js';
import { corpus, withoutCorpus } from '../../support/prerequisites.js';
import {
  codeItem,
  container,
  group,
  imageItem,
  named,
  num,
  reference,
  report,
  scoord,
  scoord3d,
  textItem,
  tracked,
} from './reports.js';
import { assertNear, openSeries, STUDY, tuples } from './shapes.js';

const images = await openSeries();
const read = (content, open = images) => readAnnotations(report(content), open);
const shapesOf = async (...items) => (await read([group(...items)])).shapes;
const valuesOf = ({ reported = [] }) => reported.map(({ name, value }) => [name.meaning, value]);

const [AREA, PERIMETER] = [
  ['G-A166', 'SRT', 'Area'],
  ['131191004', 'SCT', 'Perimeter'],
];
const SQUARE = [0, 0, 8, 0, 8, 8, 0, 8];

describe('reading the reports of other writers', () => {
  for (const [graphicType, data, type, closed, pixels = data] of [
    ['POINT', [3, 4], 'point', false],
    ['MULTIPOINT', [3, 4, 5, 6], 'point', false],
    ['POLYLINE', [3, 4, 5, 6], 'length', false],
    ['POLYLINE', SQUARE, 'freehand', false],
    ['POLYLINE', [...SQUARE, 0, 0], 'rectangle', true, SQUARE],
    ['POLYLINE', [0, 0, 8, 0, 4, 4, 0, 0], 'freehand', true, [0, 0, 8, 0, 4, 4]],
    ['CIRCLE', [10, 10, 13, 14], 'ellipse', true, [5, 10, 15, 10, 10, 5, 10, 15]],
    ['ELLIPSE', [8, 10, 12, 10, 10, 5, 10, 15], 'ellipse', true, [10, 5, 10, 15, 8, 10, 12, 10]],
  ]) {
    it(`takes a SCOORD ${graphicType} of ${data.length / 2} for ${type}, half a pixel back`, async () => {
      const [shape] = await shapesOf(scoord(graphicType, data));
      assert.deepEqual([shape.type, shape.closed, shape.image.sopInstanceUid], [type, closed, '2.25.1.1']);
      assertNear(
        shape.points,
        tuples(pixels).map(([x, y]) => [x - 0.5, y - 0.5, 2]),
      );
    });
  }

  const TRIANGLE = [0, 0, 0, 0, 9, 0, 0, 4, 4];
  for (const [graphicType, data, type, normal, points = data] of [
    ['POINT', [1, 2, 3], 'point'],
    ['MULTIPOINT', TRIANGLE, 'point'],
    ['POLYLINE', [0, 0, 2, 5, 5, 2], 'length', [0, 0, 1]],
    ['POLYLINE', [0, 0, 0, 5, 5, 3], 'length'],
    ['POLYLINE', [...TRIANGLE, 7, 7, 7], 'freehand'],
    ['POLYGON', [...TRIANGLE, 0, 0, 0], 'freehand', [1, 0, 0], TRIANGLE],
    ['ELLIPSE', [-5, 0, 0, 5, 0, 0, 0, 0, -2, 0, 0, 2], 'ellipse', [0, 1, 0]],
    ['ELLIPSOID', [-5, 0, 0, 5, 0, 0, 0, -3, 0, 0, 3, 0, 0, 0, -2, 0, 0, 2], 'ellipsoid'],
  ]) {
    it(`takes a SCOORD3D ${graphicType} of ${data.length / 3} for ${type}`, async () => {
      const [shape] = await shapesOf(scoord3d(graphicType, data));
      assert.deepEqual(
        [shape.type, shape.frameOfReference, shape.points],
        [type, 'frame-of-reference:2.25.9', tuples(points, 3)],
      );
      assertNear(shape.normal?.map(Math.abs) ?? [], normal ?? []);
    });
  }

  it('keeps the area of a slanted ellipse on pixels that are not square', async () => {
    const open = await openSeries({ PixelSpacing: [2, 1] });
    const [{ points }] = (await read([scoord('ELLIPSE', [7, 6, 13, 14, 12, 8.5, 8, 11.5])], open)).shapes;
    const [long, short] = [0, 2].map((at) => points[at + 1].map((value, axis) => value - points[at][axis]));
    assertNear([long[0] * short[0] + long[1] * short[1], Math.hypot(...long) * Math.hypot(...short)], [0, 10 * 5 * 2]);
    assert.ok(Math.hypot(...long) > Math.hypot(...short));
  });

  it('goes by concept in any order, syntax and relationship, and makes one shape of a repeated graphic', async () => {
    const outline = scoord('POLYLINE', [0, 0, 8, 0, 4, 4, 0, 0]);
    for (const again of [outline, reference('INFERRED FROM', [1, 1, 1, 1])]) {
      const site = codeItem(['G-C0E3', 'SRT'], ['T-62000', 'SRT', 'Liver']);
      const items = [num(PERIMETER, 19, 'mm', outline), num(AREA, 16, 'mm2', again), site, ...tracked('A', '2.25.4')];
      for (const options of [{ syntax: IMPLICIT }, { syntax: BIG_ENDIAN, undefinedLengths: true }]) {
        const { shapes } = await readAnnotations(report([group(...items)], {}, options), images);
        assert.deepEqual(
          shapes.map((shape) => [shape.id, shape.label, shape.sites[0].meaning, ...valuesOf(shape)]),
          [['2.25.4', 'A', 'Liver', ['Perimeter', 19], ['Area', 16]]],
        );
      }
    }
  });

  it('follows a reference to the image library, from a finding outside TID 1500', async () => {
    const mark = scoord('POINT', [1, 1], reference('SELECTED FROM', [1, 1, 1]));
    const library = container(['111028', 'DCM'], imageItem('2.25.1.2'), num(['110910', 'DCM'], 64, '1'));
    const { shapes } = await read([library, codeItem(['111059', 'DCM'], ['4147007', 'SCT', 'Mass'], mark)]);
    assert.deepEqual(
      shapes.map(({ label, points }) => [label, points]),
      [['Mass', [[0.5, 0.5, 4]]]],
    );
  });

  it('counts frames from 1', async () => {
    const attributes = { ...STUDY, SOPInstanceUID: '2.25.5', NumberOfFrames: 3 };
    const cine = await openImages([image([1, 2, 3], attributes)]);
    const { shapes } = await read([scoord('POINT', [0, 0], imageItem('2.25.5', [1, 3]))], [...cine, ...cine]);
    assert.deepEqual(
      shapes.map(({ frameOfReference }) => frameOfReference),
      ['image:2.25.5#0', 'image:2.25.5#2'],
    );
  });

  it("knows Cornerstone's tools and labels", async () => {
    const label = codeItem(['121071', 'DCM'], ['CORNERSTONEFREETEXT', 'CORNERSTONEJS', 'Mine']);
    const line = (name, data, unit = 'mm') => num([name, 'SCT'], 5, unit, scoord('POLYLINE', data));
    for (const [tool, items, types] of [
      ['Bidirectional', [line('103340004', [4, 0, 4, 2]), line('103339001', [0, 1, 9, 1])], ['axes']],
      ['Angle', [line('285285000', [0, 0, 4, 4, 4, 4, 8, 0], 'deg')], ['angle']],
      ['CobbAngle', [line('285285000', [0, 0, 4, 1, 0, 8, 4, 7], 'deg')], ['cobb']],
      ['RectangleROI', [line('131191004', SQUARE)], ['rectangle']],
      ['ArrowAnnotate', [num(['111010', 'DCM'], '', '1', scoord('POINT', [1, 1, 5, 5]))], ['arrow']],
    ]) {
      const shapes = await shapesOf(...tracked(`Cornerstone3DTools@^0.1.0:${tool}`, '2.25.4'), label, ...items);
      assert.deepEqual(
        shapes.map((shape) => [shape.type, shape.label, shape.finding]),
        types.map((type) => [type, 'Mine', undefined]),
      );
      if (tool === 'Bidirectional') assert.equal(shapes[0].points[1][0], 8.5);
    }
  });

  it('gives distinct and stable ids, and keeps the values of a whole off its parts', async () => {
    const parts = [scoord('CIRCLE', [9, 9, 9, 5]), scoord('CIRCLE', [9, 9, 9, 5], imageItem('2.25.1.2'))];
    const lesion = group(...tracked('A', '2.25.4'), ...parts, num(['118565006', 'SCT', 'Volume'], 200, 'mm3'));
    const { shapes } = await read([lesion, lesion]);
    assert.deepEqual(
      shapes.slice(0, 3).map((shape) => [shape.type, ...valuesOf(shape)]),
      [['ellipse'], ['ellipse'], ['finding', ['Volume', 200]]],
    );
    assert.equal(new Set(shapes.map(({ id }) => id)).size, 6);
    assert.deepEqual((await read([lesion, lesion])).shapes, shapes);
  });

  it("keeps the findings of one section apart, and one's values off another's graphic", async () => {
    const finding = (name, size, ...more) =>
      codeItem(
        ['121071', 'DCM'],
        [name, '99X'],
        codeItem(['363698007', 'SCT'], [`${name} site`, '99X']),
        num(['81827009', 'SCT', 'Diameter'], size, 'mm'),
        ...more,
      );
    const section = container(
      ['121070', 'DCM'],
      finding('Nodule', 24),
      finding('Cyst', 9, scoord('POINT', [1, 1])),
      finding('Mass', 32),
    );
    const { shapes } = await read([section]);
    assert.deepEqual(
      shapes.map((shape) => [shape.type, shape.label, shape.sites[0].value, ...valuesOf(shape)]),
      [
        ['point', 'Cyst', 'Cyst site', ['Diameter', 9]],
        ['finding', 'Nodule', 'Nodule site', ['Diameter', 24]],
        ['finding', 'Mass', 'Mass site', ['Diameter', 32]],
      ],
    );
  });

  it('says what it leaves out, and keeps the rest', async () => {
    const graphics = [
      scoord('POINT', [1, 1], imageItem('2.25.404')),
      scoord('CIRCLE', [1, 1]),
      scoord('POINT', [NaN, 1]),
      scoord('STAR', [1, 1]),
      scoord('POINT', [1, 1], reference('SELECTED FROM', [1, 99])),
      scoord3d('POLYGON', [...TRIANGLE, 7, 7, 7, 0, 0, 0]),
      scoord3d('POINT', [1, 1, 1], '2.25.10'),
    ];
    const { shapes, skipped } = await read(graphics.map((graphic) => group(graphic)));
    assert.deepEqual(
      shapes.map(({ frameOfReference }) => frameOfReference),
      ['frame-of-reference:2.25.10'],
    );
    assert.match(skipped.join('|'), /not open.*CIRCLE.*POINT.*STAR.*no image.*one plane/);
  });

  it('refuses another study, an image, and a file that is cut short anywhere', async () => {
    const other = (graphic) => readAnnotations(report([graphic], { StudyInstanceUID: '2.25.8' }), images);
    await assert.rejects(other(scoord3d('POINT', [1, 1, 1], '2.25.10')), { code: 'other-study' });
    assert.equal((await other(scoord3d('POINT', [1, 1, 1]))).shapes.length, 1);
    await assert.rejects(readAnnotations(ctSlice(0), images), { code: 'invalid-annotations', message: /an image/ });
    const whole = report([group(scoord('POINT', [1, 1]))]);
    for (let cut = 1; cut < 250; cut++)
      await assert.rejects(readAnnotations(whole.slice(0, -cut), images), { code: 'truncated' });
  });
});

describe('the reports of the corpus', { skip: withoutCorpus }, () => {
  const file = (name) => readFileSync(path.join(corpus, name));
  const summary = async (name, open) => {
    const { shapes, skipped } = await readAnnotations(file(`reports/${name}.dcm`), open);
    return [
      ...shapes.map((shape) => [shape.type, shape.label, shape.finding?.meaning, shape.reported[0].value]),
      ...skipped,
    ];
  };

  it('places those that refer to an image', async () => {
    const open = await openImages([file('images/CT_small.dcm')]);
    assert.deepEqual(await summary('sr_document', open), [['ellipse', 'Planar ROI Measurements', 'Spinal cord', 1.7]]);
    assert.deepEqual(await summary('sr_document_with_multiple_groups', open), [
      ['finding', 'Image0001', undefined, -119.0738525390625],
      ['ellipse', 'LungNodule0001', 'Nodule', 10],
      ['freehand', 'Aorta0001', 'Aorta', 20],
      ['point', 'Vertebra0001', 'Vertebra', 200],
    ]);
    await assert.rejects(summary('sr', open), { code: 'other-study' });
  });

  it('reads those without geometry', async () => {
    assert.deepEqual(await summary('sr', []), [['finding', 'primary tumor', 'Neoplasm, Primary', 6.01529]]);
    assert.deepEqual(await summary('reportsi', []), ['The report has no measurements and marks no place.']);
    const [first, second, skipped] = await summary('test-SR', []);
    assert.deepEqual([first[3], second[3]], [3, 3]);
    assert.match(skipped, /names no image/);
  });
});

describe('reading the reports of current Cornerstone and OHIF', () => {
  const tool = (name) => tracked(`Cornerstone3DTools@^0.1.0:${name}`, '2.25.5');
  const comment = (text) => textItem(['121106', 'DCM'], text);
  const length = num(['410668003', 'SCT', 'Length'], 10, 'mm', scoord('POLYLINE', [2, 2, 12, 2]));
  const summary = (shapes) => shapes.map((shape) => [shape.type, shape.label, valuesOf(shape)]);

  it('takes the label from the comment, and from another writer only if nothing else names the shape', async () => {
    const cutShort = codeItem(['121071', 'DCM'], ['CORNERSTONEFREETEXT', 'CORNERSTONEJS', 'Liver']);
    for (const [items, label] of [
      [tool('Length'), 'Liver lesion 1'],
      [[...tool('Length'), cutShort], 'Liver lesion 1'],
      [[], 'Liver lesion 1'],
      [tracked('Target 1', '2.25.5'), 'Target 1'],
    ])
      assert.deepEqual(summary(await shapesOf(...items, length, comment('Liver lesion 1'))), [
        ['length', label, [['Length', 10]]],
      ]);
  });

  it('makes no shape of the place of a text box, in 2D or 3D', async () => {
    for (const place of [
      scoord('POINT', [25, 25]),
      scoord3d('POINT', [25, 25, 2]),
      scoord('POINT', [1, 1], imageItem('2.25.404')),
    ]) {
      const { shapes, skipped } = await read([
        group(...tool('Length'), length, named(['TextPosition', '99CS3D'], place)),
      ]);
      assert.deepEqual([summary(shapes), skipped], [[['length', '', [['Length', 10]]]], []]);
    }
  });

  it('does not report the zero that an arrow hangs from', async () => {
    const holder = num(['111010', 'DCM', 'label'], 0, '1', scoord('POLYLINE', [2, 2, 12, 9]));
    assert.deepEqual(summary(await shapesOf(...tool('ArrowAnnotate'), holder, comment('Fracture'))), [
      ['arrow', 'Fracture', []],
    ]);
  });

  it("reads the corpus's reports", { skip: withoutCorpus }, async () => {
    const file = (name) => readFileSync(path.join(corpus, `exchange/sr-${name}.dcm`));
    const open = await openImages([file('image')]);
    for (const [name, expected] of [
      ['length', ['length', 'Liver lesion 1', [['Length', 10]]]],
      ['arrow', ['arrow', 'Fracture', []]],
      ['length-moved-text', ['length', '', [['Length', 10]]]],
    ])
      assert.deepEqual(summary((await readAnnotations(file(name), open)).shapes), [expected]);
  });
});
