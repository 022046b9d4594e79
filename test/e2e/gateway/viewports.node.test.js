import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { startOrthanc } from '../../../scripts/orthanc/orthanc.mjs';
import { eventsOf, failureOf, press, recording, set, settle, shown, siteOf } from '../../support/gateway-pages.js';
import { answer, seriesOf, startFront, withoutOrthanc } from '../../support/gateway.js';
import { useBrowser } from '../../support/pages.js';

const open = useBrowser();

const CT = 'study="2.25.1" series="2.25.1.2"';

/** The series shown, its length, and the value at the place of slice 3. */
async function contentOf(page, selector = '#a') {
  await settle(page, selector);
  return page.$eval(selector, async (viewport) => [
    viewport.series,
    viewport.sliceCount,
    (await viewport.probeWorld([2, 2, 6]))?.value,
  ]);
}
const WHOLE = ['2.25.1.2', 24, 30];

const wants =
  (token) =>
  ({ headers }, response) =>
    headers.authorization !== `Bearer ${token}` && answer(response, 401, {});

describe('through <orthanc-gateway>', { skip: withoutOrthanc }, () => {
  let orthanc;
  before(async () => {
    orthanc = await startOrthanc();
    await orthanc.upload([
      ...seriesOf(1, 1, 5, { RescaleSlope: 1, RescaleIntercept: 1000 }),
      ...seriesOf(1, 2, 24),
      ...seriesOf(2, 1, 4),
    ]);
  });
  after(() => orthanc.close());

  async function visit(t, markup, handle) {
    const front = await startFront(t, orthanc.url, handle);
    const page = await open(t, await siteOf(t, markup.replaceAll('URL', front.url)), recording);
    return { page, front };
  }

  const ways = [
    ['frames', 'url="URL"', /\/frames\/1$/],
    ['a DICOMweb root', 'url="URL/dicom-web/"', /\/frames\/1$/],
    ["Orthanc's own API", 'url="URL" protocol="orthanc"', /\/file$/],
    ['WADO-URI', 'url="URL" wado-uri="wado"', /^\/wado\?/],
  ];
  for (const [name, attributes, route] of ways) {
    it(`a stack and a volume show a series by ${name}, and fetch it once`, async (t) => {
      const { page, front } = await visit(
        t,
        `<orthanc-gateway ${attributes} token="abc"><dicom-viewport id="a" ${CT}></dicom-viewport><volume-viewport id="b" ${CT}></volume-viewport></orthanc-gateway>`,
        wants('abc'),
      );
      assert.deepEqual([await contentOf(page), await contentOf(page, '#b'), page.problems], [WHOLE, WHOLE, []]);
      assert.equal(front.requests.filter(({ url }) => route.test(url)).length, 24);
    });

    it(`reads any attribute by ${name}`, async (t) => {
      const viewport = `<dicom-viewport id="a" ${CT} slice="3"></dicom-viewport>`;
      const { page } = await visit(
        t,
        `<orthanc-gateway ${attributes} token="abc">${viewport}</orthanc-gateway>`,
        wants('abc'),
      );
      const names = ['InstanceNumber', '00200032', 'SeriesDescription', 'PatientID', 'KVP'];
      assert.deepEqual(
        await page.$eval('#a', (element, all) => Promise.all(all.map((each) => element.readTag(each))), names),
        [4, [0, 0, 6], 'Series 2 of 1', 'P1', null],
      );
    });
  }

  it('a viewport follows study, series and state, and src beats them', async (t) => {
    const { page, front } = await visit(
      t,
      '<orthanc-gateway url="URL"><dicom-viewport id="a" study="2.25.1"></dicom-viewport></orthanc-gateway>',
    );
    assert.deepEqual(await contentOf(page), WHOLE);
    await set(page, '#a', { series: '2.25.1.1' });
    assert.deepEqual(await contentOf(page), ['2.25.1.1', 5, 1030]);
    await set(page, '#a', { state: { version: 1, slice: 2 } });
    assert.deepEqual(await contentOf(page), ['2.25.1.1', 5, 1030]);
    await set(page, '#a', { state: { version: 1, series: '2.25.1.2' } });
    assert.deepEqual(await contentOf(page), WHOLE);
    await set(page, '#a', { series: '2.25.2.1' });
    assert.equal((await failureOf(page, '#a')).code, 'not-found');
    await set(page, '#a', { study: '2.25.2' });
    assert.deepEqual(await contentOf(page), ['2.25.2.1', 4, 30]);
    await set(page, '#a', { series: null, src: `${front.url}/dicom-web/studies/2.25.1/series/2.25.1.2` });
    assert.deepEqual(await contentOf(page), WHOLE);
  });

  it('a gateway is found by id, also by a layer, when it comes late, and from inside a shadow root', async (t) => {
    const { page, front } = await visit(
      t,
      `<volume-viewport id="a" gateway="pacs" ${CT}><image-layer study="2.25.1" series="2.25.1.1"></image-layer></volume-viewport>`,
    );
    assert.equal((await failureOf(page, '#a')).code, 'no-gateway');
    await page.evaluate((url) => {
      const gateway = Object.assign(document.createElement('orthanc-gateway'), { id: 'pacs', url });
      const inner = Object.assign(document.createElement('dicom-viewport'), { id: 'b', study: '2.25.1' });
      gateway.appendChild(document.createElement('div')).attachShadow({ mode: 'open' }).append(inner);
      document.body.append(gateway);
    }, front.url);
    await page.waitForFunction(() => document.querySelector('#a').sliceCount === 24);
    assert.deepEqual([await contentOf(page), await contentOf(page, 'div >>> #b')], [WHOLE, WHOLE]);
    assert.equal((await contentOf(page, 'image-layer'))[2], 1030);
  });

  it('a DICOMweb URL needs no gateway, and gets no token from one for another server', async (t) => {
    const other = await startFront(t, orthanc.url);
    const src = `src="${other.url}/dicom-web/studies/2.25.1/series/2.25.1.2"`;
    const { page } = await visit(
      t,
      `<dicom-viewport id="a" ${src}></dicom-viewport><orthanc-gateway url="URL" token="abc"><dicom-viewport id="b" ${src}></dicom-viewport></orthanc-gateway>`,
    );
    assert.deepEqual([await contentOf(page), await contentOf(page, '#b')], [WHOLE, WHOLE]);
    assert.doesNotMatch(JSON.stringify(other.requests), /abc/);
  });

  it('a stock Orthanc on another origin is said to lack CORS', async (t) => {
    const { page } = await visit(
      t,
      `<orthanc-gateway url="${orthanc.url}"><dicom-viewport id="a" ${CT}></dicom-viewport></orthanc-gateway>`,
    );
    assert.equal((await failureOf(page, '#a')).code, 'cors');
  });

  it('a token that expires mid-series is asked for once, and is shown nowhere', async (t) => {
    let frames = 0;
    const { page } = await visit(
      t,
      '<orthanc-gateway url="URL"><dicom-viewport id="a"></dicom-viewport></orthanc-gateway>',
      (request, response) =>
        wants((frames += request.url.includes('/frames/')) > 8 ? 'secret-2' : 'secret-1')(request, response),
    );
    await page.$eval('orthanc-gateway', (gateway) => {
      gateway.token = 'secret-1';
      gateway.addEventListener('dicom-auth-required', () => setTimeout(() => (gateway.token = 'secret-2'), 100));
      gateway.firstChild.study = '2.25.1';
    });
    assert.deepEqual(await contentOf(page), WHOLE);
    const events = await page.evaluate(() => globalThis.events);
    assert.deepEqual(
      events.map(({ type }) => type),
      ['auth-required'],
    );
    assert.doesNotMatch(JSON.stringify([events, page.logged, await page.content()]), /secret/);
  });

  it('a viewport that was refused loads when a token comes', async (t) => {
    const { page } = await visit(
      t,
      `<orthanc-gateway url="URL"><dicom-viewport id="a" ${CT}></dicom-viewport></orthanc-gateway>`,
      wants('abc'),
    );
    assert.equal((await failureOf(page, '#a')).code, 'unauthorized');
    await set(page, 'orthanc-gateway', { token: 'abc' });
    assert.deepEqual(await contentOf(page), WHOLE);
  });

  it("a request that waits on one server does not take the next one's token", async (t) => {
    const next = await startFront(t, orthanc.url, wants('for-next'));
    const { page, front } = await visit(
      t,
      '<orthanc-gateway url="URL" token="stale"></orthanc-gateway>',
      wants('never'),
    );
    const code = await page.$eval(
      'orthanc-gateway',
      (gateway, url) => {
        gateway.addEventListener('dicom-auth-required', () => Object.assign(gateway, { url, token: 'for-next' }));
        return gateway.searchStudies().catch((error) => error.code);
      },
      next.url,
    );
    assert.equal(code, 'unauthorized');
    assert.doesNotMatch(JSON.stringify(front.requests), /for-next/);
    assert.equal(
      await page.$eval('orthanc-gateway', async (gateway) => (await gateway.listSeries('2.25.1')).length),
      2,
    );
  });

  describe('when Orthanc fails mid-series', () => {
    const cut = (_, response) => {
      response.writeHead(200, { 'Content-Length': 9999 }).write('--', () => response.destroy());
      return true;
    };
    const failures = [
      [
        'is stopped',
        'dicom-viewport',
        'auto',
        { fail: () => orthanc.stop(), mend: () => orthanc.start() },
        /could not be reached/,
      ],
      [
        'is slow',
        'dicom-viewport',
        'orthanc',
        { fail: () => orthanc.signal('SIGSTOP'), mend: () => orthanc.signal('SIGCONT') },
        /Nothing arrived/,
      ],
      ['is cut off', 'volume-viewport', 'auto', { handle: cut }, /cut short/],
    ];
    for (const [name, tag, protocol, { fail, mend, handle }, message] of failures) {
      it(`and ${name}, a ${tag} says so, and a retry works with nothing drawn lost`, async (t) => {
        const { page, front } = await visit(
          t,
          `<orthanc-gateway url="URL" protocol="${protocol}"><${tag} id="a"><freehand-roi></freehand-roi></${tag}></orthanc-gateway>`,
        );
        // Only slices that are past the sixteenth fail, and only when the others have come.
        const ids = await Promise.all(
          Array.from(
            { length: 8 },
            async (_, at) => (await orthanc.call('POST', '/tools/lookup', `2.25.1.2.${16 + at}`))[0].ID,
          ),
        );
        const isLate = (url) => /\.2\.(1[6-9]|2\d)\/frames/.test(url) || ids.some((id) => url.includes(id));
        let failing;
        front.handle = async (request, response) => {
          if (!isLate(request.url)) return false;
          await (failing ??= fail && page.waitForFunction(() => globalThis.loaded >= 16).then(fail));
          return handle?.(request, response);
        };
        await page.$eval('#a', async (viewport) => {
          const { Engine } = await import('/dicom-elements.js');
          viewport.addEventListener('dicom-progress', ({ detail }) => (globalThis.loaded = detail.loaded));
          Object.assign(viewport, { engine: new Engine({ timeout: 3000 }), study: '2.25.1', slice: 3 });
          viewport.firstChild.addAnnotation({
            points: [
              [1, 1, 6],
              [5, 1, 6],
              [5, 5, 6],
            ],
            closed: true,
          });
        });
        await settle(page, 'freehand-roi');
        const drawn = () =>
          page.$eval('freehand-roi', ({ annotations }) =>
            annotations.map(({ id, points, stats }) => [id, points, stats.mean]),
          );
        const before = await drawn();
        assert.equal(before[0][2], 30);
        assert.match((await eventsOf(page, 'warning'))[0].message, message);
        await shown(page, '#a', 'Try again');

        front.handle = undefined;
        await mend?.();
        await press(page, 'Try again');
        assert.deepEqual(await contentOf(page), WHOLE);
        assert.equal(await page.$eval('#a', async (viewport) => (await viewport.probeWorld([2, 2, 46])).value), 230);
        assert.deepEqual([await drawn(), await page.$('#a >>> [part=warning]')], [before, null]);
      });
    }

    it('or before it, a retry also loads the layers', async (t) => {
      const { page, front } = await visit(
        t,
        `<orthanc-gateway url="URL"><volume-viewport id="a" ${CT}><image-layer study="2.25.1" series="2.25.1.1"></image-layer></volume-viewport></orthanc-gateway>`,
        (_, response) => answer(response, 502, {}, { 'Retry-After': '60' }),
      );
      assert.match((await failureOf(page, '#a')).message, /not answering/);
      await failureOf(page, 'image-layer');
      front.handle = undefined;
      await press(page, 'Try again');
      assert.deepEqual([await contentOf(page), (await contentOf(page, 'image-layer'))[2]], [WHOLE, 1030]);
    });
  });
});
