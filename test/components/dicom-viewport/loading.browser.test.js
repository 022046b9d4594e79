import { expect } from '@open-wc/testing';
import { zipSync } from 'fflate';
import { DicomError, Engine, getEngine } from 'dicom-elements';
import { shuffled } from '../../support/corpus.js';
import { ctSeries, ctSlice, image, writeDicom } from '../../support/dicom-writer.js';
import { remote } from '../../support/remote.js';
import {
  colorGrid,
  command,
  failureOf,
  greyGrid,
  mount,
  mountHtml,
  nextFrame,
  part,
  show,
  textOf,
  until,
} from '../../support/viewport.js';

const grey = (viewport) => greyGrid(viewport, 1, 1)[0];
const text = (string) => new TextEncoder().encode(string);
const urlOf = (file) => URL.createObjectURL(new Blob([file]));
const codes = (events) => events.map(({ code }) => code);
const mountRemote = (server, properties) => mount({ src: server.src, engine: server.engine, ...properties });

async function valuesOf(viewport) {
  const values = [];
  for (let slice = 0; slice < viewport.sliceCount; slice++) {
    viewport.slice = slice;
    values.push(
      await viewport.probePixel(0, 0).then(
        ({ value }) => value,
        ({ code }) => code,
      ),
    );
  }
  return values;
}

describe('sources', () => {
  it('may be URLs, Blobs and buffers, in any order', async () => {
    const [a, b, c, d, e] = ctSeries(5);
    const viewport = await show([new Blob([d]), urlOf(b), e.buffer, new File([a], 'x.txt', { type: 'text/html' }), c]);
    expect(await valuesOf(viewport)).to.eql([0, 10, 20, 30, 40]);
  });

  it('beat src, which comes back when they go', async () => {
    const viewport = await show(ctSlice(1), { src: urlOf(ctSlice(2)) });
    expect(grey(viewport)).to.equal(10);
    viewport.sources = undefined;
    await viewport.settled();
    expect(grey(viewport)).to.equal(20);
  });

  it('reload nothing when an equal array is set', async () => {
    const server = remote(ctSeries(2));
    const viewport = await show(['remote:0', 'remote:1'], { engine: server.engine });
    command(viewport, 'scroll');
    viewport.sources = ['remote:0', 'remote:1'];
    await viewport.settled();
    expect([server.requested.length, viewport.events.load.length, viewport.slice]).to.eql([2, 1, 1]);
  });

  it('may be a ZIP with folders, clutter and strays', async () => {
    const files = Object.fromEntries(shuffled(ctSeries(4)).map((file, index) => [`scan/a b/${index}`, file]));
    const zip = zipSync({
      ...files,
      '__MACOSX/scan/._0': text('junk'),
      'scan/.DS_Store': text('junk'),
      'README.txt': text('Hello'),
      'list.json': text('["x"]'),
    });
    const viewport = await show(urlOf(zip));
    expect(await valuesOf(viewport)).to.eql([0, 10, 20, 30]);
    expect(codes(viewport.events.warning)).to.eql(['skipped-file']);
    expect(part(viewport, 'warning')).to.equal(null);
  });

  it('may be a JSON list', async () => {
    const viewport = await show(urlOf(`\ufeff${JSON.stringify(ctSeries(3).map(urlOf))}`));
    expect(await valuesOf(viewport)).to.eql([0, 10, 20]);
  });

  it('may be PNG or JPEG', async () => {
    const canvas = new OffscreenCanvas(32, 16);
    const paint = (type, ...colors) => {
      const context = canvas.getContext('2d');
      colors.forEach((fillStyle, half) => Object.assign(context, { fillStyle }).fillRect(16 * half, 0, 16, 16));
      return canvas.convertToBlob({ type, quality: 1 });
    };
    const size = { width: 200, height: 100 };
    expect(colorGrid(await show(await paint('image/png', '#ff0000', '#0a141e'), size), 2, 1)).to.eql([
      [255, 0, 0],
      [10, 20, 30],
    ]);
    expect(greyGrid(await show(await paint('image/jpeg', '#404040', '#505050'), size), 2, 1)).to.eql([64, 80]);
  });

  it('show the largest series, list them all, and switch on request', async () => {
    const other = [7, 8].map((index) =>
      ctSlice(index, { SeriesInstanceUID: '2.25.2', SeriesNumber: 1, SeriesDescription: 'Scout' }),
    );
    const viewport = await show([...other, ...ctSeries(3, { SeriesNumber: 2 })]);
    expect(viewport.seriesList).to.eql([
      { uid: '2.25.2', number: 1, modality: 'CT', description: 'Scout', sliceCount: 2 },
      { uid: '2.25.1', number: 2, modality: 'CT', description: '', sliceCount: 3 },
    ]);
    expect([viewport.series, viewport.sliceCount, grey(viewport)]).to.eql(['2.25.1', 3, 0]);
    viewport.series = '2.25.2';
    await viewport.settled();
    expect([viewport.sliceCount, grey(viewport), viewport.state.series]).to.eql([2, 70, '2.25.2']);
  });
});

describe('a series that is not what it seems', () => {
  it('gets a warning if it is not the one asked for, or is of two patients', async () => {
    expect(codes((await show(ctSeries(2), { series: '9.9' })).events.warning)).to.eql(['no-such-series']);
    const mixed = await show([ctSlice(0, { PatientID: 'A' }), ctSlice(1, { PatientID: 'B' })]);
    expect(textOf(mixed, 'warning')).to.include('more than one patient');
  });

  it('gets a warning if it has more pixels than its header says', async () => {
    const viewport = await show(image(new Int16Array(64 * 64), { Rows: 64, Columns: 32 }));
    expect(textOf(viewport, 'warning')).to.include('more pixel data');
  });
});

describe('image loaders and metadata providers', () => {
  it('take pixels from a registered scheme, or from the fallback', async () => {
    const engine = new Engine();
    const unregister = engine.registerImageLoader('Ramp:', () => ({
      columns: 2,
      rows: 1,
      pixels: Uint8Array.of(1, 2),
      slope: 10,
      unit: 'ms',
    }));
    engine.registerImageLoader('*', (url) => ctSlice(url.length));
    expect(await (await show('ramp:a', { engine })).probePixel(1, 0)).to.include({ value: 20, unit: 'ms' });
    expect(grey(await show('other:a', { engine }))).to.equal(70);
    unregister();
    expect(grey(await show('ramp:abc', { engine }))).to.equal(80);
  });

  it('name what a loader did wrong, without its token', async () => {
    const engine = new Engine();
    engine.registerImageLoader('short', () => ({ columns: 2, rows: 2, pixels: new Uint8Array(3) }));
    engine.registerImageLoader('throws', (url) => Promise.reject(new Error(`No luck with ${url}`)));
    engine.registerImageLoader('typed', () => Promise.reject(new DicomError('unauthorized', 'Sign in first.')));
    expect((await failureOf(mount({ engine, src: 'short:a' }))).message).to.include(
      '3 values for 2 columns and 2 rows',
    );
    const thrown = await failureOf(mount({ engine, src: 'throws://me:secret@host/a?token=secret' }));
    expect(thrown).to.include({ code: 'loader-failed', source: 'throws://host/a' });
    expect(thrown.message).to.include('No luck').and.not.include('secret');
    expect(await failureOf(mount({ engine, src: 'typed:a' }))).to.include({
      code: 'unauthorized',
      message: 'Sign in first.',
    });
  });

  it('take each property from the highest priority that has it', async () => {
    const engine = new Engine();
    engine.addMetadataProvider(() => ({ patientName: 'High' }), 10);
    engine.addMetadataProvider(({ file }) => ({
      patientName: 'Middle',
      pixelSpacing: file.pixelSpacing.map((mm) => 2 * mm),
    }));
    engine.addMetadataProvider(() => ({ modality: 'MR', patientId: 'Gap' }), -1);
    engine.addMetadataProvider(() => ({ patientName: 'Removed' }), 99)();
    const { metadata } = await show(ctSlice(0), { engine });
    expect(metadata).to.deep.include({ patientName: 'High', pixelSpacing: [2, 2], modality: 'CT', patientId: 'Gap' });
  });
});

describe('streaming', () => {
  it('paints the first picture before the rest arrives, with a progress bar', async () => {
    const server = remote(ctSeries(20), { held: true });
    const viewport = mountRemote(server, { slice: 12 });
    await until(() => server.requested.length >= 5);
    expect(server.requested.slice(0, 5)).to.eql([12, 13, 11, 14, 10]);
    server.release(12);
    await until(() => viewport.events.render.length > 0);
    expect([grey(viewport), viewport.sliceCount, viewport.events.load.length]).to.eql([120, 20, 0]);
    expect(Number(part(viewport, 'progress').ariaValueNow)).to.be.within(1, 20);
    expect((await viewport.probePixel(0, 0)).value).to.equal(120);
    server.releaseAll();
    await viewport.settled();
    expect(part(viewport, 'progress')).to.equal(null);
    const fractions = viewport.events.progress.map(({ fraction }) => fraction);
    expect(fractions).to.eql([...fractions].sort((a, b) => a - b));
    expect(server.requested).to.have.length(20);
  });

  it('fetches the slice that the reader jumps to ahead of the others', async () => {
    const server = remote(ctSeries(25), { held: true });
    const viewport = mountRemote(server, { info: true });
    server.release(0);
    // The code of the corner text arrives after the first picture.
    await until(() => viewport.events.render.length > 0 && part(viewport, 'info'));
    command(viewport, 'set', { slice: 22 });
    await until(() => server.requested.includes(22));
    expect(server.requested.length).to.be.below(10);
    // Until it comes, the text describes the picture that is still up.
    expect(textOf(viewport, 'info')).to.include('1 / 25');
    server.release(22);
    await until(() => grey(viewport) === 220);
  });

  it('ends on the slice asked for when the files are listed out of order', async () => {
    const server = remote(shuffled(ctSeries(9)), { held: true });
    const viewport = mountRemote(server, { slice: 2 });
    server.release(2);
    await until(() => viewport.events.render.length > 0);
    server.releaseAll();
    await viewport.settled();
    expect([viewport.slice, grey(viewport)]).to.eql([2, 20]);
  });

  it('stays on the image that the reader chose while the others are sorted in', async () => {
    const server = remote(ctSeries(9).reverse(), { held: true });
    const viewport = mountRemote(server);
    server.release(0, 1);
    await until(() => viewport.events.progress.at(-1)?.loaded === 2);
    command(viewport, 'scroll', { by: viewport.slice ? -1 : 1 });
    const chosen = (await viewport.probePixel(0, 0)).value;
    server.releaseAll();
    await viewport.settled();
    expect([viewport.slice, grey(viewport)]).to.eql([chosen / 10, chosen]);
  });

  it('drops a late reply to an old src', async () => {
    const server = remote(ctSeries(3), { held: true });
    const viewport = mountRemote(server, { src: 'remote:1' });
    const settled = viewport.settled();
    await until(() => server.requested.length === 1);
    viewport.src = 'remote:2';
    server.release(2);
    await settled;
    server.release(1);
    await nextFrame();
    expect([grey(viewport), server.aborted, viewport.events.load.length]).to.eql([20, [1], 1]);
  });

  it('never leaves the old picture up under a new src', async () => {
    const server = remote(ctSeries(3), { held: true });
    server.release(1);
    const viewport = await show('remote:1', { engine: server.engine });
    viewport.src = 'remote:2';
    await nextFrame();
    expect(viewport.shadowRoot.querySelector('canvas').width).to.equal(0);
    expect(viewport.metadata).to.equal(null);
  });

  it('shows a poster until the first picture', async () => {
    const server = remote(ctSeries(1), { held: true });
    const viewport = mountRemote(server, { poster: 'data:image/gif;base64,R0lGODlhAQABAAAAACw=' });
    await viewport.updateComplete;
    expect(part(viewport, 'poster').src).to.include('R0lGOD');
    server.releaseAll();
    await viewport.settled();
    expect(part(viewport, 'poster')).to.equal(null);
  });

  it('waits to be near the screen when lazy, unless asked to settle', async () => {
    const server = remote(ctSeries(2));
    mountHtml('<div style="height:5000px"></div>');
    const [scrolled, asked] = [0, 1].map((index) => mountRemote(server, { src: `remote:${index}`, loading: 'lazy' }));
    await nextFrame();
    await nextFrame();
    expect(server.requested).to.eql([]);
    await asked.settled();
    expect(server.requested).to.eql([1]);
    scrolled.scrollIntoView();
    await until(() => scrolled.events.load.length === 1);
    scrollTo(0, 0);
  });
});

describe('memory', () => {
  it('holds one copy for all the viewports on a source, until the last goes', async () => {
    const server = remote(ctSeries(4));
    const first = await show(server.src, { engine: server.engine });
    const { cacheBytes } = server.engine;
    const second = await show(server.src, { engine: server.engine });
    expect([server.requested.length, server.engine.cacheBytes]).to.eql([4, cacheBytes]);
    first.remove();
    await nextFrame();
    expect(await valuesOf(second)).to.eql([0, 10, 20, 30]);
    second.remove();
    await nextFrame();
    expect([server.requested.length, server.engine.cacheBytes]).to.eql([4, 0]);
  });

  it('stays within the budget, keeps the neighbours, and fetches again what it let go', async () => {
    const files = ctSeries(25, {}, 64);
    const server = remote(files, { cacheBudget: 5.5 * files[24].length });
    const viewport = await show(server.src, { engine: server.engine, slice: 10 });
    expect(viewport.events.load).to.have.length(1);
    const before = server.requested.length;
    expect(before).to.be.below(32);
    viewport.slice = 11;
    expect(viewport.metadata.instanceNumber).to.equal(12);
    for (let slice = 24; slice >= 0; slice--) {
      viewport.slice = slice;
      await viewport.settled();
      expect(grey(viewport)).to.equal(10 * slice);
      expect(server.engine.cacheBytes).to.be.at.most(server.engine.cacheBudget);
    }
    expect((await viewport.probeWorld([0, 0, 40])).value).to.equal(200);
    expect(server.requested.length).to.be.within(before + 15, before + 45);
  });

  it('fetches an archive once for viewports that come one after another', async () => {
    const server = remote([zipSync({ ...ctSeries(2) })]);
    for (const slice of [0, 1])
      expect(grey(await show(server.src, { engine: server.engine, slice }))).to.equal(10 * slice);
    expect(server.requested).to.eql([0]);
  });

  it('reads a multi-frame file that exceeds the budget once', async () => {
    const frames = image(
      Int16Array.from({ length: 8000 }, (_, i) => Math.floor(i / 1000)),
      { NumberOfFrames: 8, Rows: 10 },
    );
    const server = remote([frames], { cacheBudget: 5000 });
    expect(await valuesOf(await show(server.src, { engine: server.engine }))).to.eql([0, 1, 2, 3, 4, 5, 6, 7]);
    expect(server.requested).to.eql([0]);
  });

  it('cancels its requests when removed, and settles at once', async () => {
    const server = remote(ctSeries(30), { held: true });
    const viewport = mountRemote(server);
    const settled = viewport.settled();
    await until(() => server.requested.length >= 6);
    viewport.remove();
    await settled;
    await nextFrame();
    expect(server.aborted.toSorted()).to.eql(server.requested.toSorted());
    expect(server.requested.length).to.be.below(8);
    await viewport.settled();
  });

  it('keeps its view when moved, and when added again', async () => {
    const server = remote(ctSeries(3));
    const viewport = await show(server.src, { engine: server.engine });
    command(viewport, 'scroll', { by: 2 });
    const place = mountHtml('<div></div>');
    place.append(viewport);
    await viewport.settled();
    expect([server.requested.length, grey(viewport)]).to.eql([3, 20]);
    viewport.remove();
    await nextFrame();
    place.append(viewport);
    await viewport.settled();
    expect([viewport.slice, grey(viewport)]).to.eql([2, 20]);
  });

  it('shows 100 viewports on one page', async () => {
    const viewports = Array.from({ length: 100 }, (_, i) =>
      mount({ width: 48, src: urlOf(ctSlice(i / 5, { InstanceNumber: i })) }),
    );
    await until(() => viewports.every(({ events }) => events.render.length > 0));
    expect(viewports.map(grey)).to.eql(viewports.map((_, i) => 2 * i));
    for (const viewport of viewports) viewport.remove();
    await nextFrame();
    expect(getEngine().cacheBytes).to.equal(0);
  });

  it('settles at once when empty', async () => {
    const viewport = mount();
    await viewport.settled();
    await document.createElement('dicom-viewport').settled();
    expect([viewport.sliceCount, await viewport.probePixel(0, 0), await viewport.probeWorld([0, 0, 0])]).to.eql([
      0,
      null,
      null,
    ]);
  });
});

describe('bad input', () => {
  const whole = ctSlice(1, {}, 16);
  const jpeg2000 = { syntax: '1.2.840.10008.1.2.4.90' };
  const cases = [
    ['a missing file', '/nothing.dcm?token=secret', 'not-found', '404'],
    ['a login page', text('\n<!DOCTYPE html><title>Sign in</title>'), 'html-page', 'login'],
    ['a text file', text('Not an image at all, just some words.'), 'not-dicom', 'not a DICOM'],
    ['an empty file', new Uint8Array(0), 'not-dicom', 'empty'],
    ['a file cut in its pixels', whole.slice(0, -10), 'truncated', 'cut short'],
    ['a file cut in its header', whole.slice(0, 201), 'truncated', 'cut short'],
    ['a report', writeDicom({ SOPClassUID: '1.2.840.10008.5.1.4.1.1.88.22' }), 'no-image', 'structured report'],
    ['an unknown syntax', image([1], {}, { syntax: '1.2.3.4' }), 'unsupported-syntax', '1.2.3.4'],
    ['video', image([1], {}, { syntax: '1.2.840.10008.1.2.4.102' }), 'unsupported-syntax', 'video'],
    [
      'CMYK',
      image([1, 2, 3, 4], { SamplesPerPixel: 4, PhotometricInterpretation: 'CMYK' }),
      'unsupported-image',
      'CMYK',
    ],
    [
      'a broken codestream',
      image([1], { PixelData: { fragments: [Uint8Array.of(0xff, 0x4f, 0xff, 0x51, 1, 2)] } }, jpeg2000),
      'decode-failed',
      'JPEG 2000',
    ],
    ['a cut ZIP', zipSync({ a: whole }).slice(0, 99), 'truncated', 'ZIP'],
    ['an empty ZIP', zipSync({}), 'no-image', 'no files'],
    ['a cut PNG', text('.PNG\r\n').fill(0x89, 0, 1), 'decode-failed', 'damaged'],
    ['other JSON', text('{"error": "denied"}'), 'invalid-source', 'JSON'],
    ['an unknown scheme', 'pacs:123', 'unknown-scheme', 'pacs:'],
    ['a huge range', 'ct/{1..99999999}.dcm', 'too-large', 'range'],
    ['a source of no known kind', [42], 'invalid-source', 'Blob'],
  ];
  for (const [name, source, code, words] of cases) {
    it(`names ${name}`, async () => {
      const viewport = mount(typeof source === 'string' ? { src: source } : { sources: [source].flat() });
      expect((await failureOf(viewport)).code).to.equal(code);
      expect([codes(viewport.events.error), viewport.events.warning, viewport.events.load]).to.eql([[code], [], []]);
      expect(textOf(viewport, 'error')).to.include(words);
      expect(part(viewport, 'progress')).to.equal(null);
      expect(JSON.stringify(viewport.events) + textOf(viewport, 'error')).not.to.include('secret');
    });
  }

  it('recovers when given a good source', async () => {
    const viewport = mount({ sources: [text('junk')] });
    await failureOf(viewport);
    viewport.sources = [whole];
    await viewport.settled();
    expect([part(viewport, 'error'), grey(viewport)]).to.eql([null, 10]);
  });

  it('gives up on a silent server, and can try again', async () => {
    const server = remote([whole], { held: true, timeout: 50 });
    const viewport = mountRemote(server);
    expect((await failureOf(viewport)).code).to.equal('timeout');
    server.releaseAll();
    part(viewport, 'error').querySelector('button').click();
    await viewport.settled();
    expect(grey(viewport)).to.equal(10);
  });

  for (const [name, bad, code] of [
    ['missing', 404, 'not-found'],
    ['cut short', ctSlice(2).slice(0, -4), 'truncated'],
    ['junk', text('junk'), 'not-dicom'],
  ]) {
    it(`loses only the slice of a file that is ${name}, and says so`, async () => {
      const server = remote(ctSeries(5).with(2, bad));
      const viewport = await show(server.src, { engine: server.engine });
      expect([codes(viewport.events.warning), viewport.events.error, viewport.events.load.length]).to.eql([
        [code],
        [],
        1,
      ]);
      expect(textOf(viewport, 'warning')).to.include('missing from this series');
      expect(await valuesOf(viewport)).to.eql([0, 10, code, 30, 40]);
      // Its neighbours do not answer for it. Only a file that is cut short has told its position.
      const probed = await viewport.probeWorld([0, 0, 4]).catch((error) => error.code);
      expect(probed).to.equal(code === 'truncated' ? code : null);
      viewport.slice = 2;
      await failureOf(viewport);
      expect(textOf(viewport, 'error')).to.include('Image 3 of 5');
      expect(viewport.shadowRoot.querySelector('canvas').width).to.equal(0);
    });
  }

  it('starts on the first slice that can be shown', async () => {
    for (const bad of [404, ctSlice(0).slice(0, -4)]) {
      const server = remote(ctSeries(3).with(0, bad));
      const viewport = await show(server.src, { engine: server.engine });
      expect([viewport.slice, grey(viewport), viewport.events.error]).to.eql([1, 10, []]);
    }
  });

  it('finds the place of a lost file among shuffled ones by its instance number', async () => {
    expect(await valuesOf(await show(shuffled(ctSeries(5).with(3, text('junk')))))).to.eql([
      0,
      10,
      20,
      'not-dicom',
      40,
    ]);
  });

  it('gives one error when no file of a series can be shown', async () => {
    for (const files of [[404, 404, 404], ctSeries(3).map((file) => file.slice(0, -4))]) {
      const viewport = mountRemote(remote(files));
      await failureOf(viewport);
      expect([viewport.events.error.length, viewport.events.warning]).to.eql([1, []]);
    }
  });
});
