// What whole pages fetch from a static host, in bytes.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { zipSync } from 'fflate';
import { writeStudyJson } from '../../loaders/sources/studies/write-study-json.js';
import { slice, toIndex } from '../loaders/study-index/files.js';
import { ctSlice, image } from '../support/dicom-writer.js';
import { framePixels, multiFrame, progressiveFile, radiograph } from '../support/large-files.js';
import { outcomeOf, useBrowser } from '../support/pages.js';
import { build } from '../support/prerequisites.js';
import { rangeHost } from '../support/range-host.js';

const open = useBrowser();

const SIDE = 256;
const FILE_BYTES = 2 * SIDE * SIDE;

/** As an object by path, in order. */
const seriesOf = (name, number, count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `${name}/${index}.dcm`,
      ctSlice(
        index,
        {
          SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
          StudyInstanceUID: '2.25.2',
          SeriesInstanceUID: `2.25.2.${number}`,
          SOPInstanceUID: `2.25.2.${number}.${index}`,
          SeriesNumber: number,
          SeriesDescription: name,
          PatientID: 'one',
          '00100030 DA': '19700101',
        },
        SIDE,
      ),
    ]),
  );

const [LARGE, SMALL] = [seriesOf('large', 1, 30), seriesOf('small', 2, 12)];

/** Serves `files` with a list of them, and opens some markup. */
async function openPage(t, markup, files, options) {
  const served = { 'list.json': Buffer.from(JSON.stringify(Object.keys(files))), ...files, ...options?.more };
  const host = await rangeHost(
    t,
    {
      ...Object.fromEntries(Object.entries(served).map(([path, bytes]) => [`/${path}`, bytes])),
      '/': `<script type="module" src="/dicom-elements.js"></script><body style="height:500px">${markup}`,
    },
    { folder: build, ...options },
  );
  const page = await open(t, `${host.origin}/`);
  await page.evaluate(() => customElements.whenDefined('study-viewer'));
  const requestsFor = (folder) => host.requests.filter(({ path }) => path.startsWith(`/${folder}/`));
  const whole = (folder) => requestsFor(folder).filter(({ sent }) => sent > FILE_BYTES).length;
  return { page, host, requestsFor, whole };
}

const settled = (page) => page.$eval('body > *', (element) => element.settled());

const listed = (page) =>
  page.$eval('study-viewer', ({ displaySets }) => displaySets.map(({ label, count }) => `${label} ${count}`));

describe('<study-viewer> on a list of files', () => {
  const VIEWER = '<study-viewer src="list.json" style="height:100%"></study-viewer>';

  it('reads only the headers and a thumbnail of a series that is not open', async (t) => {
    const { page, whole, requestsFor } = await openPage(t, VIEWER, { ...LARGE, ...SMALL });
    await settled(page);
    assert.deepEqual([await listed(page), whole('large'), whole('small')], [['large 30', 'small 12'], 30, 1]);
    assert.ok(requestsFor('small').reduce((sum, { sent }) => sum + sent, 0) < 2 * FILE_BYTES);
    const value = await page.$eval('study-viewer', async (viewer) => {
      viewer.series = '2.25.2.2';
      await viewer.settled();
      return (await viewer.activeViewport.probeWorld([1, 1, 22])).value;
    });
    assert.deepEqual([value, page.problems], [110, []]);
  });

  it('shows a picture and the series found so far, and stays on one that the user has touched', async (t) => {
    const { promise: gate, resolve } = withResolvers();
    const options = { gate: (_, { path }) => path.startsWith('/large/') && gate };
    const { page } = await openPage(t, VIEWER, { ...SMALL, ...LARGE }, options);
    await page.waitForFunction(() => document.querySelector('study-viewer').displaySets[0]?.count === 12);
    await page.waitForFunction(() => document.querySelector('study-viewer').activeViewport?.metadata);
    assert.deepEqual(await listed(page), ['small 12']);
    await page.mouse.click(500, 250);
    resolve();
    await settled(page);
    const series = await page.$eval('study-viewer', ({ activeViewport }) => activeViewport.series);
    assert.deepEqual([await listed(page), series], [['large 30', 'small 12'], '2.25.2.2']);
  });

  it('fetches no image for a viewport with preload="none"', async (t) => {
    const { page, whole } = await openPage(t, VIEWER.replace('src', 'preload="none" src'), LARGE);
    await settled(page);
    assert.deepEqual([await listed(page), whole('large')], [['large 30'], 1]);
  });
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

describe('preload="nearby"', () => {
  it('sorts a list by its headers, and reads no more than a few files whole', async (t) => {
    const shuffled = Object.fromEntries(Object.entries(LARGE).sort(([a], [b]) => a.localeCompare(b)));
    const markup = '<dicom-viewport src="list.json" slice="10" preload="nearby"></dicom-viewport><series-list>';
    const { page, whole } = await openPage(t, markup, shuffled);
    await settled(page);
    const shown = await page.$eval('dicom-viewport', async (viewport) => (await viewport.probePixel(0, 0)).value);
    assert.deepEqual([shown, whole('large') <= 6], [100, true]);
  });
});

it('preload="nearby" on a volume shows its plane from the headers and six files', async (t) => {
  const markup =
    '<volume-viewport src="list.json" slice="10" preload="nearby" window-center="127.5" window-width="255">';
  const { page, whole } = await openPage(t, markup, LARGE);
  await settled(page);
  const grey = await page.$eval('volume-viewport', ({ shadowRoot }) => {
    const canvas = shadowRoot.querySelector('canvas');
    return canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data[0];
  });
  assert.deepEqual([Math.abs(grey - 100) <= 1, whole('large')], [true, 6]);
});

describe('one large file', () => {
  const slices = Array.from({ length: 40 }, (_, at) => ctSlice(at, { PixelData: framePixels(at, 512 * 512) }, 512));
  const zip = zipSync(Object.fromEntries(slices.map((file, at) => [at, file])), { level: 0 });
  for (const [name, file] of Object.entries({ 'a ZIP': zip, frames: multiFrame(40, 512) })) {
    it(`obeys preload="nearby" as ${name}`, async (t) => {
      const markup = '<dicom-viewport src="a" slice="20" preload="nearby"></dicom-viewport>';
      const { page, host } = await openPage(t, markup, { a: file }, { rate: 20e6 });
      assert.equal((await outcomeOf(page)).value, 20);
      assert.ok(host.sent < file.length / 4, `${host.sent} bytes`);
      await page.click('dicom-viewport');
      await settled(page);
      assert.ok(host.sent >= file.length && host.sent < 1.1 * file.length, `${host.sent} bytes`);
    });
  }
});

describe('a study index', () => {
  const report = image(new Uint8Array(1), {
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.88.22',
    StudyInstanceUID: '2.25.2',
    SeriesInstanceUID: '2.25.4',
    PatientID: 'one',
    Modality: 'SR',
    PixelData: undefined,
  });
  const files = { ...LARGE, ...SMALL, 'other/report.dcm': report };
  const PICTURE = Buffer.from('R0lGODlhAQABAIAAAP///wAAACwAAAAAAQABAAACAkQBADs=', 'base64');

  async function openIndex(t, markup, indexed = files) {
    const thumbnails = new Map(['2.25.2.1', '2.25.2.2'].map((uid) => [uid, 'thumbnails/a.gif']));
    const index = Buffer.from(await writeStudyJson(toIndex(indexed), thumbnails));
    return openPage(t, markup, indexed, { more: { 'study.json': index, 'thumbnails/a.gif': PICTURE } });
  }

  it('fills the list of a viewer with no DICOM file', async (t) => {
    const { page, host } = await openIndex(t, '<study-viewer src="study.json" preload="none"></study-viewer>');
    await settled(page);
    assert.deepEqual(await listed(page), ['large 30', 'small 12', 'SR null']);
    assert.deepEqual([...new Set(host.requests.map(({ path }) => path))], ['/study.json', '/thumbnails/a.gif']);
  });

  it('lets a large JPEG 2000 image show its preview', async (t) => {
    const attributes = {
      StudyInstanceUID: '2.25.2',
      SOPInstanceUID: '2.25.7',
      InstanceNumber: 1,
      Modality: 'DX',
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.1.1',
    };
    const file = await progressiveFile('JPEG 2000', radiograph(1800, 2400), { attributes });
    const markup = `<dicom-viewport src="study.json" style="width:512px"></dicom-viewport>
      <script>addEventListener('dicom-render', ({ detail }) => (globalThis.first ??= detail))</script>`;
    const { page } = await openIndex(t, markup, { 'a.dcm': file });
    await settled(page);
    assert.equal(await page.evaluate(() => globalThis.first.preview), true);
  });

  it('gives an export the patient of files that have not been read', async (t) => {
    const slices = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`ct/${index}.dcm`, slice(index)]));
    const markup = '<dicom-viewport src="study.json" slice="10" preload="nearby"><measure-tool></measure-tool>';
    const { page, requestsFor } = await openIndex(t, markup, slices);
    await settled(page);
    const written = await page.$eval('measure-tool', async (tool) => {
      const points = [0, 2].map((x) => [x, 0, 0]);
      tool.addAnnotation({ type: 'length', points });
      return (await tool.export('sr')).text();
    });
    assert.deepEqual([written.includes('19700101'), requestsFor('ct').length < 10], [true, true]);
  });
});
