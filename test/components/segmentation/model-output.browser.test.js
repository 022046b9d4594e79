import { expect } from '@open-wc/testing';
import { create, destroyCreated } from '../../support/created.js';
import { editing, PHANTOM } from '../../support/edits.js';
import { flatSeries, petSeries } from '../../support/patients.js';
import { evenly, ramp, scan } from '../../support/phantom.js';
import { colorAtWorld, failureOf, mount, show, showVolume } from '../../support/viewport.js';
import { metaFields, nrrdFields, packed, sampled, writeMetaImage, writeNrrd } from '../../support/volume-writers.js';

const LAYER = '<segmentation-layer></segmentation-layer>';
const reasonOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );
const summary = ({ segments }) =>
  segments.map(({ index, label, color, voxelCount }) => [index, label, color, voxelCount]);

/** 10 × 4 × 2 voxels, off centre on every axis. */
const block = (x, y, z) => Number(x > 5 && x < 15 && y > -9 && y < -5 && z > 1 && z < 5);

afterEach(destroyCreated);

describe('voxels()', () => {
  for (const tag of ['dicom-viewport', 'volume-viewport']) {
    it(`gives the values and geometry of a ${tag}, whatever the files' order and rescale`, async () => {
      const each = (index) => ({ RescaleSlope: index % 2 ? 1 : 0.5, RescaleIntercept: -1024 });
      const files = scan(ramp, { size: 64, spacing: 1, heights: evenly(9, 2, -8), each }).reverse();
      const volume = await (await show(files, { tag })).voxels();
      expect(volume).to.deep.include({ dimensions: [64, 64, 9], spacing: [1, 1, 2], position: [-31.5, -31.5, -8] });
      expect([volume.orientation, volume.unit, volume.positions]).to.deep.equal([[1, 0, 0, 0, 1, 0], 'HU', undefined]);
      expect(volume.voxels).to.deep.equal(sampled(ramp).voxels);
    });
  }

  it('gives SUV as fractions, and works through createViewport', async () => {
    const { voxels, unit } = await create({ sources: petSeries(1, 2, 2.5) }).viewport.voxels();
    expect([unit, voxels.constructor.name]).to.deep.equal(['SUVbw', 'Float32Array']);
    expect(voxels[100]).to.be.closeTo(2.5, 1e-5);
  });

  it('lists the positions of tilted and uneven slices, says so, and takes a mask back exactly', async () => {
    const sources = scan(ramp, { size: 16, tilt: 15, heights: [0, 2, 4, 9, 14] });
    const { viewport, segmentation } = await editing(LAYER, { sources, slice: 0 });
    const volume = await viewport.voxels();
    expect(volume.positions).to.have.length(5);
    expect(viewport.events.warning.map(({ code }) => code)).to.include('uneven-spacing');
    const voxels = Uint8Array.from(volume.voxels, (value) => value % 3);
    await segmentation.import({ ...volume, voxels });
    expect((await segmentation.voxels()).voxels).to.deep.equal(voxels);
  });

  it('refuses a series that lacks a slice', async () => {
    const files = PHANTOM.map((file, at) => (at === 3 ? file.subarray(0, file.length - 500) : file));
    const error = await reasonOf((await show(files)).voxels());
    expect(error.code).to.be.oneOf(['truncated', 'partial-series']);
  });
});

describe('a mask as a typed array', () => {
  it('comes in with names and colours as one step, and goes out the same', async () => {
    const { viewport, segmentation } = await editing(LAYER);
    const { voxels } = sampled(
      (x, y, z) => 3 * block(x, y, z) || 300 * block(-x, y, z),
      undefined,
      undefined,
      Uint16Array,
    );
    const segments = {
      3: { label: 'Right', color: 'red' },
      7: { label: 'None', color: '#0f0' },
      300: { label: 'Left', color: '#0000ff' },
    };
    await segmentation.import({ ...(await viewport.voxels()), voxels, segments });
    expect(summary(segmentation)).to.deep.equal([
      [3, 'Right', '#ff0000', 80],
      [7, 'None', '#00ff00', 0],
      [300, 'Left', '#0000ff', 80],
    ]);
    expect((await segmentation.statistics(3)).mean).to.equal(ramp(10, -7, 3));
    const out = await segmentation.voxels();
    expect(out.voxels).to.deep.equal(voxels);
    expect([out.dimensions, out.segments[3]]).to.deep.equal([[64, 64, 9], { label: 'Right', color: '#ff0000' }]);
    segmentation.undo();
    expect(segmentation.segments).to.deep.equal([]);
    expect((await segmentation.voxels()).voxels.some(Boolean)).to.equal(false);
  });

  it('may leave its geometry out, or have a coarser grid of its own', async () => {
    const layer = await create({ sources: PHANTOM }).viewport.segmentation();
    await layer.import({ voxels: sampled(block).voxels });
    const place = { dimensions: [2, 2, 1], spacing: [4, 4, 2], position: [2, 2, 0], orientation: [1, 0, 0, 0, 1, 0] };
    await layer.import({ ...place, voxels: Uint8Array.of(0, 0, 0, 1) });
    expect([(await layer.statistics(1)).count, (await layer.statistics(2)).mean]).to.deep.equal([80, ramp(6, 6, 0)]);
  });

  it('is refused with the cause, and changes nothing', async () => {
    const { viewport, segmentation } = await editing(LAYER, { sources: flatSeries(1, 1, 0) });
    const volume = { ...(await viewport.voxels()), voxels: sampled(block).voxels };
    const cases = [
      [{ voxels: new Uint8Array(100) }, /length 100.*64 × 64 × 9 need 36864/],
      [{ voxels: new Uint8Array(2 * 36864) }, /length 73728.*need 36864/],
      [{ voxels: [1, 2] }, /typed array/],
      [{ position: [500, 0, 0] }, /wholly outside the images/],
      [{ spacing: [1, 0, 1] }, /"spacing"/],
      [{ orientation: [1, 0, 0, 1, 0, 0] }, /"orientation"/],
      [{ patientId: 'another' }, /another patient/],
      [{ frameOfReferenceUid: '2.25.5' }, /another frame of reference/],
      [{ segments: { 1: { color: 'reddish' } } }, /no CSS colour/],
      [{ voxels: Int16Array.from(volume.voxels, (value) => -value) }, /may be an image/],
    ];
    for (const [change, message] of cases)
      expect((await reasonOf(segmentation.import({ ...volume, ...change })))?.message).to.match(message);
    expect([segmentation.segments, segmentation.modified]).to.deep.equal([[], false]);
  });
});

describe('a probability map', () => {
  for (const renderer of ['cpu', 'gpu']) {
    it(`shows from an array in any colours, clear where they are, on the ${renderer}`, async () => {
      const viewport = await showVolume(flatSeries(1, 1, 100), { renderer, slice: 4 });
      const { voxels } = sampled(
        (x) => (x < -10 ? 0 : x < 0 ? 0.25 : x < 10 ? 0.5 : 1),
        undefined,
        undefined,
        Float32Array,
      );
      viewport.innerHTML =
        '<image-layer colormap="#0000 rgb(255 0 0) yellow" opacity="1" window-center="0.5" window-width="1"></image-layer>';
      const layer = viewport.firstChild;
      layer.sources = [{ ...(await viewport.voxels()), voxels }];
      await layer.settled();
      const wanted = [
        [-20, [100, 100, 100]],
        [-5, [178, 50, 50]],
        [5, [255, 0, 0]],
        [20, [255, 255, 0]],
      ];
      for (const [x, color] of wanted)
        colorAtWorld(viewport, [x, 0, 0]).forEach((channel, at) =>
          expect(channel, `at ${x}`).to.be.closeTo(color[at], 3),
        );
      expect(viewport.pick(viewport.worldToCanvas([5, 0, 0])).layers).to.deep.equal([
        { value: 0.5, unit: '', series: '' },
      ]);
      expect(viewport.events.warning).to.deep.equal([]);
    });
  }

  it('warns of a heat map that names another patient', async () => {
    const viewport = await show(flatSeries(1, 1, 0));
    const sources = [{ ...(await viewport.voxels()), patientId: 'someone else' }];
    await viewport.appendChild(Object.assign(document.createElement('image-layer'), { sources })).settled();
    await viewport.settled();
    expect(viewport.events.warning.map(({ code }) => code)).to.deep.equal(['other-study']);
  });

  it('keeps a list of colours in the view state, and warns of a bad one', async () => {
    const viewport = await show(PHANTOM, { colormap: 'Black, #F00' });
    expect(viewport.state.colormap).to.equal('black #f00');
    viewport.colormap = 'red blurple';
    await viewport.settled();
    expect([viewport.colormap, viewport.events.warning[0].code]).to.deep.equal(['gray', 'invalid-attribute']);
  });
});

describe('NRRD and MetaImage', () => {
  const ORDERS = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ];
  const WRITERS = {
    'raw NRRD in LPS': (grid) => writeNrrd(nrrdFields(grid), grid.voxels),
    'gzipped NRRD in RAS': async (grid) =>
      writeNrrd({ ...nrrdFields(grid, 'right-anterior-superior'), encoding: 'gzip' }, await packed(grid.voxels)),
    'raw MetaImage': (grid) => writeMetaImage(metaFields(grid), grid.voxels),
    'compressed MetaImage': async (grid) =>
      writeMetaImage({ ...metaFields(grid), CompressedData: 'True' }, await packed(grid.voxels, 'deflate')),
  };

  for (const [name, write] of Object.entries(WRITERS)) {
    it(`places a ${name} in any axis order, as an image and as a mask`, async () => {
      const { segmentation } = await editing(LAYER);
      for (const [at, order] of ORDERS.entries()) {
        const flipped = [at % 2 === 1, at % 3 === 1, at > 2];
        const image = await show(await write(sampled(ramp, order, flipped)), {
          tag: at % 2 ? 'volume-viewport' : 'dicom-viewport',
        });
        expect((await image.probeWorld([10.5, -20.5, 6])).value, String(order)).to.equal(ramp(10.5, -20.5, 6));
        await segmentation.import(await write(sampled(block, order, flipped)));
        expect(await segmentation.statistics(1)).to.include({ count: 80, mean: ramp(10, -7, 3) });
        segmentation.undo();
      }
    });
  }

  it('reads a list axis wherever it is, and big-endian samples', async () => {
    for (const axis of [0, 1, 2, 3]) {
      const sizes = [3, 2, 2].toSpliced(axis, 0, 2);
      const voxels = new DataView(new ArrayBuffer(48));
      for (let at = 0; at < 24; at++) {
        const index = sizes.map(
          (size, each) => Math.floor(at / sizes.slice(0, each).reduce((a, b) => a * b, 1)) % size,
        );
        const [i, j, k] = index.toSpliced(axis, 1);
        voxels.setInt16(2 * at, 1000 * index[axis] + 100 * k + 10 * j + i);
      }
      const directions = ['(1,0,0)', '(0,1,0)', '(0,0,1)'].toSpliced(axis, 0, 'none').join(' ');
      const fields = {
        type: 'int16',
        dimension: 4,
        space: 'LPS',
        sizes: sizes.join(' '),
        'space directions': directions,
      };
      const viewport = await showVolume(writeNrrd({ ...fields, endian: 'big', encoding: 'raw' }, voxels), {
        timePoint: 1,
      });
      expect((await viewport.probeWorld([2, 1, 1])).value, `axis ${axis}`).to.equal(1112);
    }
  });

  it('writes a .seg.nrrd whose overlapping segments, names and colours come back', async () => {
    const { segmentation } = await editing(LAYER);
    await segmentation.import({
      voxels: sampled(block).voxels,
      segments: { 1: { label: 'Läsion \\ a:=b\nc', color: '#123456' } },
    });
    await segmentation.import({
      voxels: sampled((x) => 5 * (x > 9)).voxels,
      segments: { 5: { label: 'Side' }, 6: { label: 'Empty' } },
    });
    expect(await segmentation.exportLosses('nrrd')).to.deep.equal([]);
    for (const gzip of [true, false]) {
      const file = await segmentation.export('nrrd', { gzip });
      expect(await file.text()).to.match(/^sizes: 2 64 64 9$/m);
      const other = (await editing(LAYER)).segmentation;
      await other.import(file);
      expect(summary(other)).to.deep.equal(summary(segmentation));
      expect(await other.statistics(1)).to.deep.equal(await segmentation.statistics(1));
    }
  });

  it('names the cause of each bad file, as an image and as a mask', async () => {
    const grid = sampled(block);
    const fields = nrrdFields(grid);
    const gzipped = await packed(grid.voxels);
    const cases = [
      [writeNrrd(fields, grid.voxels.subarray(9)), /cut short/],
      [writeNrrd({ ...fields, encoding: 'gzip' }, gzipped.subarray(0, -20)), /cut short/],
      [writeNrrd(fields).subarray(0, 60), /cut short in its header/],
      [writeNrrd({ ...fields, sizes: '60000 60000 60000', encoding: 'gzip' }, gzipped), /60000 × 60000 × 60000.*limit/],
      [writeNrrd({ ...fields, sizes: '64 64 8', encoding: 'gzip' }, gzipped), /more voxels than its header says/],
      [writeNrrd({ ...fields, sizes: '63 64 9' }, grid.voxels), /more voxels than its header says/],
      [writeNrrd({ ...fields, 'data file': 'mask.raw' }), /separate data file/],
      [writeNrrd({ ...fields, encoding: 'bzip2' }, gzipped), /bzip2/],
      [writeMetaImage({ ...metaFields(grid), ElementDataFile: 'mask.raw' }), /separate data file/],
      [writeMetaImage(metaFields(grid), grid.voxels.subarray(9)), /cut short/],
    ];
    const { segmentation } = await editing(LAYER);
    for (const [file, message] of cases) {
      expect((await failureOf(mount({ sources: [file] }))).message).to.match(message);
      expect((await reasonOf(segmentation.import(file))).message).to.match(message);
    }
    expect(segmentation.segments).to.deep.equal([]);
  });

  it("gives the counts of 3D Slicer's own files, also once they are written again", async function () {
    const response = await fetch('/corpus/nrrd/counts.json');
    if (!response.ok) return this.skip();
    for (const [name, counts] of Object.entries(await response.json())) {
      const { segmentation } = await editing(LAYER, { src: '/corpus/nrrd/CTChest4.nrrd' });
      const countsNow = () => Object.fromEntries(segmentation.segments.map((each) => [each.label, each.voxelCount]));
      await segmentation.import(`/corpus/nrrd/${name}`);
      expect(countsNow()).to.deep.equal(counts);
      expect(segmentation.segments[0].color).to.equal('#fde89e');
      const written = await segmentation.export('nrrd');
      expect(await written.text()).to.include('SCT^113197003^Rib');
      segmentation.undo();
      await segmentation.import(written);
      expect(countsNow()).to.deep.equal(counts);
    }
  });
});
