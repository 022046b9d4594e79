import { expect } from '@open-wc/testing';
import { editing } from '../../support/edits.js';
import { grid, mosaic, ORIENTATIONS, placeOf, TILE, valueAt } from '../../support/mosaics.js';
import { show, showVolume, textOf } from '../../support/viewport.js';

const axes = ORIENTATIONS['sagittal, against the normal'];

describe('a mosaic', () => {
  for (const [name, own] of Object.entries(ORIENTATIONS)) {
    it(`is a stack and a volume: ${name}`, async () => {
      for (const viewport of [await show(mosaic(own)), await showVolume(grid(own), { orientation: 'acquisition' })]) {
        expect([viewport.sliceCount, viewport.events.warning]).to.eql([TILE.count, []]);
        for (const voxel of [
          [0, 0, 0],
          [5, 1, 2],
          [2, 3, 4],
        ])
          expect((await viewport.probeWorld(placeOf(own, ...voxel))).value).to.equal(valueAt(...voxel));
      }
    });
  }

  it('in each of several files is a time point', async () => {
    const at = (time) => mosaic(axes, { SOPInstanceUID: `2.25.6.1.${time}`, InstanceNumber: time, RescaleSlope: time });
    const viewport = await showVolume([at(2), at(3), at(1)], { timePoint: 1 });
    expect(viewport.timePointCount).to.equal(3);
    expect((await viewport.probeWorld(placeOf(axes, 1, 1, 3))).value).to.equal(2 * valueAt(1, 1, 3));
  });

  it('tells the user when its private attributes are missing', async () => {
    expect(textOf(await show(mosaic(axes, { '00291010 OB': undefined })), 'warning')).to.include('mosaic');
  });

  it('keeps a measurement on its slice through a report', async () => {
    const open = () => editing('<measure-tool></measure-tool>', { sources: [mosaic(axes)], slice: 4 });
    const { measure } = await open();
    measure.addAnnotation({ type: 'point', points: [placeOf(axes, 2, 1, 4)] });
    await measure.settled();
    const { measure: other } = await open();
    await other.import(await measure.export('sr'));
    await other.settled();
    expect(other.annotations.map(({ points, stats }) => [points, stats.mean])).to.eql([
      [[placeOf(axes, 2, 1, 4)], valueAt(2, 1, 4)],
    ]);
  });
});
