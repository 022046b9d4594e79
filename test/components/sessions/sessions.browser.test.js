import { expect } from '@open-wc/testing';
import { create, destroyCreated } from '../../support/created.js';
import { centreOf, editing, square } from '../../support/edits.js';
import { click, drag } from '../../support/input.js';
import { flatSeries, niftiImage, petSeries } from '../../support/patients.js';
import { ramp } from '../../support/phantom.js';
import { structureSet } from '../../support/structure-sets.js';
import { control, derivedFiles, SERIES, seriesOf, showViewer, viewportsOf } from '../../support/viewer.js';
import { sampled } from '../../support/volume-writers.js';

const TOOLS = '<freehand-roi></freehand-roi><segmentation-layer></segmentation-layer>';
const CT = flatSeries(1, 1, ramp);
const PET = petSeries(1, 2, 3);
const MASK = {
  voxels: sampled((x, y) => x > 20 && y > 0).voxels,
  segments: { 1: { label: 'Corner', color: '#123456' } },
};

const reasonOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );
const toolsOf = (viewport) => ({
  freehand: viewport.querySelector('freehand-roi'),
  segmentation: viewport.querySelector('segmentation-layer'),
});

afterEach(destroyCreated);

describe('the session of a viewer', () => {
  async function worked() {
    const viewer = await showViewer({ sources: [...CT, ...PET], series: '2.25.1.2' });
    await toolsOf(viewer.activeViewport).segmentation.import(MASK);
    Object.assign(viewer, { series: '2.25.1.1', layout: 'mpr' });
    await viewer.settled();
    const [axial, coronal] = viewportsOf(viewer);
    viewer.run('toggle-fusion', { id: '2.25.1.2' });
    await viewer.settled();
    axial.querySelector('image-layer').opacity = 0.8;
    axial.run('set', { slice: 6, windowWidth: 99, zoom: 2 });
    coronal.run('set', { slice: 11, invert: true });
    const { freehand, segmentation } = toolsOf(axial);
    freehand.addAnnotation({ id: 'mine', points: square(0, 0, 5, 4), data: { score: 1 }, locked: true });
    await segmentation.updateSegment(1, { visible: false, locked: true });
    await viewer.settled();
    return viewer;
  }

  async function contentOf(viewer) {
    await viewer.settled();
    const viewports = viewportsOf(viewer);
    const { freehand, segmentation } = toolsOf(viewports[0]);
    const views = viewports.map((each) => [each.series, each.state, each.querySelector('image-layer')?.opacity]);
    return [viewer.layout, views, freehand.annotations, segmentation.segments, await segmentation.statistics(1)];
  }

  it('brings back layout, views, fusion, annotations and the mask of a series that is not shown, as no edit', async () => {
    const first = await worked();
    const before = await contentOf(first);
    const session = await first.save();
    expect(before[4].unit).to.equal('SUVbw');
    first.remove();
    const viewer = await showViewer({ sources: [...PET, ...CT].map((file) => file.slice()), series: '2.25.1.1' });
    toolsOf(viewer.activeViewport).freehand.addAnnotation({ points: square(9, 9, 2) });
    await viewer.restore(session);
    expect(await contentOf(viewer)).to.deep.equal(before);
    expect([viewer.modified, viewer.events.warning, viewer.events.error]).to.deep.equal([false, [], []]);
    viewer.activeViewport.run('undo');
    expect(await contentOf(viewer)).to.deep.equal(before);
    await viewer.restore(await viewer.save());
    expect(await contentOf(viewer)).to.deep.equal(before);
  });

  it("leaves the page's own layer alone, as fusing does", async () => {
    const viewer = await showViewer({ sources: [...CT, ...PET], series: '2.25.1.1' });
    const viewport = viewer.activeViewport;
    const ct = await viewport.voxels();
    const sources = [{ ...ct, voxels: new Float32Array(ct.voxels.length).fill(0.5) }];
    viewport.append(Object.assign(document.createElement('image-layer'), { sources }));
    const units = async () => {
      await viewer.settled();
      return viewport
        .pick(viewport.worldToCanvas([0, 0, 0]))
        .layers.map(({ unit }) => unit)
        .sort();
    };
    expect(await units()).to.deep.equal(['']);
    const session = await viewer.save();
    viewer.run('toggle-fusion');
    expect(await units()).to.deep.equal(['', 'SUVbw']);
    await viewer.restore(session);
    expect(await units()).to.deep.equal(['']);
  });

  it('is refused for another study and when it is damaged, and nothing changes', async () => {
    const session = await (await worked()).save();
    const viewer = await showViewer({ sources: flatSeries(2, 1, 0) });
    const { freehand } = toolsOf(viewer.activeViewport);
    freehand.addAnnotation({ points: square(9, 9, 2) });
    const text = (await session.text()).replaceAll('2.25.1', '2.25.2');
    const cases = [
      [session, 'other-study', /another study, 2\.25\.1\./],
      [new Blob([text.slice(0, -9)]), 'invalid-session', /cut short/],
      [new Blob([text.replace('"version":1', '"version":2')]), 'invalid-session', /newer release/],
      [new Blob([text.replace('"rows":64', '"rows":6')]), 'invalid-session', /outside its grid/],
      [await freehand.export(), 'invalid-session', /JSON of another kind/],
    ];
    for (const [file, code, message] of cases) {
      const error = await reasonOf(viewer.restore(file));
      expect([error.code, error.message]).to.satisfy(
        ([own, words]) => own === code && message.test(words),
        error.message,
      );
    }
    expect([viewportsOf(viewer).length, freehand.annotations.length, viewer.modified]).to.deep.equal([1, 1, true]);
  });

  it('marks as saved what it holds, and not what was drawn meanwhile', async () => {
    const viewer = await worked();
    await viewer.save();
    viewer.markSaved();
    expect(viewer.modified).to.equal(false);
    await viewer.save();
    toolsOf(viewer.activeViewport).freehand.addAnnotation({ points: square(9, 9, 2) });
    viewer.markSaved();
    expect(viewer.modified).to.equal(true);
  });

  it('does not offer a stored mask again, and still exports what its file said', async () => {
    const sources = [...SERIES[1], (await derivedFiles()).seg];
    const first = await showViewer({ sources });
    await click(centreOf(control(first, 'Show “')));
    await first.settled();
    const { segmentation } = toolsOf(first.activeViewport);
    const before = [segmentation.segments, await segmentation.exportLosses('seg')];
    const session = await first.save();
    first.remove();
    const viewer = await showViewer({ sources });
    await viewer.restore(session);
    const restored = toolsOf(viewer.activeViewport).segmentation;
    expect([restored.segments, await restored.exportLosses('seg')]).to.deep.equal(before);
    expect(control(viewer, 'Show “')).to.equal(undefined);
  });

  it('opens version 1', async () => {
    const viewer = await showViewer({ sources: [...CT, ...PET] });
    await viewer.restore(new URL('./version-1.json', import.meta.url));
    expect(await contentOf(viewer)).to.deep.equal(await contentOf(await worked()));
  });
});

describe('the session of a viewport', () => {
  it('goes from an element to createViewport, on images without UIDs, and not to other images', async () => {
    const { viewport, freehand, segmentation } = await editing(TOOLS, { sources: [niftiImage(0)] });
    freehand.addAnnotation({ points: square(0, 0, 5) });
    await segmentation.import(MASK);
    viewport.run('calibrate', { factor: 2 });
    const session = await viewport.save();
    const other = create({ sources: [niftiImage(0)] }).viewport;
    await other.restore(session);
    expect([other.slice, (await other.annotations()).annotations, (await other.segmentation()).segments]).to.deep.equal(
      [4, freehand.annotations, segmentation.segments],
    );
    expect((await reasonOf(create({ sources: [niftiImage(1)] }).viewport.restore(session))).code).to.equal(
      'other-study',
    );
  });

  it("holds only its own study, and leaves another patient's work and undo alone", async () => {
    const other = flatSeries(2, 1, 0);
    const { viewport, freehand } = await editing(TOOLS, { sources: other });
    freehand.addAnnotation({ id: 'theirs', points: square(0, 0, 5) });
    viewport.sources = CT;
    await viewport.settled();
    freehand.addAnnotation({ id: 'mine', points: square(0, 0, 5) });
    const session = await viewport.save();
    expect(await session.text()).not.to.include('theirs');
    freehand.removeAnnotation('mine');
    await viewport.restore(session);
    freehand.undo();
    expect([freehand.annotations.map(({ id }) => id), freehand.modified]).to.deep.equal([['theirs', 'mine'], true]);
    viewport.sources = other;
    await viewport.settled();
    freehand.undo();
    expect(freehand.annotations.map(({ id }) => id)).to.deep.equal(['mine']);
  });

  it('keeps a structure set as it came, but for the stroke, and a segment that is open as contours', async () => {
    const markup = `<freehand-roi></freehand-roi><segmentation-layer src="${URL.createObjectURL(new Blob([structureSet()]))}"></segmentation-layer>`;
    const open = () => editing(markup, { sources: seriesOf(2), tool: 'brush' });
    const contoursOf = async (layer) =>
      (await (await layer.export('rtstruct')).text()).match(/[-\d.]+(\\[-\d.]+){2,}/g);
    const first = await open();
    await drag([128, 128], [160, 128]);
    await first.segmentation.editSegment(5, 'segment-to-contours', { clear: true });
    const before = [
      await contoursOf(first.segmentation),
      first.segmentation.segments,
      first.freehand.annotations.length,
    ];
    expect(before[0]).to.include('0.50\\1.50\\0.00');
    const session = await first.viewport.save();
    for (const { viewport, segmentation, freehand } of [await open(), await editing(TOOLS, { sources: seriesOf(2) })]) {
      await viewport.restore(session);
      expect([await contoursOf(segmentation), segmentation.segments, freehand.annotations.length]).to.deep.equal(
        before,
      );
      expect([segmentation.modified, freehand.modified]).to.deep.equal([false, false]);
    }
  });
});
