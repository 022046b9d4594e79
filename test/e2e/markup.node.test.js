import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { container, report, tracked } from '../loaders/annotations/reports.js';
import { rtStructFile } from '../loaders/masks/files.js';
import { FULL_SLIDE } from '../mutation/samples.js';
import { FLAT, flatFile, WASM_FORMATS } from '../support/compressed.js';
import { ctSeries, writeDicom } from '../support/dicom-writer.js';
import { outcomeOf, serve, useBrowser } from '../support/pages.js';
import { root } from '../support/prerequisites.js';

const open = useBrowser();

/** The policy as the manual gives it. */
const TRUSTED_TYPES = /^Content-Security-Policy: (require-trusted-types-for.*)$/m.exec(
  readFileSync(path.join(root, 'docs/embedding.md'), 'utf8'),
)[1];

const pageOf = (body) =>
  `<!doctype html><meta charset="utf-8"><script type="module" src="/dicom-elements.js"></script>${body}`;

/** It would leave its attribute or element, and add one that says where it came from. */
const markup = (place) => `"'><injected-${place}>`;

const identity = { PatientName: markup('name'), PatientID: markup('id'), StudyInstanceUID: '2.25.7' };
const slices = ctSeries(3, { ...identity, SeriesDescription: markup('series'), RescaleType: markup('unit') }, 16);

const json = (vr, value) => ({ vr, Value: [value] });
const study = { '0020000D': json('UI', '2.25.7'), '00100010': json('PN', { Alphabetic: markup('listed') }) };

const ROUTES = {
  '/ct.zip': zipSync({ ...slices, [`${markup('file')}.txt`]: Buffer.from('Not an image') }),
  '/rs': rtStructFile([{ name: markup('segment'), contours: [[[1, 1, 2, 9, 1, 2, 9, 9, 2]]] }], identity),
  '/sr': report([container(['1', 'DCM', markup('concept')], ...tracked(markup('text'), '2.25.5'))], identity),
  '/slide': writeDicom({ ...FULL_SLIDE, PatientName: markup('name'), '00400512 LO': markup('container') }),
  '/rs/studies': Buffer.from(JSON.stringify([study])),
};

const BODY = `
  <dicom-viewport id="a" src="ct.zip" slice="1" controls info>
    <freehand-roi></freehand-roi><measure-tool></measure-tool><segmentation-layer src="rs"></segmentation-layer>
    <image-layer src="ct.zip"></image-layer>
  </dicom-viewport>
  <volume-viewport src="ct.zip" mode="3d" controls info style="width:96px;height:96px"></volume-viewport>
  <dicom-viewport id="failing"></dicom-viewport>
  <measurement-table for="a"></measurement-table><segment-list for="a"></segment-list><series-list for="a"></series-list>
  <dicom-tags for="a"></dicom-tags><share-link for="a"></share-link><dicom-report src="sr"></dicom-report>
  <slide-viewport src="slide" controls info></slide-viewport><source-picker></source-picker>
  <viewport-toolbar for="a"></viewport-toolbar><study-viewer src="ct.zip"></study-viewer>
  <orthanc-gateway url="/rs"><study-browser></study-browser></orthanc-gateway>`;

const annotation = { id: '1', type: 'length', space: 'frame-of-reference:2.25.9', label: markup('link') };

function link() {
  const points = [1, 9].map((at) => [at, 12, 2]);
  const annotations = {
    format: 'dicom-elements/annotations',
    version: 1,
    annotations: [{ ...annotation, points }],
  };
  const views = [{ tag: 'dicom-viewport', at: '#a', state: { version: 1, slice: 1 }, layers: [], annotations }];
  return `#dicom-view=1.${deflateSync(JSON.stringify({ views })).toString('base64url')}`;
}

/** Uses every element, and gives for each the places whose markup it shows as text. */
async function exercise(markups) {
  const settle = () => Promise.allSettled([...document.querySelectorAll('*')].map((element) => element.settled?.()));
  await customElements.whenDefined('source-picker');
  document.querySelector('#failing').sources = [new File(['Not an image'], markups.chosen)];
  document.querySelector('source-picker').tree = {
    levels: ['Server'],
    initialize: async () => [{ id: '1', name: markups.server }],
    configuredItems: async () => [],
  };
  const points = [0, 1, 2].map((corner) => [4 + 4 * corner, 4 + 4 * (corner % 2), 2]);
  document.querySelector('freehand-roi').addAnnotation({ points, label: markups.label });
  await settle();
  await document.querySelector('freehand-roi').export('sr');
  await document.querySelector('share-link').create();
  await settle();

  const everything = (from) =>
    [...from.querySelectorAll('*')].flatMap((each) => [each, ...(each.shadowRoot ? everything(each.shadowRoot) : [])]);
  const shown = {};
  for (const { localName, shadowRoot } of document.querySelectorAll('*')) {
    const text = everything(shadowRoot ?? new DocumentFragment()).map(
      ({ textContent, value }) => `${textContent} ${value}`,
    );
    for (const [, place] of text.join().matchAll(/<injected-(\w+)>/g)) (shown[localName] ??= new Set()).add(place);
  }
  return {
    shown: Object.fromEntries(Object.entries(shown).map(([tag, places]) => [tag, [...places].sort().join(' ')])),
    injected: everything(document).filter((each) => each.localName.startsWith('injected')).length,
  };
}

describe('under Trusted Types', () => {
  // Parsing text as markup would be a violation, so this holds for pages without the policy too.
  it('every element works, and markup in names, labels, reports and links stays text', async (t) => {
    const headers = { 'Content-Security-Policy': TRUSTED_TYPES };
    const site = await serve(t, { ...ROUTES, '/': pageOf(BODY) }, { headers });
    const page = await open(t, `${site.origin}/${link()}`);
    const markups = Object.fromEntries(['chosen', 'server', 'label'].map((place) => [place, markup(place)]));
    const { shown, injected } = await page.evaluate(exercise, markups);
    assert.deepEqual([injected, page.problems], [0, []]);
    assert.deepEqual(shown, {
      'dicom-report': 'concept id name text',
      'dicom-tags': 'id name series unit',
      'dicom-viewport': 'chosen file id name series unit',
      'freehand-roi': 'label unit',
      'measure-tool': 'link',
      'measurement-table': 'label link series unit',
      'segment-list': 'segment unit',
      'series-list': 'series',
      'slide-viewport': 'container name',
      'source-picker': 'server',
      'study-browser': 'listed',
      'study-viewer': 'id name series unit',
      'volume-viewport': 'file id name series unit',
    });
  });

  async function decodeUnder(t, policy, format) {
    const routes = { '/': pageOf('<dicom-viewport src="a"></dicom-viewport>'), '/a': await flatFile(format) };
    const site = await serve(t, routes, { headers: { 'Content-Security-Policy': policy } });
    const page = await open(t, site.origin);
    assert.deepEqual(await outcomeOf(page), FLAT);
    return { problems: page.problems, onMainThread: site.served.some((file) => file.includes('-codec-')) };
  }

  for (const format of WASM_FORMATS.filter((each) => each !== 'HTJ2K')) {
    it(`${format} decodes in a worker`, async (t) =>
      assert.deepEqual(await decodeUnder(t, TRUSTED_TYPES, format), { problems: [], onMainThread: false }));
  }

  it('images decode on the main thread if our policy is not allowed', async (t) =>
    assert.ok((await decodeUnder(t, TRUSTED_TYPES.replace(' dicom-elements', ''), 'JPEG-LS')).onMainThread));
});
