import { expect } from '@open-wc/testing';
import { sendKeys } from '@web/test-runner-commands';
import { editing, square } from '../../support/edits.js';
import { flatSeries, petSeries, rowsOfCsv, rowsOfTable } from '../../support/patients.js';
import { showViewer } from '../../support/viewer.js';
import { command } from '../../support/viewport.js';

const [CT, PET, OTHER] = [flatSeries(1, 1, 40), petSeries(1, 2, 3), flatSeries(2, 1, 70)];

async function workbench() {
  const made = await editing('<freehand-roi></freehand-roi><segmentation-layer></segmentation-layer>', { sources: CT });
  const open = async (sources) => {
    made.viewport.sources = sources;
    await made.freehand.settled();
    await made.segmentation.settled();
  };
  const draw = (label) => made.freehand.addAnnotation({ points: square(0, 0, 5), label });
  const labels = () => made.freehand.annotations.map(({ label }) => label);
  return { ...made, open, draw, labels };
}

describe('the edits of a patient who is not shown', () => {
  it('are passed over by undo and redo, and can be undone on their return', async () => {
    const { freehand, open, draw, labels } = await workbench();
    draw('First');
    await open(OTHER);
    draw('Second');
    freehand.undo();
    freehand.undo();
    expect(labels()).to.eql(['First']);
    await open(PET);
    freehand.redo();
    expect(labels()).to.eql(['First']);
    freehand.undo();
    expect(labels()).to.eql([]);
    await open(OTHER);
    freehand.redo();
    expect(labels()).to.eql(['Second']);
  });

  it('stay when they are a segment or a calibration', async () => {
    const { viewport, freehand, segmentation, open, draw } = await workbench();
    draw('First');
    await segmentation.addSegment({ label: 'Liver' });
    command(viewport, 'calibrate', { factor: 2 });
    await open(OTHER);
    for (let step = 0; step < 3; step++) freehand.undo();
    await open(CT);
    expect(segmentation.segments.map(({ label }) => label)).to.eql(['Liver']);
    expect(freehand.annotations[0].stats.area).to.be.closeTo(400, 1e-6);
  });

  it('can be undone where a script made them out of sight', async () => {
    const { freehand, open, draw, labels } = await workbench();
    const id = draw('First');
    await open(OTHER);
    freehand.removeAnnotation(id);
    freehand.undo();
    expect(labels()).to.eql(['First']);
  });

  it('are not what a command for the selection acts on, nor what M selects', async () => {
    const { viewport, freehand, open, draw, labels } = await workbench();
    await freehand.showAnnotation(draw('First'));
    await open(OTHER);
    command(viewport, 'delete-annotation');
    expect(labels()).to.eql(['First']);
    draw('Second');
    viewport.focus();
    for (let press = 0; press < 2; press++) await sendKeys({ press: 'm' });
    await sendKeys({ press: 'Delete' });
    expect(labels()).to.eql(['First']);
  });
});

describe('a calibration, where two patients share a Frame of Reference UID', () => {
  const TWIN = flatSeries(2, 1, 70, { FrameOfReferenceUID: '2.25.1.99' });
  const KEY = 'frame-of-reference:2.25.1.99';
  const areas = ({ annotations }) => annotations.map(({ stats }) => Math.round(stats.area));
  const calibrationsIn = async (file) => JSON.parse(await file.text()).calibrations;

  async function bothCalibrated() {
    const made = await workbench();
    made.draw('First');
    command(made.viewport, 'calibrate', { factor: 2 });
    await made.open(TWIN);
    made.draw('Second');
    expect(areas(made.freehand)).to.eql([400, 100]);
    command(made.viewport, 'calibrate', { factor: 3 });
    return made;
  }

  it('holds for its own patient only, in each of their series', async () => {
    const { freehand, open, draw } = await bothCalibrated();
    expect(areas(freehand)).to.eql([400, 900]);
    await open(PET);
    draw('Third');
    expect(areas(freehand)).to.eql([400, 900, 400]);
  });

  it('opens from a stored file of two patients', async () => {
    const { freehand, open } = await workbench();
    await open(TWIN);
    await freehand.import(new URL('two-patients.json', import.meta.url).href);
    expect(areas(freehand)).to.eql([400, 900]);
  });

  it('keeps its patient through JSON and a report', async () => {
    const { freehand } = await bothCalibrated();
    const json = await freehand.export('json');
    expect(await calibrationsIn(json)).to.eql({ [`${KEY}@2.25.1`]: 2, [`${KEY}@2.25.2`]: 3 });
    const fresh = await workbench();
    await fresh.open(TWIN);
    await fresh.freehand.import(json);
    expect(areas(fresh.freehand)).to.eql([400, 900]);
    await fresh.open(CT);
    fresh.draw('Again');
    expect(areas(fresh.freehand)).to.eql([400, 900, 400]);

    const reader = await workbench();
    command(reader.viewport, 'calibrate', { factor: 5 });
    await reader.open(TWIN);
    await reader.freehand.import(await freehand.export('sr'));
    expect(areas(reader.freehand)).to.eql([900]);
  });
});

describe('a notice about an imported file', () => {
  it('goes when another patient is shown', async () => {
    const { viewport, segmentation, open } = await workbench();
    const isNamed = () => viewport.shadowRoot.textContent.includes('Smith.dcm');
    await segmentation.import(new File(['no mask'], 'Smith.dcm')).catch(() => undefined);
    await viewport.settled();
    expect(isNamed()).to.equal(true);
    await open(OTHER);
    await viewport.settled();
    expect(isNamed()).to.equal(false);
  });
});

describe('a <study-viewer> with two patients', () => {
  it('does not list or undo what is in a cell that its layout leaves out', async () => {
    const viewer = await showViewer({ sources: [...CT, ...OTHER], layout: '1x2', panel: 'measurements' });
    const table = viewer.shadowRoot.querySelector('measurement-table');
    const tools = [...viewer.shadowRoot.querySelectorAll('freehand-roi')];
    tools.forEach((tool, at) => tool.addAnnotation({ points: square(0, 0, 5), label: `Cell ${at + 1}` }));
    expect(await rowsOfTable(table)).to.have.length(2);
    viewer.layout = '1';
    await viewer.settled();
    expect(await rowsOfTable(table)).to.have.length(1);
    expect((await rowsOfCsv(await table.export('csv'))).map((row) => row.Label)).to.eql(['Cell 1']);
    tools[0].undo();
    expect(tools[0].annotations.map(({ label }) => label)).to.eql(['Cell 2']);
  });

  it('marks the mask that was exported as saved, though the next study has been opened since', async () => {
    const viewer = await showViewer({ sources: CT });
    const layer = viewer.activeViewport.querySelector('segmentation-layer');
    await layer.addSegment();
    await layer.export('nifti');
    await Object.assign(viewer, { sources: OTHER }).settled();
    layer.markSaved();
    expect([layer.modified, viewer.modified]).to.eql([false, false]);
  });
});
