import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { startOrthanc } from '../../../scripts/orthanc/orthanc.mjs';
import { encoderFor, WASM_FORMATS } from '../../support/compressed.js';
import { ctSlice } from '../../support/dicom-writer.js';
import {
  corpusFile,
  MARKUP,
  report,
  slideLevel,
  textItem,
  TILE,
  tileColor,
  usePages,
} from '../../support/documents.js';
import * as pages from '../../support/gateway-pages.js';
import { answer, startFront, withoutOrthanc } from '../../support/gateway.js';
import { withoutCorpus } from '../../support/prerequisites.js';

const { assertAccessible, eventsOf, failureOf, press, set, settle, shown, textsOf } = pages;

const visit = usePages();
const TAG = 'slide-viewport';
const FACTORS = [1, 4, 16];
const LEVELS = FACTORS.map((factor) => slideLevel(factor));
const TILE_BYTES = 3 * TILE * TILE;

/** A route that honours Range, and adds the length of each answer to `sent`. */
const ranged =
  (bytes, sent = []) =>
  ({ headers }, response) => {
    const [start, last] = headers.range.match(/\d+/g).map(Number);
    const part = bytes.subarray(start, last + 1);
    sent.push(part.length);
    response.writeHead(206, { 'Content-Range': `bytes ${start}-${start + part.length - 1}/${bytes.length}` }).end(part);
  };

const routesOf = (levels) => Object.fromEntries(levels.map((level, at) => [`/${at}.dcm`, level]));

/** A viewport of 256 × 128 at the top left of the window, which the second level fits exactly. */
async function mount(t, routes, properties, markup = '<slide-viewport></slide-viewport>') {
  const page = await visit(t, markup, routes);
  await page.$eval(TAG, (element) => {
    element.style.cssText = 'position:fixed;left:0;top:0;width:256px;height:128px';
    element.addEventListener('dicom-view-change', ({ detail }) => (element.reported = detail.state));
  });
  await set(page, TAG, { src: '{0..2}.dcm', ...properties });
  return page;
}

const run = (page, command, options) =>
  page.$eval(TAG, (element, detail) => element.dispatchEvent(new CustomEvent('dicom-command', { detail })), {
    command,
    options,
  });

async function pictureOf(page) {
  await settle(page, TAG);
  const { width, height, data } = await page.$eval(`${TAG} >>> canvas`, (canvas) => {
    const { width, height, data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return { width, height, data: btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join('')) };
  });
  const bytes = Buffer.from(data, 'base64');
  return { width, height, at: (x, y) => [...bytes.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)] };
}

async function assertPicture(page, expected) {
  const { width, height, at } = await pictureOf(page);
  assert.ok(width >= 50 && height >= 50);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      if (at(x, y).join() !== expected(x, y).join()) assert.fail(`At ${x}, ${y}: ${at(x, y)}, not ${expected(x, y)}`);
}

/** The picture of a level at its own size, from a pixel of it. */
const levelFrom = (factor, left, top) => (x, y) =>
  tileColor(factor, Math.floor((left + x) / TILE), Math.floor((top + y) / TILE));

async function assertOverviewThenDetail(page, between) {
  await assertPicture(page, levelFrom(4, 0, 0));
  between?.();
  await run(page, 'zoom', { factor: 4 });
  await assertPicture(page, levelFrom(1, 384, 192));
}

async function stateOf(page) {
  await settle(page, TAG);
  return page.$eval(TAG, ({ reported }) => reported);
}

describe('<slide-viewport>', () => {
  it("shows each pixel of the corpus's slides where its file has it", { skip: withoutCorpus }, async (t) => {
    const files = ['sm_image', 'sm_image_jpegls'].map((name) => corpusFile(`microscopy/${name}.dcm`));
    // The first file ends with its 25 uncompressed tiles of 10 × 10, and the second is the same without loss.
    const stored = files[0].subarray(-7500);
    const expected = (x, y) => {
      const at = 3 * (100 * (5 * Math.floor(y / 10) + Math.floor(x / 10)) + 10 * (y % 10) + (x % 10));
      return [...stored.subarray(at, at + 3)];
    };
    const page = await mount(t, routesOf(files.map((file) => ranged(file))), { src: null });
    await page.$eval(TAG, ({ style }) => void (style.width = style.height = '50px'));
    for (const src of ['0.dcm', '1.dcm']) {
      await set(page, TAG, { src });
      await assertPicture(page, expected);
    }
  });

  it('fetches only the tiles in view, of the level that suits the zoom, and each once', async (t) => {
    const sent = [];
    const page = await mount(t, routesOf([ranged(LEVELS[0], sent), ranged(LEVELS[1]), ranged(LEVELS[2])]));
    await assertOverviewThenDetail(page, () => assert.deepEqual(sent.splice(0), [2 ** 14]));
    assert.deepEqual(sent.splice(0), Array(8 * 4).fill(TILE_BYTES));
    await run(page, 'pan', { x: -TILE });
    await assertPicture(page, levelFrom(1, 384 + TILE, 192));
    await run(page, 'pan', { x: TILE });
    await settle(page, TAG);
    assert.deepEqual(sent, Array(4).fill(TILE_BYTES));
  });

  it('fetches each file once from a server without ranges, and reads Blobs in any order', async (t) => {
    const page = await mount(t, routesOf(LEVELS));
    await assertOverviewThenDetail(page);
    assert.deepEqual(page.served.filter((each) => each.endsWith('.dcm')).sort(), ['/0.dcm', '/1.dcm', '/2.dcm']);
    await page.$eval(TAG, async (element) => {
      element.sources = await Promise.all([2, 0, 1].map(async (at) => (await fetch(`${at}.dcm`)).blob()));
    });
    await assertOverviewThenDetail(page);
  });

  it('finds compressed tiles with an offset table and without', async (t) => {
    const { syntax, encode } = await encoderFor('JPEG-LS');
    const encoded = (tiles) =>
      tiles
        // The encoder takes one colour after another.
        .map((rgb) => rgb.map((_, at) => rgb[Math.floor(at / TILE ** 2)]))
        .map((data) => encode({ data, columns: TILE, rows: TILE, samples: 3, precision: 8, signed: false }));
    const withTable = (tiles) => {
      const fragments = encoded(tiles);
      let end = 0;
      const offsets = fragments.map(({ length }) => [end, (end += 8 + length + (length % 2))][0]);
      return { fragments, offsets };
    };
    const levels = [
      slideLevel(1, { syntax, pack: withTable }),
      slideLevel(4, { syntax, pack: (tiles) => ({ fragments: encoded(tiles) }) }),
    ];
    await assertOverviewThenDetail(
      await mount(t, routesOf(levels.map((level) => ranged(level))), { src: '{0..1}.dcm' }),
    );
  });

  /** A 16-bit grey level whose tiles each have one value, by their column. */
  function greyLevel(factor, valueOf, attributes) {
    const [across, area] = [1024 / factor / TILE, TILE * TILE];
    const PixelData = Uint16Array.from({ length: (across * across * area) / 2 }, (_, at) =>
      valueOf(Math.floor(at / area) % across),
    );
    const format = { SamplesPerPixel: 1, PhotometricInterpretation: 'MONOCHROME2', PlanarConfiguration: undefined };
    const bits = { BitsAllocated: 16, BitsStored: 16, HighBit: 15, Columns: TILE };
    return slideLevel(factor, { ...format, ...bits, PixelData, ...attributes });
  }
  const grey = (value) => [value, value, value];

  it('gives the tiles and levels of a 16-bit grey slide one window, from its values if the file has none', async (t) => {
    // From 100 to 355 across the slide, beside a column of padding. Each grey is then the value less 100.
    const coarse = (column) => [100, 110, 120, 130, 140, 150, 355, 60000][column];
    const fine = (column) => 100 + 5 * column;
    const levelsWith = (attributes) => [greyLevel(1, fine, attributes), greyLevel(4, coarse, attributes)];
    const window = { WindowCenter: 128, WindowWidth: 256 };
    const page = await mount(t, routesOf([...levelsWith({ PixelPaddingValue: 60000 }), ...levelsWith(window)]), {
      src: null,
    });
    for (const [src, black] of [
      ['{0..1}.dcm', 100],
      ['{2..3}.dcm', 0],
    ]) {
      await set(page, TAG, { src });
      await assertPicture(page, (x) => grey(Math.min(255, coarse(Math.floor(x / TILE)) - black)));
      await run(page, 'zoom', { factor: 4 });
      await assertPicture(page, (x) => grey(fine(Math.floor((384 + x) / TILE)) - black));
    }
  });

  it("shows the corpus's grey slide from black to white", { skip: withoutCorpus }, async (t) => {
    const page = await mount(t, routesOf([corpusFile('grey-slide/sm_image_grayscale.dcm')]), { src: '0.dcm' });
    await page.$eval(TAG, ({ style }) => void (style.width = style.height = '50px'));
    const { at } = await pictureOf(page);
    assert.deepEqual([at(5, 5), at(15, 5), at(45, 45)], [grey(0), grey(11), grey(255)]);
  });

  for (const format of WASM_FORMATS) {
    it(`shows edge tiles in ${format} that end where the slide does, but no tile that lacks pixels`, async (t) => {
      const { syntax, encode } = await encoderFor(format);
      // 8 × 4 tiles, of which the last column is 12 pixels wide and the last row 20 high.
      const [columns, rows] = [7 * TILE + 12, 3 * TILE + 20];
      const valueAt = (x, y) => (x + 3 * y) % 256;
      const levelOf = (sizeOf) => {
        const fragments = Array.from({ length: 32 }, (_, at) => {
          const [left, top] = [(at % 8) * TILE, (at >> 3) * TILE];
          const [width, height] = [sizeOf(columns - left), sizeOf(rows - top)];
          const data = new Uint8Array(width * height).map((_, i) =>
            valueAt(left + (i % width), top + Math.floor(i / width)),
          );
          return encode({ data, columns: width, rows: height, samples: 1, precision: 8, signed: false });
        });
        const size = { '00480006 UL': columns, '00480007 UL': rows, Columns: TILE };
        return slideLevel(4, { ...size, SamplesPerPixel: 1, syntax, PixelData: { fragments } });
      };
      const fitting = [(left) => Math.min(TILE, left), (left) => Math.min(TILE, 8 * Math.ceil(left / 8))];
      const page = await mount(t, routesOf([...fitting, (left) => Math.min(TILE, left - 1)].map(levelOf)), {
        src: null,
      });
      await page.$eval(TAG, ({ style }, [width, height]) => void Object.assign(style, { width, height }), [
        `${columns}px`,
        `${rows}px`,
      ]);
      for (const src of ['0.dcm', '1.dcm']) {
        await set(page, TAG, { src });
        await assertPicture(page, (x, y) => grey(valueAt(x, y)));
      }
      await set(page, TAG, { src: '2.dcm' });
      await shown(page, TAG, 'but the header says 32 by 32');
    });
  }

  /** A level of 8 × 4 tiles whose last column is 12 pixels wide and whose last row is 20 high. */
  const EDGED = { columns: 7 * TILE + 12, rows: 3 * TILE + 20 };
  const edgedTiles = Array.from({ length: 32 }, (_, at) => ({
    color: tileColor(4, at % 8, at >> 3),
    width: at % 8 === 7 ? 12 : TILE,
    height: at >> 3 === 3 ? 20 : TILE,
  }));
  async function showEdged(page, routes, attributes) {
    routes['/0.dcm'] = slideLevel(4, {
      '00480006 UL': EDGED.columns,
      '00480007 UL': EDGED.rows,
      Columns: TILE,
      ...attributes,
    });
    await page.$eval(
      TAG,
      ({ style }, { columns, rows }) => void Object.assign(style, { width: `${columns}px`, height: `${rows}px` }),
      EDGED,
    );
    await set(page, TAG, { src: '0.dcm' });
  }

  for (const PlanarConfiguration of [0, 1]) {
    it(`shows uncompressed edge tiles that end where the slide does, in planar configuration ${PlanarConfiguration}`, async (t) => {
      const routes = {};
      const page = await mount(t, routes, { src: null });
      const tiles = edgedTiles.flatMap(({ color, width, height }) =>
        PlanarConfiguration
          ? color.map((part) => Buffer.alloc(width * height, part))
          : Buffer.alloc(3 * width * height, Uint8Array.from(color)),
      );
      await showEdged(page, routes, { PlanarConfiguration, PixelData: new Uint8Array(Buffer.concat(tiles)) });
      await assertPicture(page, levelFrom(4, 0, 0));
    });
  }

  it('shows edge tiles in baseline JPEG that end where the slide does', async (t) => {
    const routes = {};
    const page = await mount(t, routes, { src: null });
    const encoded = await page.evaluate(
      (tiles) =>
        tiles.map(({ color, width, height }) => {
          const canvas = Object.assign(document.createElement('canvas'), { width, height });
          Object.assign(canvas.getContext('2d'), { fillStyle: `rgb(${color})` }).fillRect(0, 0, width, height);
          return canvas.toDataURL('image/jpeg', 1).split(',')[1];
        }),
      edgedTiles,
    );
    await showEdged(page, routes, {
      syntax: '1.2.840.10008.1.2.4.50',
      PhotometricInterpretation: 'YBR_FULL_422',
      PixelData: { fragments: encoded.map((text) => Buffer.from(text, 'base64')) },
    });
    // The way through Y, Cb and Cr rounds twice. Neighbouring tiles differ by at least 8.
    const { at } = await pictureOf(page);
    const wanted = levelFrom(4, 0, 0);
    for (let y = 0; y < EDGED.rows; y++)
      for (let x = 0; x < EDGED.columns; x++)
        if (at(x, y).some((part, index) => !(Math.abs(part - wanted(x, y)[index]) <= 2)))
          assert.fail(`At ${x}, ${y}: ${at(x, y)}, not ${wanted(x, y)}`);
  });

  it('is whole from a server that caps its lists and thins its metadata', { skip: withoutOrthanc }, async (t) => {
    const places = Array.from({ length: 32 }, (_, at) => [7 - (at % 8), at >> 3]);
    const files = [LEVELS[2], slideLevel(8), slideLevel(4, { places }), LEVELS[0]];
    for (const SeriesMetadata of ['Full', 'MainDicomTags']) {
      const orthanc = await startOrthanc({ LimitFindInstances: 1, DicomWeb: { SeriesMetadata } });
      t.after(() => orthanc.close());
      await orthanc.upload(files);
      const { url } = await startFront(t, orthanc.url, async (request, response) => {
        if (!request.url.endsWith('/metadata')) return false;
        const rows = await orthanc.call('GET', request.url);
        for (const row of rows) delete row['52009230'];
        return answer(response, 200, rows);
      });
      const markup = `<orthanc-gateway url="${url}"><slide-viewport></slide-viewport></orthanc-gateway>`;
      const page = await mount(t, {}, { src: null, study: '2.25.7', series: '2.25.7.2' }, markup);
      await assertOverviewThenDetail(page);
      await set(page, 'orthanc-gateway', { protocol: 'orthanc' });
      await assertOverviewThenDetail(page);
    }
  });

  it('puts sparse tiles where they say, with glass between them', async (t) => {
    const places = [
      [7, 3],
      [2, 1],
    ];
    const page = await mount(t, routesOf([slideLevel(4, { places })]), { src: '0.dcm' });
    await assertPicture(page, (x, y) => {
      const place = places.find(([column, row]) => column === Math.floor(x / TILE) && row === Math.floor(y / TILE));
      return place ? tileColor(4, ...place) : [255, 255, 255];
    });
  });

  it('joins the parts of a concatenation, shows one of several planes or slides, and says so', async (t) => {
    const half = (at) =>
      slideLevel(4, {
        SOPInstanceUID: `2.25.7.2.4.${at}`,
        '00209161 UI': '2.25.7.3',
        '00209163 US': 2,
        '00209228 UL': 16 * at,
        '00480303 UL': 2,
        NumberOfFrames: 16,
        Columns: TILE,
        pack: (tiles) => new Uint8Array(Buffer.concat(tiles.slice(16 * at, 16 * (at + 1)))),
      });
    const page = await mount(t, routesOf([half(1), slideLevel(16, { PatientID: 'Other' }), half(0)]));
    await assertPicture(page, levelFrom(4, 0, 0));
    assert.deepEqual(
      (await eventsOf(page, 'warning')).map(({ code }) => code),
      ['several-series', 'partial-slide'],
    );
    assert.deepEqual(await textsOf(page, `${TAG} >>> [part=badge]`), ['First plane and channel only']);
    await set(page, TAG, { src: '0.dcm' });
    await shown(page, TAG, 'Part of the view is missing');
  });

  it('shows 16-bit grey through its window', async (t) => {
    const grey = { SamplesPerPixel: 1, PhotometricInterpretation: 'MONOCHROME2', Columns: TILE, BitsAllocated: 16 };
    const pack = (tiles) => new Uint16Array(tiles.length * TILE ** 2).map((_, at) => 1000 + Math.floor(at / TILE ** 2));
    const level = slideLevel(4, { ...grey, BitsStored: 16, HighBit: 15, WindowCenter: 1128, WindowWidth: 256, pack });
    const page = await mount(t, routesOf([level]), { src: '0.dcm' });
    await assertPicture(page, (x, y) => Array(3).fill(8 * Math.floor(y / TILE) + Math.floor(x / TILE)));
  });

  it("asks Orthanc's DICOMweb for the frames in view alone", { skip: withoutOrthanc }, async (t) => {
    const orthanc = await startOrthanc();
    t.after(() => orthanc.close());
    await orthanc.upload(LEVELS);
    const { url, requests } = await startFront(t, orthanc.url);
    const markup = `<orthanc-gateway url="${url}" token="abc"><slide-viewport></slide-viewport></orthanc-gateway>`;
    const page = await mount(t, {}, { src: null, study: '2.25.7', series: '2.25.7.2' }, markup);
    const ofFinest = () =>
      requests.flatMap((request) => /2\.25\.7\.2\.1(\/frames\/\d+)?$/.exec(request.url)?.[0] ?? []);
    await assertOverviewThenDetail(page, () => assert.deepEqual(ofFinest(), []));
    const frames = Array.from({ length: 32 }, (_, at) => 32 * (6 + (at >> 3)) + 12 + (at % 8) + 1);
    assert.deepEqual(ofFinest().sort(), frames.map((frame) => `2.25.7.2.1/frames/${frame}`).sort());
    assert.ok(requests.every(({ headers }) => headers.authorization === 'Bearer abc'));

    await set(page, 'orthanc-gateway', { protocol: 'orthanc' });
    await assertOverviewThenDetail(page);
  });

  it(
    'is opened by <series-list>, as is a report, and has the whole slide for a thumbnail',
    { skip: withoutOrthanc },
    async (t) => {
      const orthanc = await startOrthanc();
      t.after(() => orthanc.close());
      await orthanc.upload([...LEVELS, report([textItem('Finding', 'Benign')])]);
      const { url } = await startFront(t, orthanc.url);
      const markup = `<orthanc-gateway url="${url}"><slide-viewport id="s"></slide-viewport><dicom-report id="r"></dicom-report>
      <dicom-viewport id="v"></dicom-viewport><series-list study="2.25.7" for="s, r"></series-list></orthanc-gateway>`;
      const page = await mount(t, {}, { src: null }, markup);
      await settle(page, 'series-list');
      const colorAt = (canvas) => [...canvas.getContext('2d').getImageData(96, 64, 1, 1).data.subarray(0, 3)];
      assert.deepEqual(await page.$eval('series-list >>> canvas', colorAt), tileColor(16, 1, 0));
      await page.$$eval('series-list >>> .item', (all) => all.forEach((each) => each.click()));
      await shown(page, 'dicom-report', 'Benign');
      await assertPicture(page, levelFrom(4, 0, 0));

      await set(page, 'series-list', { for: 'v' });
      await page.$eval('series-list >>> canvas', (canvas) => canvas.click());
      await shown(page, 'series-list', 'as separate tiles');
    },
  );

  it('pans and zooms by mouse, and leaves the wheel to the page until it is clicked', async (t) => {
    const page = await mount(t, routesOf(LEVELS));
    const { mouse } = page;
    await settle(page, TAG);
    await mouse.move(128, 64);
    await mouse.wheel({ deltaY: -120 });
    await mouse.down();
    await mouse.move(192, 96, { steps: 3 });
    await mouse.up();
    assert.deepEqual(await stateOf(page), { version: 1, zoom: 1, rotation: 0, imagePoint: [0.25, 0.25] });
    await mouse.move(80, 48);
    for (let turn = 0; turn < 3; turn++) await mouse.wheel({ deltaY: -120 });
    await page.waitForFunction(() => document.querySelector('slide-viewport').reported.zoom > 1);
    const { zoom, imagePoint } = await stateOf(page);
    // What was under the pointer still is.
    assert.ok(Math.abs(256 * imagePoint[0] - 48 / zoom - 16) < 1e-6);
  });

  it('zooms by a pinch, and pans by one finger', async (t) => {
    const page = await mount(t, routesOf(LEVELS));
    await settle(page, TAG);
    const client = await page.createCDPSession();
    await client.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 5 });
    const touch = async (...steps) => {
      for (const [at, xs] of [...steps, []].entries()) {
        const type = at === 0 ? 'touchStart' : xs.length > 0 ? 'touchMove' : 'touchEnd';
        await page.evaluate(() => new Promise(requestAnimationFrame));
        await client.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((x, id) => ({ x, y: 64, id })) });
      }
    };
    await touch([108, 148], [78, 178], [48, 208]);
    const { zoom, imagePoint } = await stateOf(page);
    assert.ok(Math.abs(zoom - 4) < 1e-6, `${zoom}`);
    await touch([100], [132], [164]);
    assert.ok(Math.abs(imagePoint[0] - (await stateOf(page)).imagePoint[0] - 64 / 1024) < 1e-6);
  });

  it("shows the page's own text in a corner", async (t) => {
    const markup = '<slide-viewport info><viewport-text>Case {SeriesDescription}</viewport-text></slide-viewport>';
    const page = await mount(
      t,
      routesOf([slideLevel(1, { SeriesDescription: MARKUP }), ...LEVELS.slice(1)]),
      {},
      markup,
    );
    await settle(page, TAG);
    await page.waitForFunction(
      (text) => document.querySelector('slide-viewport').shadowRoot.textContent.includes(text),
      {},
      `Case ${MARKUP}`,
    );
    assert.equal(await page.$(`${TAG} >>> img`), null);
  });

  it('works by keyboard, says where it is, and has a true scale', async (t) => {
    const level = slideLevel(1, { SeriesDescription: MARKUP });
    const page = await mount(t, routesOf([level, ...LEVELS.slice(1)]), { info: true, alt: 'Tiles' });
    await settle(page, TAG);
    for (const key of ['Tab', 'ArrowLeft']) await page.keyboard.press(key);
    assert.deepEqual((await stateOf(page)).imagePoint, [0.5 - 80 / 256, 0.5]);
    assert.deepEqual(
      await page.$eval(`${TAG} >>> [aria-live]`, ({ textContent }) => textContent),
      'Zoom 100%, 510 µm across, 19% from the left and 50% from the top of the slide',
    );
    // The slide is 512 µm wide, so a CSS pixel is 2 µm.
    assert.deepEqual(await textsOf(page, `${TAG} >>> .bottom.right`), ['100 µm']);
    assert.ok(Math.abs((await page.$eval(`${TAG} >>> .ruler`, (bar) => bar.getBoundingClientRect().width)) - 50) < 0.1);
    assert.equal(await page.$eval(`${TAG} >>> .top.right bdi`, ({ textContent }) => textContent), MARKUP);

    for (const key of ['0', 'r', 'r']) await page.keyboard.press(key);
    await assertPicture(page, (x, y) => levelFrom(4, 0, 0)(255 - x, 127 - y));
    await page.keyboard.press('+');
    assert.ok(Math.abs((await stateOf(page)).zoom - 1.25) < 1e-6);
    await set(page, TAG, { controls: true });
    await press(page, 'Reset view');
    await press(page, 'Zoom in');
    const { zoom, rotation } = await stateOf(page);
    assert.deepEqual([zoom, rotation], [2, 0]);
    await assertAccessible(page);
  });

  it('restores a view, whenever it is set, and refuses a bad one', async (t) => {
    const state = { version: 1, zoom: 4, rotation: 0, imagePoint: [0.25, 0.75] };
    const page = await mount(t, routesOf(LEVELS), { state });
    await assertPicture(page, levelFrom(1, 128, 320));
    await run(page, 'reset');
    assert.equal(await page.$eval(TAG, (element) => element.state.zoom), 1);
    await set(page, TAG, { state });
    await assertPicture(page, levelFrom(1, 128, 320));
    for (const bad of [{ ...state, version: 2 }, { ...state, zoom: 0 }, { ...state, imagePoint: [1] }, 'text'])
      await set(page, TAG, { state: bad });
    await settle(page, TAG);
    assert.deepEqual(await page.$eval(TAG, (element) => element.state), state);
    assert.deepEqual(
      (await eventsOf(page, 'warning')).map(({ code }) => code),
      Array(4).fill('invalid-state'),
    );
    const zoom = await page.$eval(TAG, (element) => {
      element.state = { ...element.state, zoom: 1.5 };
      element.dispatchEvent(new CustomEvent('dicom-command', { detail: { command: 'zoom', options: { factor: 2 } } }));
      return element.state.zoom;
    });
    assert.equal(zoom, 3);
  });

  it('says when tiles or a level are lost, and fetches them on request', async (t) => {
    let failing = true;
    const finest = ranged(LEVELS[0]);
    const lostTile = `bytes=${LEVELS[0].length - (512 - (8 * 32 + 16)) * TILE_BYTES}-`;
    const flaky = (request, response) =>
      failing && request.headers.range.startsWith(lostTile) ? response.writeHead(500).end() : finest(request, response);
    const routes = routesOf([(_, response) => response.writeHead(500).end(), ...LEVELS.slice(1)]);
    const page = await mount(t, routes);
    await shown(page, TAG, 'HTTP 500');
    routes['/0.dcm'] = flaky;
    await press(page, 'Try again');
    await settle(page, TAG);
    await run(page, 'zoom', { factor: 4 });
    await shown(page, TAG, 'Part of the view is missing or blurred.');
    failing = false;
    await press(page, 'Try again');
    await assertPicture(page, levelFrom(1, 384, 192));
    assert.equal(await page.$(`${TAG} >>> [part=warning]`), null);
  });

  it('names the cause of a failure, and leaves nothing of the last slide', async (t) => {
    const routes = {
      '/good': LEVELS[1],
      '/no-image': ctSlice(0),
      '/not-dicom': Buffer.from('A note'),
      '/truncated': LEVELS[1].subarray(0, -32 * TILE_BYTES + 10),
      '/damaged': slideLevel(4, { '00209311 CS': 'TILED_SPARSE' }),
      '/too-large': slideLevel(4, { Rows: 60000, Columns: 60000 }),
    };
    const page = await mount(t, routes, { src: 'good' });
    await settle(page, TAG);
    const codes = ['no-image', 'not-dicom', 'truncated', 'damaged', 'too-large', 'not-found'];
    for (const src of codes) {
      await set(page, TAG, { src });
      const { code, message } = await failureOf(page, TAG);
      assert.equal(code, src);
      assert.ok((await textsOf(page, `${TAG} >>> [part=error]`))[0].includes(message));
    }
    assert.deepEqual(
      (await eventsOf(page, 'error')).map(({ code }) => code),
      codes,
    );
    await assertAccessible(page);
    await set(page, TAG, { src: null });
    await settle(page, TAG);
    assert.equal(await page.$eval(`${TAG} >>> canvas`, ({ width }) => width), 0);
  });

  it('keeps within the cache budget, and gives all back when removed', async (t) => {
    const page = await mount(t, routesOf(LEVELS));
    const held = () => page.evaluate(async () => (await import('/core.js')).getEngine().cache.bytes);
    await page.evaluate(async () => void ((await import('/core.js')).getEngine().cache.budget = 1));
    await assertOverviewThenDetail(page);
    assert.equal(await held(), 4 * 256 * 128);
    await page.$eval(TAG, (element) => element.remove());
    assert.equal(await held(), 0);
  });
});
