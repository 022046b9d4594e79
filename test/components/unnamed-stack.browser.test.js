// Volumes whose slices come from an image loader as raw pixels, with positions but no UIDs.
import { expect, waitUntil } from '@open-wc/testing';
import { Engine } from 'dicom-elements/core';
import { create, destroyCreated } from '../support/created.js';
import { click, stroke } from '../support/input.js';

const SIZE = 32;
const SLICES = 12;

/** The voxels of a slice whose centres are within 5 mm of a corner between four of them. */
const DAB = 80;

const engine = new Engine();
const unreachable = new Set();
const delays = new Map();

// Slice k is at z = k, and all its pixels are 100 × patient + k. The first slice is blank in every patient.
engine.registerImageLoader('raw', async (url) => {
  await delays.get(url);
  if (unreachable.has(url)) throw new Error('Not now');
  const [patient, k, z = k] = url.slice('raw:'.length).split('/').map(Number);
  return {
    columns: SIZE,
    rows: SIZE,
    pixels: new Uint16Array(SIZE * SIZE).fill(k && 100 * patient + k),
    pixelSpacing: [1, 1],
    position: [-15.5, -15.5, z],
    orientation: [1, 0, 0, 0, 1, 0],
  };
});

const slicesOf = (patient) => Array.from({ length: SLICES }, (_, k) => `raw:${patient}/${k}`);
const squareAt = (z) => [
  [-5, -5, z],
  [5, -5, z],
  [5, 5, z],
  [-5, 5, z],
];
const valuesOf = ({ annotations }) => annotations.map(({ stats }) => [stats.count, stats.mean]);

async function open(options) {
  const made = create({ engine, sources: slicesOf(1), ...options });
  await made.viewport.settled();
  return { ...made, annotations: await made.viewport.annotations(), masks: await made.viewport.segmentation() };
}

async function show(viewport, options) {
  viewport.set(options);
  await viewport.settled();
}

afterEach(() => {
  destroyCreated();
  unreachable.clear();
});

describe('a stack of raw slices without UIDs', () => {
  it('has values for a region on a coronal plane', async () => {
    const { at, annotations } = await open({ kind: 'volume', orientation: 'coronal', tool: 'freehand-roi' });
    const corners = [at(-5, 0, 2.5), at(5, 0, 2.5), at(5, 0, 8.5), at(-5, 0, 8.5)];
    await stroke([...corners, corners[0]]);
    await annotations.settled();
    expect(valuesOf(annotations)).to.eql([[60, 105.5]]);
  });

  it('shows a region of the stack on the same slice of a volume', async () => {
    const stack = await open({ scope: 'raw', slice: 3, tool: 'freehand-roi' });
    const volume = await open({ scope: 'raw', kind: 'volume', slice: 3 });
    await stroke([...squareAt(3), squareAt(3)[0]].map((point) => stack.at(...point)));
    await volume.annotations.settled();
    expect([valuesOf(volume.annotations), volume.parts('text').length]).to.eql([[[100, 103]], 1]);
  });

  it('can be painted on every slice, and keeps its edits from a volume with the same blank slice', async () => {
    const { viewport, at, parts, annotations, masks } = await open({ tool: 'brush' });
    for (const slice of [2, 9]) {
      await show(viewport, { slice });
      await click(at(0, 0, slice));
    }
    await masks.settled();
    expect(await masks.statistics(1)).to.include({ count: 2 * DAB, min: 102, max: 109 });
    annotations.addAnnotation({ type: 'freehand', closed: true, points: squareAt(9) });
    await annotations.settled();
    expect(parts('text')).to.have.length(1);
    await show(viewport, { sources: slicesOf(2), slice: 9 });
    expect([masks.segments, parts('text')]).to.eql([[], []]);
  });

  it('keeps its edits when a lost slice comes', async () => {
    unreachable.add('raw:1/11').add('raw:1/10');
    const { viewport, at, masks } = await open({ tool: 'brush', slice: 2 });
    await click(at(0, 0, 2));
    unreachable.clear();
    viewport.run('retry');
    await viewport.settled();
    expect([viewport.sliceCount, masks.segments.map(({ voxelCount }) => voxelCount)]).to.eql([SLICES, [DAB]]);
  });

  it('keeps, undoes and redoes a region that was drawn while it loaded', async () => {
    const last = Promise.withResolvers();
    delays.set('raw:3/11', last.promise);
    const { viewport, at, parts } = create({ engine, sources: slicesOf(3), slice: 3, tool: 'freehand-roi' });
    const annotations = await viewport.annotations();
    await waitUntil(() => viewport.metadata?.position[2] === 3, 'The slice was not shown', { timeout: 10_000 });
    await stroke([...squareAt(3), squareAt(3)[0]].map((point) => at(...point)));
    last.resolve();
    await viewport.settled();
    expect(parts('text')).to.have.length(1);
    annotations.undo();
    expect(annotations.annotations).to.eql([]);
    annotations.redo();
    await annotations.settled();
    expect([valuesOf(annotations), parts('text').length]).to.eql([[[100, 303]], 1]);
  });

  for (const how of ['import', 'src']) {
    it(`opens by ${how} a stored annotation that names one of its slices`, async () => {
      const alone = await open({ sources: ['raw:1/2'] });
      alone.annotations.addAnnotation({ type: 'freehand', closed: true, points: squareAt(2) });
      const file = await alone.annotations.export('json');
      const { annotations, parts } = await open({ slice: 2 });
      if (how === 'import') await annotations.import(file);
      else annotations.src = URL.createObjectURL(file);
      await annotations.settled();
      expect([valuesOf(annotations), parts('text').length]).to.eql([[[100, 102]], 1]);
    });
  }

  it('is not made of pictures that all lie in one plane', async () => {
    const { viewport, at, parts } = await open({ sources: ['raw:1/1/0', 'raw:2/1/0'], tool: 'freehand-roi' });
    await stroke([...squareAt(0), squareAt(0)[0]].map((point) => at(...point)));
    await viewport.settled();
    expect(parts('text')).to.have.length(1);
    await show(viewport, { slice: 1 });
    expect(parts('text')).to.eql([]);
  });
});
