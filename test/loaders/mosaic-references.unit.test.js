// A mosaic has one frame, so files that refer to one of its slices can name only the whole sheet.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { targetOf } from '../../core/labelmap/target.js';
import { writeReport } from '../../loaders/formats/annotations/sr-writer.js';
import { openDicom } from '../../loaders/dicom/open-dicom.js';
import * as Tag from '../../loaders/dicom/tags.js';
import { writeMasks } from '../../loaders/formats/masks/write.js';
import { maskOf } from '../core/segmentation/dense.js';
import { mosaic, ORIENTATIONS, placeOf, TILE } from '../support/mosaics.js';
import { openImages } from '../support/open-images.js';
import { shapeOn } from './annotations/shapes.js';

const axes = ORIENTATIONS.oblique;
const tiles = await openImages([mosaic(axes)]);

/** The data sets at any depth that have an attribute. */
const holders = (dataSet, tag) => [
  ...(dataSet.has(tag) ? [dataSet] : []),
  ...[...dataSet.elements.values()].flatMap((element) =>
    element.vr === 'SQ' ? element.items().flatMap((item) => holders(item, tag)) : [],
  ),
];

async function written(format) {
  const target = targetOf(tiles);
  const { grid } = target;
  const segment = { index: 1, label: 'All', color: '#ff0000', visible: true, grid, mask: maskOf(grid, () => true) };
  return (await openDicom(new Uint8Array(await (await writeMasks(format, [segment], target)).arrayBuffer()))).dataSet;
}

describe('a reference to a slice of a mosaic', () => {
  it('in a report is in the pixels of the sheet, with no frame number', async () => {
    const shape = { ...shapeOn(tiles[4], 'point', []), points: [placeOf(axes, 2, 1, 4)] };
    const { dataSet } = await openDicom((await writeReport([{ shape, stats: {}, image: tiles[4] }], tiles)).bytes);
    const [graphic] = holders(dataSet, Tag.GraphicData);
    assert.deepEqual(graphic.numbers(Tag.GraphicData), [TILE.columns + 2.5, TILE.rows + 1.5]);
    assert.equal(holders(dataSet, Tag.ReferencedFrameNumber).length, 0);
  });

  it("in a SEG does not claim to have the source's pixels", async () => {
    const dataSet = await written('seg');
    const claims = holders(dataSet, Tag.SpatialLocationsPreserved).map((each) =>
      each.code(Tag.SpatialLocationsPreserved),
    );
    assert.deepEqual(claims, Array(TILE.count).fill('NO'));
    assert.equal(holders(dataSet, Tag.ReferencedFrameNumber).length, 0);
  });

  it('in a structure set lists the file once', async () => {
    const [series] = holders(await written('rtstruct'), Tag.RTReferencedSeriesSequence);
    assert.equal(series.item(Tag.RTReferencedSeriesSequence).items(Tag.ContourImageSequence).length, 1);
  });
});
