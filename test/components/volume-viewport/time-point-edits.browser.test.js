import { expect } from '@open-wc/testing';
import { editing, square } from '../../support/edits.js';
import { writeNifti } from '../../support/nifti-writer.js';
import { GROUPINGS, valueOf, volumes } from '../../support/time-points.js';

/** Every echo at four positions, except the first echo at the second. */
const files = volumes(3, GROUPINGS['echo time']).flat().toSpliced(1, 1);

/** A stack that shows the image of one echo at one position. */
async function stackAt(markup, time, k) {
  const parts = await editing(markup, { sources: files, slice: 0 });
  const { viewport } = parts;
  while (viewport.metadata.sopInstanceUid !== `2.25.8.1.${time}.${k}`) {
    viewport.slice++;
    await viewport.settled();
  }
  return parts;
}

describe('on a stack with repeated positions', () => {
  it('a measurement has the number that a volume gives its time point', async () => {
    const { freehand } = await stackAt('<freehand-roi></freehand-roi>', 1, 1);
    freehand.addAnnotation({ type: 'freehand', closed: true, points: square(1.5, 1.5, 1, 2) });
    await freehand.settled();
    expect(freehand.annotations[0].stats.mean).to.equal(valueOf(1, 1));
    const [headings, row] = (await (await freehand.export('csv')).text()).split('\r\n').map((line) => line.split(','));
    expect(row[headings.indexOf('Time point')]).to.equal('2');
  });

  it('a region across slices has no values where its time point lacks a slice', async () => {
    const upright = (height) => square(1.5, height, 1.4).map(([x, z]) => [x, 1, z]);
    const { freehand } = await editing('<freehand-roi></freehand-roi>', { sources: files, slice: 0 });
    for (const points of [upright(5), upright(1)]) freehand.addAnnotation({ type: 'freehand', closed: true, points });
    await freehand.settled();
    const [whole, holed] = freehand.annotations.map(({ stats }) => stats);
    expect(whole.max).to.be.within(valueOf(0, 2), valueOf(0, 3));
    expect(holed.max).to.equal(undefined);
  });

  for (const time of [1, 2]) {
    it(`a mask has the values of echo ${time + 1} alone while that echo is shown`, async () => {
      const { segmentation } = await stackAt('<segmentation-layer></segmentation-layer>', time, 0);
      const sform = [
        [-1, 0, 0, 0],
        [0, -1, 0, 0],
        [0, 0, 2, 0],
      ];
      await segmentation.import(
        new Blob([writeNifti(new Uint8Array(64).fill(1), [4, 4, 4], { sform, pixdim: [1, 1, 1, 2] })]),
      );
      expect(await segmentation.statistics(1)).to.include({ count: 64, min: valueOf(time, 0), max: valueOf(time, 3) });
    });
  }
});
