// Servers that give less than was asked for: capped searches, and metadata that lacks attributes.
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { startOrthanc } from '../../../scripts/orthanc/orthanc.mjs';
import { startSite } from '../../support/companion.js';
import { AXIAL, image, IMPLICIT } from '../../support/dicom-writer.js';
import { report, textItem } from '../../support/documents.js';
import {
  eventsOf,
  failureOf,
  pixelsOf,
  press,
  recording,
  set,
  settle,
  shown,
  siteOf,
} from '../../support/gateway-pages.js';
import { answer, seriesOf, sliceOf, startFront, withoutOrthanc } from '../../support/gateway.js';
import { useBrowser } from '../../support/pages.js';
import { flatSeries, petSeries } from '../../support/patients.js';
import { circle, contour, structureSet } from '../../support/structure-sets.js';

const open = useBrowser();

const CT = 'study="2.25.1" series="2.25.1.1"';
const VIEWPORTS = `<dicom-viewport id="a" ${CT}></dicom-viewport><volume-viewport id="b" ${CT}></volume-viewport>`;
const numbers = (from, count) => Array.from({ length: count }, (_, at) => from + at);

async function visit(t, upstream, attributes, markup, handle) {
  const front = await startFront(t, upstream, handle);
  const gateway = `<orthanc-gateway ${attributes.replace('URL', front.url)}>${markup}</orthanc-gateway>`;
  return { front, page: await open(t, await siteOf(t, gateway), recording) };
}

/** Makes a request look as if it came from no page, which the companion's list of origins does not concern. */
const withoutOrigin = ({ headers }) => void delete headers.origin;

const refusing = (pattern) => (request, response) => pattern.test(request.url) && answer(response, 403, {});

/** Answers requests for metadata with the rows as `change` leaves them. */
const changingMetadata = (upstream, change) => async (request, response) =>
  request.url.endsWith('/metadata') && answer(response, 200, change(await upstream.call('GET', request.url)));

async function valuesAt(page, selector, depths) {
  await settle(page, selector);
  return page.$eval(
    selector,
    (viewport, all) => Promise.all(all.map(async (z) => (await viewport.probeWorld([0, 0, z]))?.value)),
    depths,
  );
}

const warningsOf = async (page) => (await eventsOf(page, 'warning')).map(({ code }) => code);

const listSeries = (page) =>
  page.$eval('orthanc-gateway', async (gateway) => (await gateway.listSeries('2.25.1')).map(({ number }) => number));

describe('an Orthanc that limits its searches', { skip: withoutOrthanc }, () => {
  const [SLICES, SERIES, STUDIES] = [20, 14, 14];
  let site, orthanc;
  before(async () => {
    site = await startSite({}, { LimitFindInstances: 10, LimitFindResults: 10 });
    ({ orthanc } = site);
    await orthanc.upload([
      ...seriesOf(1, 1, SLICES),
      ...numbers(2, SERIES - 2).map((series) => sliceOf(1, series, 0)),
      sliceOf(1, SERIES, 0, { Modality: 'MR' }),
      ...numbers(2, STUDIES - 1).map((study) => sliceOf(study, 1, 0)),
    ]);
  });
  after(() => site.close());

  async function assertWhole(page) {
    const slices = numbers(0, SLICES);
    for (const selector of ['#a', '#b'])
      assert.deepEqual(
        await valuesAt(
          page,
          selector,
          slices.map((index) => 2 * index),
        ),
        slices.map((index) => 10 * index),
      );
  }

  const WAYS = {
    "Orthanc's own API": 'url="URL" protocol="orthanc"',
    'the DICOMweb plugin': 'url="URL"',
    'a DICOMweb root': 'url="URL/dicom-web"',
    'WADO-URI': 'url="URL" wado-uri="wado"',
  };
  for (const [way, attributes] of Object.entries(WAYS)) {
    it(`gives every slice and every series by ${way}`, async (t) => {
      const { page } = await visit(t, orthanc.url, attributes, VIEWPORTS);
      await assertWhole(page);
      assert.deepEqual(await listSeries(page), numbers(1, SERIES));
      assert.deepEqual([await warningsOf(page), page.problems], [[], []]);
    });

    it(`does so through the companion by ${way}, for a link to the study or to the series`, async (t) => {
      const admin = await site.signIn('ada', ['admin']);
      for (const [Level, DicomUid, series] of [
        ['study', '2.25.1', numbers(1, SERIES)],
        ['series', '2.25.1.1', [1]],
      ]) {
        const token = await site.share(admin, { Level, DicomUid });
        const { page } = await visit(t, site.url, `${attributes} token="${token}"`, VIEWPORTS, withoutOrigin);
        await assertWhole(page);
        assert.deepEqual(await listSeries(page), series);
        assert.deepEqual([await warningsOf(page), page.problems], [[], []]);
      }
    });
  }

  for (const [way, refused] of [
    ["Orthanc's own API", /^\/series\//],
    ['WADO-URI', /^\/series\/|\/metadata$/],
  ]) {
    it(`says on a stack and a volume that slices are missing, if ${way} has no other list`, async (t) => {
      const { page } = await visit(t, orthanc.url, WAYS[way], VIEWPORTS, refusing(refused));
      for (const selector of ['#a', '#b']) await shown(page, selector, 'only 11 of the 20');
      assert.equal((await warningsOf(page)).filter((code) => code === 'partial-series').length, 2);
    });
  }

  it('makes up metadata that is capped too from another list, or says that it is short', async (t) => {
    const capped = changingMetadata(orthanc, (rows) => rows.slice(0, 5));
    await assertWhole((await visit(t, orthanc.url, 'url="URL"', VIEWPORTS, capped)).page);
    const { page } = await visit(t, orthanc.url, 'url="URL/dicom-web"', VIEWPORTS, capped);
    for (const selector of ['#a', '#b']) await shown(page, selector, 'of the 20');
  });

  it('says so in a viewer too', async (t) => {
    const viewer = '<study-viewer study="2.25.1" style="height:600px"></study-viewer>';
    const { page } = await visit(t, orthanc.url, WAYS["Orthanc's own API"], viewer, refusing(/^\/(series|studies)\//));
    await shown(page, 'study-viewer', 'only 11 of the 14 series');
    assert.ok((await warningsOf(page)).includes('partial-study'));
  });

  it('says in a series list and to the page that series are missing, if there is no other list', async (t) => {
    const list = '<series-list study="2.25.1"></series-list>';
    const { page } = await visit(t, orthanc.url, 'url="URL/dicom-web"', list, refusing(/\/metadata$/));
    await shown(page, 'series-list', 'only 11 of the 14 series');
    assert.equal((await listSeries(page)).length, 11);
    assert.deepEqual(await warningsOf(page), ['partial-study', 'partial-study']);
  });

  it("does not take a file from a short list for the series' last", async (t) => {
    const tags = `<dicom-tags ${CT}></dicom-tags>`;
    const { page } = await visit(t, orthanc.url, WAYS["Orthanc's own API"], tags, refusing(/^\/series\//));
    await shown(page, 'dicom-tags', 'only 11 of the 20');
  });

  it('keeps the rows when a later page is refused, or pages must be small', async (t) => {
    const strict = ({ url }, response) => /offset=[1-9]|limit=\d{4}/.test(url) && answer(response, 400, {});
    const { page } = await visit(t, orthanc.url, WAYS['WADO-URI'], VIEWPORTS, strict);
    await assertWhole(page);
  });

  const search = (page, query) => page.$eval('orthanc-gateway', (gateway, q) => gateway.searchStudies(q), query);

  for (const way of ["Orthanc's own API", 'the DICOMweb plugin']) {
    it(`says that a search by ${way} stopped at the limit`, async (t) => {
      const { page } = await visit(t, orthanc.url, WAYS[way], '<study-browser page-size="8"></study-browser>');
      await shown(page, 'study-browser', 'Studies 1 to 8');
      await press(page, 'Next page');
      await shown(page, 'study-browser', 'Narrow the search');
      const { studies, capped } = await search(page, { patientId: 'P1' });
      assert.deepEqual([studies[0].modalities.sort(), capped], [['CT', 'MR'], undefined]);
      assert.equal((await search(page, { date: '20260101-20260110' })).capped, undefined);
    });

    it(`says so through the companion by ${way}, to a user who sees only some studies`, async (t) => {
      const token = await site.signIn('mia', ['member']);
      const { page } = await visit(t, site.url, `${WAYS[way]} token="${token}"`, '', withoutOrigin);
      assert.deepEqual(await search(page, {}), { studies: [], more: false, capped: true });
      assert.deepEqual(await search(page, { patientId: 'P1' }), { studies: [], more: false });
    });
  }
});

/** An enhanced CT whose stored 1024 is 0 HU, by each frame's own rescale. */
const enhanced = (series, attributes) =>
  image(new Int16Array(3 * 4).fill(1024), {
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.2.1',
    Modality: 'CT',
    PatientID: 'P1',
    StudyInstanceUID: '2.25.1',
    SeriesInstanceUID: `2.25.1.${series}`,
    SOPInstanceUID: `2.25.1.${series}.1`,
    FrameOfReferenceUID: '2.25.1.0',
    Rows: 2,
    NumberOfFrames: 3,
    SharedFunctionalGroupsSequence: [
      {
        PixelMeasuresSequence: [{ PixelSpacing: [1, 1] }],
        PlaneOrientationSequence: [{ ImageOrientationPatient: AXIAL }],
      },
    ],
    PerFrameFunctionalGroupsSequence: [0, 2, 4].map((z) => ({
      PlanePositionSequence: [{ ImagePositionPatient: [0, 0, z] }],
      PixelValueTransformationSequence: [{ RescaleSlope: 1, RescaleIntercept: -1024, RescaleType: 'HU' }],
    })),
    ...attributes,
  });

describe('metadata that lacks attributes', { skip: withoutOrthanc }, () => {
  let orthanc;
  before(async () => {
    orthanc = await startOrthanc();
    const dose = {
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.481.2',
      Modality: 'RTDOSE',
      SharedFunctionalGroupsSequence: undefined,
      PerFrameFunctionalGroupsSequence: undefined,
      PixelSpacing: [1, 1],
      ImagePositionPatient: [0, 0, 0],
      ImageOrientationPatient: AXIAL,
      '00280009 AT': Uint16Array.of(0x3004, 0x000c),
      GridFrameOffsetVector: [0, 2, 4],
      DoseGridScaling: 0.5,
    };
    await orthanc.upload([enhanced(1), enhanced(2, dose)]);
  });
  after(() => orthanc.close());

  const [SHARED, PER_FRAME] = ['52009229', '52009230'];
  const CHANGES = {
    'the per-frame groups': (row) => delete row[PER_FRAME],
    'the shared groups': (row) => delete row[SHARED],
    'both kinds of group': (row) => delete row[PER_FRAME] && delete row[SHARED],
    'the items of the per-frame groups': (row) => delete row[PER_FRAME].Value,
    'the last per-frame groups': (row) => row[PER_FRAME].Value.pop(),
    'the per-frame groups but for a link': (row) => (row[PER_FRAME] = { vr: 'SQ', BulkDataURI: 'bulk' }),
  };
  const changing = (change) => changingMetadata(orthanc, (rows) => (rows.forEach(change), rows));

  for (const [what, change] of Object.entries(CHANGES)) {
    it(`gives the file's values without ${what}`, async (t) => {
      const { page } = await visit(t, orthanc.url, 'url="URL"', VIEWPORTS, changing(change));
      for (const selector of ['#a', '#b']) assert.deepEqual(await valuesAt(page, selector, [0, 2, 4]), [0, 0, 0]);
    });
  }

  it('fetches no file while the metadata is whole', async (t) => {
    const { page, front } = await visit(t, orthanc.url, 'url="URL"', VIEWPORTS);
    assert.deepEqual(await valuesAt(page, '#a', [0, 2, 4]), [0, 0, 0]);
    assert.ok(!front.requests.some(({ url }) => /\/instances\/[\d.]+$/.test(url)));
  });

  it("places a dose's frames without their offsets", async (t) => {
    const viewport = '<dicom-viewport study="2.25.1" series="2.25.1.2"></dicom-viewport>';
    const { page } = await visit(
      t,
      orthanc.url,
      'url="URL"',
      viewport,
      changing((row) => delete row['3004000C']),
    );
    assert.deepEqual(await valuesAt(page, 'dicom-viewport', [0, 2, 4]), [512, 512, 512]);
  });

  const guessed = ['SamplesPerPixel', 'PhotometricInterpretation', 'Rows', 'Columns', 'PixelSpacing', 'BitsAllocated'];
  guessed.push('BitsStored', 'HighBit', 'PixelRepresentation', 'RescaleSlope', 'RescaleIntercept');
  for (const SeriesMetadata of ['MainDicomTags', 'Extrapolate']) {
    it(`gives each slice's own rescale when Orthanc's SeriesMetadata is ${SeriesMetadata}`, async (t) => {
      const own = await startOrthanc({ DicomWeb: { SeriesMetadata, SeriesMetadataExtrapolatedTags: guessed } });
      t.after(() => own.close());
      const slices = numbers(0, 12);
      const interceptOf = (index) => (index === 5 ? -1000 : 0);
      await own.upload(slices.map((at) => sliceOf(1, 1, at, { RescaleSlope: 1, RescaleIntercept: interceptOf(at) })));
      const { page } = await visit(t, own.url, 'url="URL"', VIEWPORTS);
      assert.deepEqual(
        await valuesAt(
          page,
          '#a',
          slices.map((index) => 2 * index),
        ),
        slices.map((index) => 10 * index + interceptOf(index)),
      );
      assert.deepEqual(
        await page.$eval('#a', ({ windowCenter, windowWidth }) => [windowCenter, windowWidth]),
        [128, 256],
      );
    });
  }
});

describe('masks and reports in a list that is capped', { skip: withoutOrthanc }, () => {
  const COUNT = 5;
  let orthanc;
  before(async () => {
    orthanc = await startOrthanc({ LimitFindInstances: 1 });
    const identity = (series, number) => ({
      PatientID: 'patient 1',
      StudyInstanceUID: '2.25.1',
      SeriesInstanceUID: `2.25.1.${series}`,
      SOPInstanceUID: `2.25.1.${series}.${number}`,
      InstanceNumber: number,
    });
    const roi = (number) => ({
      number: 1,
      name: `Organ ${number}`,
      item: { '30060024 UI': '2.25.1.99' },
      contours: [contour(circle(0, 0, 8, 0))],
    });
    await orthanc.upload([
      ...flatSeries(1, 1, 0),
      ...numbers(1, COUNT).map((number) => structureSet([roi(number)], identity(2, number))),
      ...numbers(1, COUNT).map((number) => report([textItem('Finding', `Version ${number}`)], identity(3, number))),
    ]);
  });
  after(() => orthanc.close());

  const MARKUP = `<dicom-viewport ${CT}><segmentation-layer study="2.25.1" series="2.25.1.2"></segmentation-layer></dicom-viewport>
    <dicom-report study="2.25.1" series="2.25.1.3"></dicom-report>`;

  for (const attributes of ['url="URL" protocol="orthanc"', 'url="URL"', 'url="URL/dicom-web"']) {
    it(`come from the whole list with ${attributes}: every report, and the last mask`, async (t) => {
      const { page } = await visit(t, orthanc.url, attributes, MARKUP);
      await settle(page, 'dicom-report');
      assert.equal((await page.$$('dicom-report >>> option')).length, COUNT);
      await settle(page, 'segmentation-layer');
      assert.deepEqual(await page.$eval('segmentation-layer', ({ segments }) => segments.map(({ label }) => label)), [
        `Organ ${COUNT}`,
      ]);
    });
  }

  it('give an error if there is no other list', async (t) => {
    const refused = refusing(/^\/series\//);
    const { page } = await visit(t, orthanc.url, 'url="URL" protocol="orthanc"', MARKUP, refused);
    for (const selector of ['dicom-report', 'segmentation-layer'])
      assert.match((await failureOf(page, selector)).message, /only 2 of the 5/);
  });
});

describe('tables and PET data that metadata lacks', { skip: withoutOrthanc }, () => {
  const table = (entries) => [{ LUTDescriptor: [entries.length, 0, 16], LUTData: Uint16Array.from(entries) }];
  const mapping = (first, last, how) => ({ '00409216 US': first, '00409211 US': last, ...how });
  const WINDOW = { WindowCenter: 128, WindowWidth: 256 };
  const RESCALE = { RescaleSlope: 1, RescaleIntercept: 0 };

  /** What each file has, and the value that it gives to the stored 2. */
  const KINDS = {
    'a Modality LUT': [{ ModalityLUTSequence: table([0, 10, 70, 90]), ...WINDOW }, 70],
    'a VOI LUT': [{ VOILUTSequence: table([0, 4000, 4050, 4095]), ...RESCALE }, 2],
    "a frame's VOI LUT": [
      {
        SharedFunctionalGroupsSequence: [{ FrameVOILUTSequence: [{ VOILUTSequence: table([0, 4000, 4050, 4095]) }] }],
        PerFrameFunctionalGroupsSequence: [{ PixelValueTransformationSequence: [RESCALE] }],
      },
      2,
    ],
    'a mapping by table': [
      { RealWorldValueMappingSequence: [mapping(1, 3, { '00409212 FD': [5, 6, 7] })], ...WINDOW },
      6,
    ],
    'a mapping in pieces': [
      {
        RealWorldValueMappingSequence: [
          mapping(0, 1, { RealWorldValueSlope: 1 }),
          mapping(2, 3, { RealWorldValueSlope: 10 }),
        ],
        ...WINDOW,
      },
      20,
    ],
    'a rescale and a window': [{ ...RESCALE, ...WINDOW }, 2],
  };
  const FILES = Object.entries(KINDS).flatMap(([kind, [attributes, value]], index) =>
    [undefined, IMPLICIT].map((syntax, at) => {
      const series = `2.25.1.${index + 1}${at}`;
      const own = {
        PatientID: 'patient 1',
        StudyInstanceUID: '2.25.1',
        SeriesInstanceUID: series,
        SOPInstanceUID: `${series}.1`,
        ImagePositionPatient: [-2, 0, 0],
        ImageOrientationPatient: AXIAL,
        PixelSpacing: [1, 1],
      };
      const file = image(Uint16Array.of(0, 1, 2, 3), { ...own, ...attributes }, { syntax });
      return { kind, syntax, series, value, file };
    }),
  );

  let orthanc;
  before(async () => {
    orthanc = await startOrthanc();
    const philips = { Units: 'CNTS', '70530010 LO': 'Philips PET Private Group', '70531000 DS': 0.5 };
    const counts = flatSeries(1, 2, 6, {
      Modality: 'PT',
      RadiopharmaceuticalInformationSequence: [{ RadionuclideHalfLife: 3600 }],
      ...philips,
    });
    await orthanc.upload([...FILES.map(({ file }) => file), ...petSeries(1, 1, 3), ...counts]);
  });
  after(() => orthanc.close());

  /** Answers with metadata that has none of these attributes, at any depth. */
  const without = (...tags) =>
    changingMetadata(orthanc, (rows) =>
      JSON.parse(JSON.stringify(rows, (key, value) => (tags.includes(key) ? undefined : value))),
    );
  const fetchedFile = ({ requests }) => requests.some(({ url }) => /\/instances\/[\d.]+$/.test(url));

  // Orthanc itself leaves out the tables of a file in implicit VR.
  for (const { kind, syntax, series, value, file } of FILES) {
    it(`shows ${kind} in ${syntax ? 'implicit' : 'explicit'} VR as the file does`, async (t) => {
      const markup = `<dicom-viewport id="a" study="2.25.1" series="${series}"></dicom-viewport>`;
      const handle = syntax ? undefined : without('00283006', '00409212');
      const { page, front } = await visit(t, orthanc.url, 'url="URL"', markup, handle);
      assert.deepEqual(await valuesAt(page, '#a', [0]), [value]);
      if (kind === 'a rescale and a window') assert.ok(!fetchedFile(front));
      const fromServer = await pixelsOf(page, '#a');
      await set(page, '#a', { study: null, series: null });
      await page.$eval('#a', (viewport, bytes) => void (viewport.sources = [new Blob([Uint8Array.from(bytes)])]), [
        ...file,
      ]);
      assert.equal(fromServer, await pixelsOf(page, '#a'));
    });
  }

  for (const [what, series, tags] of [
    ['the radiopharmaceutical', '2.25.1.1', ['00540016']],
    ["Philips' factor", '2.25.1.2', ['70531000', '7FE00010']],
    ['nothing', '2.25.1.1', []],
  ]) {
    it(`gives SUV from metadata that lacks ${what}`, async (t) => {
      const markup = VIEWPORTS.replaceAll('2.25.1.1', series);
      const { page, front } = await visit(t, orthanc.url, 'url="URL"', markup, without(...tags));
      for (const selector of ['#a', '#b']) assert.ok(Math.abs((await valuesAt(page, selector, [0]))[0] - 3) < 1e-6);
      assert.equal(fetchedFile(front), tags.length > 0);
    });
  }
});
