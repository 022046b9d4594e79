import { expect } from '@open-wc/testing';
import { applyWindow, decimatingLoader, Engine, mapSlices, reorient, sliceRange } from 'dicom-elements/core';
import { AXIAL, ctSeries, ctSlice, image } from '../../support/dicom-writer.js';
import { editing, square } from '../../support/edits.js';
import { ball, blob, evenly, ramp, scan } from '../../support/phantom.js';
import { remote } from '../../support/remote.js';
import {
  canvasPixels,
  command,
  failureOf,
  greyAtWorld,
  middleOf,
  mount,
  nextFrame,
  part,
  show,
  showVolume,
  textOf,
  until,
} from '../../support/viewport.js';

const ramped = scan(ramp);
const mountVolume = (server, properties) =>
  mount({ tag: 'volume-viewport', src: server.src, engine: server.engine, ...properties });
const described = (index) => ({
  url: `remote:${index}`,
  columns: 32,
  rows: 32,
  position: [-31, -31, 2 * index - 31],
  orientation: AXIAL,
  pixelSpacing: [2, 2],
});

describe('a streamed volume', () => {
  it('fills in from coarse to fine, repainting as it goes', async () => {
    const server = remote(scan(ball([0, 0, 0], 24, 200)), { held: true });
    const viewport = mountVolume(server, { orientation: 'sagittal' });
    await until(() => server.requested.length >= 5);
    expect(server.requested.slice(0, 5).sort((a, b) => a - b)).to.eql([0, 8, 16, 24, 31]);

    const area = () => blob(canvasPixels(viewport), (red) => red > 100).count;
    server.release(0, 16, 31);
    await until(
      () =>
        viewport.events.render.length > 0 &&
        viewport.worldToCanvas([0, 0, 31])[1] > 0 &&
        viewport.sliceCount === 32 &&
        area() > 0,
    );
    const coarse = area();
    expect(part(viewport, 'progress')).not.to.equal(null);
    server.release(8, 24);
    await until(() => area() !== coarse);
    expect(viewport.events.load).to.eql([]);
    server.releaseAll();
    await viewport.settled();
    expect(area()).to.be.closeTo(Math.PI * (24 * 4) ** 2, 600);
    expect([server.requested.length, viewport.events.load.length]).to.eql([32, 1]);
  });

  it('stays where the reader scrolled to while slices are found around it', async () => {
    const server = remote(ramped, { held: true });
    const viewport = mountVolume(server);
    server.release(0, 16, 31);
    await until(() => viewport.sliceCount === 3);
    command(viewport, 'scroll');
    server.releaseAll();
    await viewport.settled();
    expect([viewport.slice, middleOf(viewport)[2]]).to.eql([31, 31]);
  });

  it('is cancelled and released when its last viewport goes', async () => {
    const server = remote(ramped, { held: true });
    const viewports = ['axial', 'coronal'].map((orientation) => mountVolume(server, { orientation }));
    server.release(0, 16, 31);
    await until(() => viewports.every(({ sliceCount }) => sliceCount > 1));
    viewports[0].remove();
    await nextFrame();
    expect(server.aborted).to.eql([]);
    viewports[1].remove();
    await nextFrame();
    expect([server.aborted.length, server.engine.cacheBytes]).to.eql([server.requested.length - 3, 0]);
  });

  it('is downloaded once for three planes, 3D and a stack', async () => {
    const server = remote(ramped);
    const views = [
      {},
      { orientation: 'coronal' },
      { orientation: 'sagittal' },
      { mode: '3d' },
      { tag: 'dicom-viewport' },
    ];
    await Promise.all(views.map((properties) => mountVolume(server, { width: 64, ...properties }).settled()));
    expect(server.requested).to.have.length(32);
    expect(server.engine.cacheBytes).to.equal(ramped.reduce((bytes, file) => bytes + file.length, 0));
  });

  it('can be tried again after a failure', async () => {
    const files = ramped.with(5, 500);
    const viewport = mountVolume(remote(files));
    await viewport.settled();
    expect(textOf(viewport, 'warning')).to.include('HTTP 500');
    files[5] = ramped[5];
    command(viewport, 'retry');
    await viewport.settled();
    expect([part(viewport, 'warning'), (await viewport.probeWorld([1, 1, -21])).value]).to.eql([null, ramp(1, 1, -21)]);
  });
});

describe('decimation', () => {
  it('keeps every value in its place, says that it is reduced, and probes what was acquired', async () => {
    const server = remote(ramped);
    const viewport = await showVolume(server.src, {
      engine: server.engine,
      decimation: '4 2 3',
      orientation: 'coronal',
      interpolation: 'linear',
    });
    for (const [x, z] of [
      [0, 0],
      [-20, 11],
      [17, -22],
    ]) {
      const point = [x, middleOf(viewport)[1], z];
      expect(greyAtWorld(viewport, point)).to.be.closeTo(ramp(...point), 1.5);
    }
    expect([viewport.sliceCount, textOf(viewport, 'badge')]).to.eql([16, 'Reduced to 8 × 16 × 11']);
    expect(viewport.events.warning.map(({ code }) => code)).to.eql(['reduced']);
    expect(server.engine.cacheBytes).to.equal(2 * 8 * 16 * 11);
    expect((await viewport.probeWorld([-31, 29, -29])).value).to.equal(ramp(-31, 29, -29));

    viewport.decimation = null;
    await viewport.settled();
    expect([viewport.sliceCount, part(viewport, 'badge')]).to.eql([32, null]);
  });

  it('fetches no skipped slice when the metadata is known, until one is probed', async () => {
    const server = remote(ramped);
    const viewport = await showVolume([...ramped.keys()].map(described), {
      engine: server.engine,
      decimation: [1, 1, 4],
    });
    expect(server.requested.sort((a, b) => a - b)).to.eql(evenly(8, 4));
    expect(greyAtWorld(viewport, [1, 1, 1])).to.equal(ramp(1, 1, 1));
    expect(await viewport.probeWorld([1, 1, -29])).to.eql({ value: ramp(1, 1, -29), unit: 'HU' });
    expect(server.requested).to.have.length(9);
  });

  it('can be drawn and painted on when only some of the described files are read', async () => {
    const server = remote(ramped);
    const markup = '<freehand-roi></freehand-roi><segmentation-layer></segmentation-layer>';
    const sources = [...ramped.keys()].map(described);
    const properties = { tag: 'volume-viewport', sources, engine: server.engine, decimation: [1, 1, 4] };
    const { freehand, segmentation } = await editing(markup, properties);
    // The slice at z = -29 is one that decimation skips.
    freehand.addAnnotation({ points: square(0, 0, 4, -29) });
    await freehand.settled();
    expect(freehand.annotations[0].stats).to.include({ count: 16, mean: ramp(0, 0, -29) });
    const { annotations } = JSON.parse(await (await freehand.export('json')).text());
    expect(annotations[0].space).to.match(/^frame-of-reference:/);
    await segmentation.addSegment();
    expect(segmentation.segments).to.have.length(1);
  });

  it('refuses a file that is not what its description says', async () => {
    const server = remote(ramped);
    const viewport = await showVolume([described(0), { ...described(1), url: 'remote:9' }, described(2)], {
      engine: server.engine,
    });
    expect(viewport.events.warning.map(({ code }) => code)).to.eql(['file-changed']);
  });

  it('is chosen to fit the memory budget and the texture limit', async () => {
    const tight = remote(ramped, { cacheBudget: 20_000 });
    expect(textOf(await showVolume(tight.src, { engine: tight.engine }), 'badge')).to.equal('Reduced to 16 × 16 × 16');
    expect(tight.engine.cacheBytes).to.be.at.most(20_000);
    expect(textOf(await showVolume(ramped, { engine: new Engine({ textureLimit: 12 }) }), 'badge')).to.equal(
      'Reduced to 11 × 11 × 11',
    );
  });
});

describe('volume loaders', () => {
  function withLoader(loader) {
    const server = remote(ramped);
    server.engine.registerVolumeLoader('mine', loader);
    return { engine: server.engine, src: `mine:${server.src}` };
  }
  const withModifiers = (...modifiers) => withLoader((url) => ({ sources: [url.slice(5)], modifiers }));

  it('may return voxels', async () => {
    const voxels = Uint8Array.from({ length: 24 }, (_, i) => i);
    const { engine, src } = withLoader(() => ({
      dimensions: [2, 3, 2],
      spacing: [1, 2, 5],
      voxels,
      position: [10, 0, 0],
      unit: 'ms',
    }));
    const viewport = await showVolume(src, { engine, timePoint: 1 });
    expect([viewport.timePointCount, await viewport.probeWorld([11, 4, 5])]).to.eql([2, { value: 23, unit: 'ms' }]);
  });

  it('may decimate', async () => {
    const { engine, src } = withLoader(decimatingLoader([2, 2, 2]));
    expect(textOf(await showVolume(src, { engine }), 'badge')).to.equal('Reduced to 16 × 16 × 16');
  });

  it('may chain modifiers, which change the picture and not the probes', async () => {
    const negate = mapSlices(({ pixels, slope, intercept }) => ({ pixels, slope: -slope, intercept: 256 - intercept }));
    const { engine, src } = withModifiers(sliceRange(8, 24), negate, reorient('sagittal'), applyWindow(127.5, 255));
    const viewport = await showVolume(src, { engine, orientation: 'acquisition' });
    const point = [1, 7, -9];
    expect([viewport.sliceCount, middleOf(viewport)[0]]).to.eql([32, 1]);
    expect([greyAtWorld(viewport, point), (await viewport.probeWorld(point)).value]).to.eql([
      256 - ramp(...point),
      ramp(...point),
    ]);
    expect(viewport.windowWidth).to.equal(255);
  });

  it('get a message when they or their modifiers go wrong', async () => {
    const cases = [
      [withLoader(() => ({ dimensions: [2, 2, 2], spacing: [1, 1, 1], voxels: new Uint8Array(5) })), 'loader-failed'],
      [withModifiers(sliceRange(99)), 'invalid-modifier'],
      [
        withModifiers(() => {
          throw new Error('No');
        }),
        'invalid-modifier',
      ],
      [withModifiers(mapSlices((slice) => ({ ...slice, pixels: slice.pixels.slice(1) }))), 'invalid-modifier'],
    ];
    for (const [server, code] of cases) expect((await failureOf(mountVolume(server))).code).to.equal(code);
  });
});

describe('what is no volume', () => {
  const cases = {
    'only one image': [ctSlice(0)],
    'no position': [image([1, 2], { NumberOfFrames: 2 })],
    'all at one position': ctSeries(3, { ImagePositionPatient: [0, 0, 0] }),
    'differ in size or orientation': [ctSlice(0, {}, 4), ctSlice(1, {}, 8)],
    'in colour': ctSeries(2, { SamplesPerPixel: 3, PhotometricInterpretation: 'RGB', Columns: 1 }),
  };
  for (const [words, sources] of Object.entries(cases)) {
    it(`gets a message that says "${words}"`, async () => {
      const viewport = mount({ tag: 'volume-viewport', sources });
      expect((await failureOf(viewport)).code).to.equal('not-a-volume');
      expect([
        textOf(viewport, 'error').includes(words),
        viewport.events.error.length,
        part(viewport, 'progress'),
      ]).to.eql([true, 1, null]);
    });
  }

  it('gets a message if it is too large even when decimated, while a stack still shows it', async () => {
    const engine = new Engine({ cacheBudget: 100 });
    expect((await failureOf(mount({ tag: 'volume-viewport', sources: ramped, engine }))).code).to.equal('too-large');
    expect((await show(ramped, { engine })).sliceCount).to.equal(32);
  });

  it('gets the message of its files if none can be read or decoded', async () => {
    expect((await failureOf(mountVolume(remote([404, 404])))).code).to.equal('not-found');
    expect((await failureOf(mountVolume(remote(ramped.map((file) => file.slice(0, -4)))))).code).to.equal('truncated');
  });
});
