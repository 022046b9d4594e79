import { expect } from '@open-wc/testing';
import { editing, partsIn, square, textsIn } from '../../support/edits.js';
import { click, drag, fingerStroke, hold, hover, keys } from '../../support/input.js';
import { flatSeries, rowsOfCsv } from '../../support/patients.js';
import { ramp } from '../../support/phantom.js';
import { image } from '../../support/dicom-writer.js';
import { colorAt, part, screenshot, show, until } from '../../support/viewport.js';

const BOTH = '<measure-tool></measure-tool><freehand-roi></freehand-roi>';
const RAMP = flatSeries(1, 1, ramp);
const NODULE = { value: '27925004', scheme: 'SCT', meaning: 'Nodule' };
const rounded = (points) => points.map((point) => point.map((mm) => Math.round(100 * mm) / 100 + 0));

describe('text, Cobb angles and boxes', () => {
  it('places a text with a click, and moves it by its words', async () => {
    const { viewport, measure } = await editing(BOTH, { tool: 'text' });
    await click([100, 140]);
    await keys('H', 'i', 'Enter');
    await viewport.settled();
    expect(textsIn(viewport)).to.deep.equal(['Hi']);
    await drag([100, 140], [140, 160]);
    expect(measure.annotations.map(({ type, label, points }) => [type, label, rounded(points)])).to.deep.equal([
      ['text', 'Hi', [[3, 8, 0]]],
    ]);
  });

  it('measures between two lines whichever way they are drawn, and drops one that is left at a line', async () => {
    const { viewport, measure } = await editing(BOTH, { tool: 'cobb' });
    await drag([40, 40], [140, 40]);
    await hover([90, 90]);
    await drag([140, 220], [40, 120]);
    expect(measure.annotations[0].stats.angle).to.be.closeTo(45, 1e-6);
    await drag([200, 40], [240, 40]);
    viewport.slice = 5;
    await viewport.settled();
    expect(measure.annotations).to.have.length(1);
    expect(partsIn(viewport, 'hint')[0].textContent).to.equal('A Cobb angle needs two lines.');
  });

  it('draws each by keyboard', async () => {
    const { viewport, measure } = await editing(BOTH, { tool: 'cobb' });
    viewport.focus();
    await keys('Enter', 'Enter', 'ArrowRight*3', 'Enter', 'ArrowDown*2', 'Enter', 'ArrowLeft', 'ArrowDown', 'Enter');
    viewport.tool = 'box';
    await keys('Enter', 'Enter', 'ArrowRight*2', 'ArrowDown*4', 'Enter');
    viewport.tool = 'text';
    await keys('Enter', 'ArrowUp', 'Enter', 'A', 'Enter');
    const [cobb, box, text] = measure.annotations;
    expect(cobb.stats.angle).to.be.closeTo(45, 1e-6);
    expect(rounded(box.points)).to.deep.equal([
      [0, 0, -3.75],
      [5, 10, 3.75],
    ]);
    expect([text.label, rounded(text.points)]).to.deep.equal(['A', [[0, -2.5, 0]]]);
  });

  it('shows a box on every plane that cuts it, with the values of its voxels, and resizes it there', async () => {
    const { viewport, measure } = await editing(BOTH, { tag: 'volume-viewport', sources: RAMP, tool: 'box' });
    measure.addAnnotation({
      type: 'box',
      points: [
        [15, -9, 5],
        [5, -5, -1],
      ],
    });
    await measure.settled();
    expect(measure.annotations[0].stats).to.include({
      length: 10,
      width: 6,
      depth: 4,
      volume: 240,
      count: 120,
      mean: ramp(10, -7, 2),
    });
    const showsOn = async (changes) => (
      Object.assign(viewport, changes),
      await measure.settled(),
      partsIn(viewport, 'shape').length
    );
    const counts = [];
    for (const slice of [3, 4, 6, 7]) counts.push(await showsOn({ slice }));
    expect(counts).to.deep.equal([0, 1, 1, 0]);
    expect(await showsOn({ orientation: 'coronal', slice: 25 })).to.equal(1);
    await drag(viewport.worldToCanvas([15, -7, 5]), viewport.worldToCanvas([20, -7, 7]));
    expect(rounded(measure.annotations[0].points)).to.deep.equal([
      [20, -9, 7],
      [5, -5, -1],
    ]);
  });

  it("go through JSON, SR and CSV with the caller's id, data and finding", async () => {
    const { measure } = await editing(BOTH, { sources: RAMP });
    const given = [
      {
        id: 'box-1',
        type: 'box',
        points: [
          [5, -9, -1],
          [15, -5, 5],
        ],
        data: { score: 0.87 },
        finding: NODULE,
        label: 'Found',
      },
      {
        id: 'cobb-1',
        type: 'cobb',
        points: [
          [0, 0, 0],
          [9, 0, 0],
          [0, 5, 0],
          [9, 14, 0],
        ],
        data: 3,
      },
      { id: 'text-1', type: 'text', points: [[1, 2, 0]], label: 'Look', data: 'é' },
    ];
    expect(given.map((each) => measure.addAnnotation(each))).to.deep.equal(['box-1', 'cobb-1', 'text-1']);
    for (const format of ['json', 'sr']) {
      const other = (await editing(BOTH, { sources: RAMP })).measure;
      await other.import(await measure.export(format));
      for (const [at, each] of given.entries()) expect(other.annotations[at], format).to.deep.include(each);
    }
    const [box, cobb] = await rowsOfCsv(await measure.export('csv'));
    expect(box).to.include({ ID: 'box-1', 'Volume (mm³)': '240', Finding: 'Nodule', Data: '"{""score"":0.87}"' });
    expect(cobb).to.include({ Type: 'cobb', 'Angle (degrees)': '45' });
  });

  it('counts a change of data as an edit, and refuses what it could not keep', async () => {
    const { freehand } = await editing(BOTH);
    const data = { state: 'new' };
    freehand.addAnnotation({ id: 'a', points: square(0, 0, 5), data });
    data.state = 'changed outside';
    freehand.markSaved();
    freehand.updateAnnotation('a', { data: { state: 'new' } });
    expect(freehand.modified).to.equal(false);
    freehand.updateAnnotation('a', { data: { state: 'accepted' } });
    expect([freehand.modified, freehand.annotations[0].data]).to.deep.equal([true, { state: 'accepted' }]);
    const loop = {};
    loop.self = loop;
    const cases = [
      [{ id: 'a' }, /already is one with the id "a"/],
      [{ data: loop }, /plain JSON/],
      [{ data: { score: NaN } }, /"score"/],
      [{ data: new Map() }, /plain JSON/],
      [{ finding: 'Nodule' }, /must be a code/],
    ];
    for (const [more, message] of cases)
      expect(() => freehand.addAnnotation({ points: square(9, 9, 2), ...more })).to.throw(message);
    expect(freehand.annotations).to.have.length(1);
  });
});

describe('window/level from a region', () => {
  for (const tag of ['dicom-viewport', 'volume-viewport']) {
    it(`spans the values in the rectangle, by mouse and by keyboard, in a ${tag}`, async () => {
      const { viewport } = await editing('', { tag, tool: 'window-region' });
      await drag([128, 128], [168, 148]);
      expect([viewport.windowCenter, viewport.windowWidth]).to.deep.equal([(129 + 142) / 2, 13]);
      await keys('Enter', 'Enter', 'ArrowLeft*2', 'ArrowUp*2', 'Enter');
      expect([viewport.windowCenter, viewport.windowWidth]).to.deep.equal([123, 8]);
    });
  }
});

describe('the magnifier', () => {
  it('shows detail that the screen has no room for, while it is held, by mouse and by keyboard', async () => {
    // Stripes that are one pixel wide, at three pixels to each of the screen's.
    const stripes = image(
      Int16Array.from({ length: 768 * 768 }, (_, at) => 255 * (at % 2)),
      { Rows: 768, WindowCenter: 128, WindowWidth: 256 },
    );
    const viewport = await show(stripes, { tool: 'magnify' });
    const release = await hold([100, 128], [128, 128]);
    const picture = await screenshot(viewport);
    expect([126, 127, 128, 129].map((x) => colorAt(picture, x, 128)[0])).to.deep.equal([0, 255, 0, 255]);
    await release();
    await until(() => !part(viewport, 'magnifier'));
    await keys('Enter', 'Enter', 'ArrowLeft');
    expect(part(viewport, 'magnifier').offsetLeft + part(viewport, 'magnifier').offsetWidth / 2).to.equal(118);
    await keys('Escape');
    expect([part(viewport, 'magnifier'), viewport.zoom]).to.deep.equal([null, 1]);
  });
});

describe('livewire', () => {
  const DISC = flatSeries(1, 1, (x, y) => (Math.hypot(x, y) <= 20 ? 200 : 20));
  const NEAR_EDGE = [
    [210, 128],
    [128, 205],
    [46, 128],
    [128, 51],
  ];

  function expectDisc({ closed, stats, points }) {
    expect(closed).to.equal(true);
    expect(stats.area).to.be.closeTo(Math.PI * 400, 15);
    expect(stats.perimeter).to.be.closeTo(Math.PI * 40, 7);
    for (const [x, y] of points) expect(Math.hypot(x, y)).to.be.closeTo(20, 1);
  }

  for (const tag of ['dicom-viewport', 'volume-viewport']) {
    it(`follows an edge between four clicks in a ${tag}, as one step`, async () => {
      const { freehand } = await editing(BOTH, { tag, sources: DISC, tool: 'livewire' });
      for (const point of [...NEAR_EDGE, NEAR_EDGE[0]]) await click(point);
      await freehand.settled();
      expectDisc(freehand.annotations[0]);
      await keys('Control+z');
      expect(freehand.annotations).to.deep.equal([]);
    });
  }

  it('works by keyboard and by touch', async () => {
    const { viewport, freehand } = await editing(BOTH, { sources: DISC, tool: 'livewire' });
    viewport.focus();
    await keys(
      'Enter',
      'ArrowRight*8',
      'Enter',
      'ArrowLeft*8',
      'ArrowDown*8',
      'Enter',
      'ArrowLeft*8',
      'ArrowUp*8',
      'Enter',
    );
    await keys('ArrowRight*8', 'ArrowUp*8', 'Enter', 'Enter');
    for (const point of [...NEAR_EDGE, NEAR_EDGE[0]]) await fingerStroke([point]);
    await freehand.settled();
    expect(freehand.annotations).to.have.length(2);
    freehand.annotations.forEach(expectDisc);
  });

  it('keeps an unfinished contour on its own slice, and drops it on Escape', async () => {
    const { viewport, freehand } = await editing(BOTH, { sources: DISC, tool: 'livewire' });
    for (const point of NEAR_EDGE.slice(0, 2)) await click(point);
    await keys('Escape');
    for (const point of NEAR_EDGE.slice(0, 2)) await click(point);
    await keys('ArrowDown');
    await viewport.settled();
    expect(freehand.annotations.map(({ closed, points }) => [closed, points[0][2]])).to.deep.equal([[false, 0]]);
  });
});
