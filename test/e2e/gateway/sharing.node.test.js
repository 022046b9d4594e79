// The whole way, with a real Orthanc and the real companion on another origin than the page.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { eventually, startSite, withoutOrthanc } from '../../support/companion.js';
import {
  assertAccessible,
  eventsOf,
  failureOf,
  pageOf,
  pixelsOf,
  press,
  recording,
  set,
  settle,
  shown,
  siteOf,
  textsOf,
} from '../../support/gateway-pages.js';
import { seriesOf, sliceOf } from '../../support/gateway.js';
import { useBrowser } from '../../support/pages.js';
import { ball, ramp, scan, sum } from '../../support/phantom.js';

const open = useBrowser({ networkEnabled: true });

const STUDY = scan(sum(ramp, ball([6, -4, 1], 9, 80)), {
  each: (index) => ({
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
    PatientName: 'Doe^Jane',
    PatientID: 'MRN77',
    StudyInstanceUID: '2.25.5',
    SeriesInstanceUID: '2.25.5.1',
    SOPInstanceUID: `2.25.5.1.${index}`,
  }),
});

const viewerOf = (url) => `<orthanc-gateway url="${url}">
  <dicom-viewport id="a"><freehand-roi></freehand-roi></dicom-viewport><share-link for="a"></share-link>
  <study-browser for="a"></study-browser><series-list for="a"></series-list><measurement-table for="a"></measurement-table>
</orthanc-gateway>`;

async function measuredOn(page) {
  await settle(page, 'freehand-roi');
  return page.$eval('freehand-roi', ({ annotations }) => annotations.map(({ points, stats }) => ({ points, stats })));
}

async function drawLoop(page) {
  await page.$eval('#a', (viewport) => viewport.scrollIntoView());
  const { x, y, width, height } = await (await page.$('#a')).boundingBox();
  const at = (step) => [x + width / 2 + 70 * Math.cos(step / 3.8), y + height / 2 + 50 * Math.sin(step / 3.8)];
  await page.mouse.move(...at(0));
  await page.mouse.down();
  for (let step = 1; step <= 24; step++) await page.mouse.move(...at(step));
  await page.mouse.up();
}

for (const [name, settings] of [
  ['with the DICOMweb plugin', {}],
  ['without it', { Plugins: [] }],
]) {
  describe(`Orthanc ${name}, behind the companion`, { skip: withoutOrthanc }, () => {
    it('lets a user search, open, draw, store and share, and a link open that one view until it ends', async (t) => {
      const routes = {};
      const origin = await siteOf(t, '', routes);
      const site = await startSite({ origins: [origin], cacheSeconds: 0 }, settings);
      t.after(() => site.close());
      routes['/'] = pageOf(viewerOf(site.url));
      await site.orthanc.upload([
        ...STUDY,
        ...seriesOf(1, 1, 2),
        sliceOf(2, 1, 0, { SpecificCharacterSet: 'ISO_IR 192', PatientName: 'Müller^Zoë' }),
      ]);
      const user = await site.signIn('ada', ['admin']);
      const page = await open(t, origin, recording);
      await set(page, 'orthanc-gateway', { token: user });

      await t.test('search and open', async () => {
        await settle(page, 'study-browser');
        const field = await page.$('study-browser >>> [name=patientName]');
        for (const [typed, found] of [
          ['müller', 'Müller Zoë'],
          ['doe', 'Doe Jane'],
        ]) {
          await field.evaluate((input) => (input.value = ''));
          await field.type(`${typed}\n`);
          await settle(page, 'study-browser');
          assert.deepEqual(await textsOf(page, 'study-browser >>> strong'), [found]);
        }
        await (await page.$('study-browser >>> .item')).click();
        await set(page, '#a', { slice: 16, windowCenter: 140, windowWidth: 180, zoom: 1.3, rotation: 90 });
        await settle(page, '#a');
        assert.equal(await page.$eval('#a', ({ sliceCount }) => sliceCount), 32);
      });

      await t.test('draw, and store a report that opens again', async () => {
        await drawLoop(page);
        const [drawn] = await measuredOn(page);
        await press(page, 'Save to the server');
        await shown(page, 'measurement-table', 'Saved on the server');
        const [stored] = await eventsOf(page, 'store');
        const [{ ID }] = await site.orthanc.call('POST', '/tools/lookup', stored.instance);
        const tags = await site.orthanc.call('GET', `/instances/${ID}/tags?simplify`);
        assert.deepEqual([tags.Modality, tags.StudyInstanceUID, tags.PatientID], ['SR', '2.25.5', 'MRN77']);
        await assertAccessible(page);

        const colleague = await open(t, origin, recording);
        await set(colleague, 'orthanc-gateway', { token: await site.signIn('bob', ['auditor']) });
        await set(colleague, '#a', { study: '2.25.5' });
        await set(colleague, 'freehand-roi', { study: '2.25.5', series: stored.series });
        const [reopened] = await measuredOn(colleague);
        assert.deepEqual([reopened.stats.count, reopened.stats.mean], [drawn.stats.count, drawn.stats.mean]);
        await set(colleague, 'freehand-roi', { series: '' });
        assert.deepEqual(await measuredOn(colleague), []);
        await (await shown(colleague, 'series-list', 'SR')).click();
        await eventually(async () => (await measuredOn(colleague)).length === 1);

        // He may only view.
        assert.equal(await colleague.$('measurement-table >>> ::-p-text(Save to the server)'), null);
        await press(colleague, 'Share');
        await shown(colleague, 'share-link', 'only for people who already have access');
      });

      await press(page, 'Share');
      await (await page.waitForSelector('share-link >>> select', { visible: true })).select('3600');
      await press(page, 'Create link');
      const url = await (
        await page.waitForSelector('share-link >>> [readonly]', { visible: true })
      ).evaluate(({ value }) => value);
      await assertAccessible(page);
      await page.keyboard.press('Escape');
      let token;
      const guest = await open(t, url, async (fresh) => {
        await recording(fresh);
        fresh.on('request', (request) => (token ??= request.headers().authorization?.slice('Bearer '.length)));
      });

      await t.test('a fresh browser shows the same pixels and annotations', async () => {
        assert.equal(await pixelsOf(guest, '#a'), await pixelsOf(page, '#a'));
        assert.deepEqual(await measuredOn(guest), await measuredOn(page));
        await Promise.all([settle(guest, 'series-list'), settle(guest, 'study-browser')]);
        assert.deepEqual(await textsOf(guest, 'study-browser >>> strong'), ['Doe Jane']);
        assert.equal((await guest.$$('series-list >>> canvas')).length, 1);
        assert.deepEqual(
          [token === user, await eventsOf(guest, 'error'), guest.problems, page.problems],
          [false, [], [], []],
        );
      });

      await t.test('it is refused another study, and every write', async () => {
        const before = await site.orthanc.call('GET', '/changes?last');
        assert.equal(await guest.$('::-p-aria(Upload files)'), null);
        const refusals = await guest.evaluate(async () => {
          const [gateway, roi, link] = ['orthanc-gateway', 'freehand-roi', 'share-link'].map((tag) =>
            document.querySelector(tag),
          );
          const codeOf = (attempt) =>
            attempt.then(
              () => 'allowed',
              ({ code }) => code,
            );
          return [await codeOf(gateway.store(await roi.export('sr'))), await codeOf(link.create())];
        });
        assert.deepEqual(refusals, ['unauthorized', 'cannot-share']);
        const [{ ID }] = await site.orthanc.call('POST', '/tools/lookup', '2.25.5');
        const writes = [
          'POST /instances',
          'POST /dicom-web/studies',
          `DELETE /studies/${ID}`,
          `GET /studies/${ID}?_method=delete`,
          `POST /studies/${ID}/anonymize`,
          `PUT /studies/${ID}/labels/a`,
        ];
        for (const line of writes) {
          const status = await guest.evaluate(
            async (root, [method, route], bearer) =>
              (await fetch(root + route, { method, headers: { Authorization: `Bearer ${bearer}` } })).status,
            site.url,
            line.split(' '),
            token,
          );
          assert.equal(status, 403, line);
        }
        await set(guest, '#a', { study: '2.25.1', series: '2.25.1.1' });
        assert.match((await failureOf(guest, '#a')).code, /^(unauthorized|not-found)$/);
        assert.equal(await guest.$eval('#a', ({ metadata }) => metadata), null);
        assert.deepEqual(await site.orthanc.call('GET', '/changes?last'), before);
      });

      async function assertRefused(link, code, message) {
        const late = await open(t, link, recording);
        assert.deepEqual(await failureOf(late, '#a'), { code, message });
        await shown(late, '#a', message);
        assert.deepEqual(await eventsOf(late, 'auth-required'), []);
      }

      await t.test('it is refused after expiry', async () => {
        const brief = await page.$eval('share-link', (link) => link.create({ expiresIn: '1s' }));
        const { expires } = (await eventsOf(page, 'share')).at(-1);
        await eventually(() => Date.now() > Date.parse(expires) + 1000);
        await assertRefused(brief, 'link-expired', 'This link has expired. Ask the sender for a new one.');
      });

      await t.test('it is refused after revocation', async () => {
        await site.must(user, 'POST /auth/tokens/revoke', { body: { TokenValue: token } });
        await assertRefused(url, 'invalid-link', 'This link is no longer valid. Ask the sender for a new one.');
      });
    });
  });
}
