import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ExtensionRegistry } from '../../../core/study/extension-registry.js';
import { gridLayout, parseLayout } from '../../../core/study/layout.js';
import { StudyModel } from '../../../core/study/study-model.js';

const ANN = { patientId: '1', patientName: 'Test^Ann', studyDate: '20200101' };
const BOB = { patientId: '2', patientName: 'Test^Bob' };

/** A series as a reader finds it. Its SOP class is the name of what the handler below makes of it. */
function series(uid, { count = 1, files = [`${uid}.0`], refersTo = [], ...more } = {}) {
  const instances = files.map((file) => ({
    metadata: { sopInstanceUid: file },
    source: file,
    file: async () => new Blob([file]),
  }));
  return {
    uid,
    study: 'study',
    heading: ANN,
    modality: 'CT',
    sopClassUid: 'image',
    frameOfReferenceUid: 'frame',
    knownAs: [uid, ...files],
    among: files,
    refersTo: new Set(refersTo),
    instances: async () => instances,
    count,
    ...more,
  };
}

const SCOUT = series('scout', { frameOfReferenceUid: 'other' });
const CT = series('ct', { count: 100 });
const PET = series('pet', { count: 50, modality: 'PT' });
const SEG = series('seg', { sopClassUid: 'mask', refersTo: ['ct.0', 'frame'] });
const REPORT = series('report', { sopClassUid: 'report' });

const HANDLER = {
  id: 'all',
  sopClassUids: ['*'],
  displaySets: ({ sopClassUid }) => [sopClassUid === 'mask' ? { overlay: 'mask' } : { viewport: sopClassUid }],
};

/** The inputs of a source are its series, or a promise of them. One scope stands in for the editing tools. */
function createModel() {
  const extensions = new ExtensionRegistry();
  extensions.register({ id: 'test', sopClassHandlers: [HANDLER] });
  const target = {
    scope: 'one',
    segments: [],
    idsOf: () => [...target.segments],
    settled: async () => undefined,
    showStored: async (_, file) => target.segments.push(await file.text()),
  };
  const model = new StudyModel(extensions, () => target);
  const heard = [];
  for (const type of ['layout', 'notice', 'warning', 'error', 'derived-shown'])
    model.events.on(type, (detail) => heard.push([type, detail.name ?? detail.id ?? detail]));
  const load = (inputs, more) => {
    model.load({
      source: { inputs, study: '' },
      signal: new AbortController().signal,
      createReader: (source) => ({ findSeries: () => Promise.all(source.inputs), thumbnailOf: () => undefined }),
      ...more,
    });
    return model.store.task.settled();
  };
  return { model, load, heard, target, extensions };
}

async function showing(inputs = [SCOUT, CT, PET, SEG, REPORT]) {
  const made = createModel();
  await made.load(inputs);
  return made;
}

const shownIn = ({ grid }) => grid.visible.map(({ set }) => set?.id);
const idsOf = (sets) => sets.map(({ id }) => id);

describe('layouts', () => {
  it('are plain data', () => {
    for (const name of ['1', '1x2', '2x2', 'mpr']) {
      const layout = parseLayout(name);
      assert.deepEqual(JSON.parse(JSON.stringify(layout)), layout);
      assert.equal(layout.cells.length, layout.rows * layout.columns);
    }
  });

  it('have names that may be spelled in several ways', () => {
    const names = ['1x1', ' 2 × 2', 'MPR', '1*2', 1, '3', 'constructor'].map((name) => parseLayout(name)?.name);
    assert.deepEqual(names, ['1', '2x2', 'mpr', '1x2', '1', undefined, undefined]);
  });
});

describe('hanging', () => {
  it('starts with the largest series, then the other images, then reports, and never a mask', async () => {
    const { model } = await showing();
    assert.deepEqual(shownIn(model), ['ct']);
    model.setLayout(gridLayout(2, 3));
    assert.deepEqual(shownIn(model), ['ct', 'scout', 'pet', 'report', undefined, undefined]);
  });

  it('starts with the series that the page names', async () => {
    const { model, load } = createModel();
    model.firstSeries = 'pet';
    model.setLayout(parseLayout('1x2'));
    await load([SCOUT, CT, PET]);
    assert.deepEqual(shownIn(model), ['pet', 'ct']);
  });

  it('puts DICOM before a larger picture that has no series', async () => {
    const { model } = await showing([series('', { count: 9, study: '' }), SCOUT]);
    assert.deepEqual(shownIn(model), ['scout']);
  });

  it('keeps the active series through changes of layout, and hidden cells keep theirs', async () => {
    const { model } = await showing();
    model.setLayout(parseLayout('2x2'));
    model.grid.activate(model.grid.visible[2]);
    model.setLayout(parseLayout('mpr'));
    assert.deepEqual(shownIn(model), ['pet', 'pet', 'pet', 'pet']);
    model.setLayout(parseLayout('2x2'));
    assert.equal(model.grid.active.id, 'cell-3');
    model.setLayout(parseLayout('1'));
    assert.deepEqual(shownIn(model), ['pet']);
    assert.equal(model.grid.all[1].set.id, 'scout');
  });

  it('leaves the three planes to show a report, and says so', async () => {
    const { model, heard } = await showing();
    model.setLayout(parseLayout('mpr'));
    model.open(model.store.find('report'));
    assert.deepEqual(shownIn(model), ['report']);
    assert.deepEqual(heard, [['layout', '1']]);
  });

  it('steps through what the active cell can show, and stops at the ends', async () => {
    const { model } = await showing();
    const stepped = (by) => {
      model.step(by);
      return model.grid.active.set.id;
    };
    assert.deepEqual([-1, -1, 2, 1, 1, -1].map(stepped), ['scout', 'scout', 'pet', 'report', 'report', 'pet']);
    model.setLayout(parseLayout('mpr'));
    assert.equal(stepped(1), 'pet');
  });
});

describe('fusion', () => {
  it('is offered only for PET over CT or MR in one frame of reference', async () => {
    const { model } = await showing();
    model.setLayout(parseLayout('2x2'));
    const offered = model.grid.visible.map((cell) => idsOf(model.fusibleOn(cell)));
    assert.deepEqual(offered.slice(0, 3), [['pet'], [], []]);
  });

  it('covers the three planes and not 3D, stays when the list is read again, and goes with its images', async () => {
    const { model } = await showing();
    const { grid, store } = model;
    const fused = () => grid.visible.map((cell) => cell.fused?.id);
    model.setLayout(parseLayout('mpr'));
    grid.toggleFusion(store.find('pet'), grid.visible[1]);
    store.reread();
    await store.task.settled();
    assert.deepEqual(fused(), ['pet', 'pet', 'pet', undefined]);
    model.open(store.find('scout'));
    assert.deepEqual(fused().filter(Boolean), []);
  });
});

describe('several studies', () => {
  const summaryOf = ({ store }) =>
    store.studies.map(({ uid, patient, displaySets }) => [uid, patient.patientId, idsOf(displaySets)]);

  it('are grouped by study UID, each with its patient', async () => {
    const prior = series('prior', { study: 'earlier' });
    const { model } = await showing([CT, prior, PET, series('other', { study: 'third', heading: BOB })]);
    assert.deepEqual(summaryOf(model), [
      ['study', '1', ['ct', 'pet']],
      ['earlier', '1', ['prior']],
      ['third', '2', ['other']],
    ]);
    assert.equal(model.store.studies[0].date, '20200101');
  });

  it('keep two patients apart who share a study UID, and take in a series that names none', async () => {
    const { model } = await showing([series('listed', { heading: undefined }), CT, series('bob', { heading: BOB })]);
    assert.deepEqual(summaryOf(model), [
      ['study', '1', ['listed', 'ct']],
      ['study', '2', ['bob']],
    ]);
  });

  it('take in more files only of a patient who is open', async () => {
    const { store } = (await showing([CT])).model;
    const belongs = async (heading, shown = []) =>
      store.belongHere((await store.read([series('new', { study: 'later', heading })])).sets, shown);
    assert.equal(await belongs({ patientId: '1', patientName: 'test ann' }), true);
    assert.equal(await belongs({ patientId: '1', patientName: 'Test^Bob' }), false);
    assert.equal(await belongs({}), false);
    assert.equal(await belongs(BOB), false);
    assert.equal(await belongs(BOB, [BOB]), true);
  });

  it('grow by added files, open the new series, and say when nothing is new', async () => {
    const { model, heard } = await showing([CT]);
    const add = async (inputs) => model.addFiles(await model.store.read(inputs));
    await add([PET]);
    assert.deepEqual(shownIn(model), ['pet']);
    await add([series('ct', { count: 2, files: ['ct.0', 'ct.1'] })]);
    assert.deepEqual([model.grid.active.set.count, model.grid.active.set.source.sources], [101, ['ct.0', 'ct.1']]);
    await add([PET]);
    assert.deepEqual(heard, [['notice', 'These files are open already.']]);
  });
});

describe('masks', () => {
  it('are offered on the images that they name, and by frame of reference only if those are not open', async () => {
    const { model } = await showing([CT, PET, SCOUT, SEG]);
    model.setLayout(parseLayout('2x2'));
    assert.deepEqual(
      model.grid.visible.map((cell) => idsOf(model.offeredOn(cell))),
      [['seg'], [], [], []],
    );
    const without = (await showing([PET, SEG])).model;
    assert.deepEqual(idsOf(without.offeredOn(without.grid.active)), ['seg']);
  });

  it('bring their images, load once, and are offered again once deleted', async () => {
    const { model, target, heard } = await showing();
    const { grid, store } = model;
    model.open(store.find('scout'));
    model.open(store.find('seg'));
    await model.showDerived(store.find('seg'), grid.active);
    assert.deepEqual([shownIn(model), target.segments, model.offeredOn(grid.active)], [['ct'], ['seg.0'], []]);
    assert.deepEqual(heard[0], ['derived-shown', 'seg']);
    target.segments = [];
    assert.deepEqual(idsOf(model.offeredOn(grid.active)), ['seg']);
  });

  it('never land in the study that was opened while they were loading', async () => {
    const { model, target } = await showing();
    const loading = model.showDerived(model.store.find('seg'), model.grid.active);
    target.scope = 'two';
    await loading;
    assert.deepEqual(target.segments, []);
  });
});

describe('loading', () => {
  it('restores an arrangement, with its fusion and masks', async () => {
    const { model } = await showing();
    model.setLayout(parseLayout('1x2'));
    model.open(model.store.find('pet'));
    model.open(model.store.find('ct'), model.grid.visible[1]);
    model.grid.toggleFusion(model.store.find('pet'), model.grid.active);
    await model.showDerived(model.store.find('seg'), model.grid.active);
    const saved = JSON.stringify(model.arrangement);
    const arrangement = JSON.parse(saved);
    const cells = { 'cell-1': 'pet', 'cell-2': 'ct', 'cell-2 fused': 'pet' };
    assert.deepEqual(arrangement, { layout: '1x2', cells, masks: ['seg'] });

    const other = createModel();
    other.model.setLayout(parseLayout(arrangement.layout));
    const preview = async (source) => other.model.previewArrangement(source, arrangement);
    await other.load([SCOUT, CT, PET, SEG], { preview });
    await other.model.derived.settled();
    assert.equal(JSON.stringify(other.model.arrangement), saved);
  });

  it('empties every cell at once, and drops a listing that a later one has overtaken', async () => {
    const { model, load } = await showing();
    model.setLayout(parseLayout('2x2'));
    model.setLayout(parseLayout('1'));
    let arrive;
    load([new Promise((resolve) => (arrive = resolve))]);
    assert.deepEqual(
      model.grid.all.filter(({ set }) => set),
      [],
    );
    await new Promise(setImmediate);
    await load([series('bob', { heading: BOB })]);
    arrive(CT);
    await new Promise(setImmediate);
    assert.deepEqual(idsOf(model.store.sets), ['bob']);
  });

  it('sends a failure as an error, and lists the source when asked again', async () => {
    const { model, load, heard } = createModel();
    let isDown = true;
    const findSeries = async () => (isDown ? Promise.reject(new Error('down')) : [CT]);
    await assert.rejects(load(['file'], { createReader: () => ({ findSeries }) }), { code: 'loader-failed' });
    assert.deepEqual(heard, [['error', 'DicomError']]);
    isDown = false;
    model.store.reread();
    await model.store.task.settled();
    assert.deepEqual(shownIn(model), ['ct']);
  });

  it('lists again for a handler that comes later, and numbers the parts of a series', async () => {
    const { model, extensions } = await showing([CT]);
    const displaySets = () => [{ viewport: 'image' }, { viewport: 'image' }];
    await extensions.register({
      id: 'split',
      sopClassHandlers: [{ id: 'split', sopClassUids: ['image'], displaySets }],
    });
    model.store.extensionsChanged();
    await model.store.task.settled();
    assert.deepEqual(idsOf(model.store.sets), ['ct', 'ct 2']);
  });
});
