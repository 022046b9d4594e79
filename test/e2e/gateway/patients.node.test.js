// Going from one patient, and from one user, to the next, on a real Orthanc behind the companion.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { startSite, withoutOrthanc } from '../../support/companion.js';
import {
  control,
  failureOf,
  pageOf,
  press,
  recording,
  set,
  settle,
  shown,
  siteOf,
  textsOf,
} from '../../support/gateway-pages.js';
import { answer, seriesOf, startFront } from '../../support/gateway.js';
import { useBrowser } from '../../support/pages.js';

const open = useBrowser();

const FILES = [...seriesOf(1, 1, 3), ...seriesOf(1, 2, 2), ...seriesOf(2, 1, 4)];

/** A signed-in page. Its gateway goes through a front that can refuse requests. */
async function clinic(t, markup) {
  const routes = {};
  const origin = await siteOf(t, '', routes);
  const site = await startSite({ origins: [origin], cacheSeconds: 0 });
  t.after(() => site.close());
  await site.orthanc.upload(FILES);
  const front = await startFront(t, site.url);
  routes['/'] = pageOf(`<orthanc-gateway url="${front.url}">${markup}</orthanc-gateway>`);
  const signIn = async (page) => set(page, 'orthanc-gateway', { token: await site.signIn('ada', ['admin']) });
  const visit = async (url = origin) => {
    const page = await open(t, url, recording);
    await signIn(page);
    return page;
  };
  return { page: await visit(), visit, site, front };
}

/** The series that the viewer lists, and the patient of its picture. */
async function viewerOf(page) {
  await settle(page, 'study-viewer');
  return page.$eval('study-viewer', ({ displaySets, activeViewport }) =>
    [...displaySets.map(({ id }) => id), activeViewport.metadata.patientId].join(),
  );
}

const [FIRST, SECOND] = ['2.25.1.1,2.25.1.2,P1', '2.25.2.1,P2'];

/** All the text on the page, through every shadow root. */
const textOnPage = () => {
  const textIn = (node) =>
    node.nodeType === Node.TEXT_NODE
      ? node.data
      : [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes].map(textIn).join(' ');
  return textIn(document.body);
};

const measure = (page) =>
  page.$eval('measure-tool', async (tool) => {
    await tool.settled();
    const { position } = tool.parentElement.metadata;
    tool.addAnnotation({ points: [position, position.map((mm, axis) => (axis ? mm : mm + 3))] });
  });

describe('a change of patient', { skip: withoutOrthanc }, () => {
  it('in a <study-browser> opens the whole study in the viewer that it is for', async (t) => {
    const { page } = await clinic(t, '<study-browser for="v"></study-browser><study-viewer id="v"></study-viewer>');
    for (const [name, expected] of [
      ['Number1', FIRST],
      ['Number2', SECOND],
    ]) {
      await (await shown(page, 'study-browser', name)).click();
      assert.equal(await viewerOf(page), expected);
      await page.waitForFunction(
        (text) =>
          document
            .querySelector('study-browser')
            .shadowRoot.querySelector('[aria-current]')
            ?.textContent.includes(text),
        {},
        name,
      );
      await set(page, 'study-viewer', { layout: '1x2' });
    }
  });

  for (const own of ['', '2.25.2']) {
    it(`by \`study\` works after a share link, in a viewer that had ${own ? 'that' : 'no'} study`, async (t) => {
      const { page, visit } = await clinic(t, `<study-viewer study="${own}"></study-viewer>`);
      await set(page, 'study-viewer', { study: '2.25.1' });
      await settle(page, 'study-viewer');
      const reader = await visit(await page.$eval('study-viewer >>> share-link', (share) => share.create()));
      assert.equal(await viewerOf(reader), FIRST);
      await set(reader, 'study-viewer', { study: '2.25.2' });
      assert.equal(await viewerOf(reader), SECOND);
    });
  }

  it('in a <study-browser> asks before it closes dropped files that have unsaved edits', async (t) => {
    const { page } = await clinic(t, '<study-browser for="v"></study-browser><study-viewer id="v"></study-viewer>');
    await settle(page, 'study-viewer');
    await page.$eval(
      'study-viewer',
      (viewer, files) => {
        const dataTransfer = new DataTransfer();
        for (const bytes of files) dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'image.dcm'));
        viewer.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      },
      seriesOf(3, 1, 2).map((file) => [...new Uint8Array(file)]),
    );
    await settle(page, 'study-viewer');
    await page.$eval('study-viewer >>> measure-tool', (tool) => tool.addAnnotation({ points: [[0, 0, 0]] }));
    for (const [reply, expected, modified] of [
      [':first-child', '2.25.3.1,P3', true],
      [':last-child', FIRST, false],
    ]) {
      await (await shown(page, 'study-browser', 'Number1')).click();
      const button = await page.$(`study-viewer >>> dialog[open] .answers button${reply}`);
      assert.ok(button, 'it asks');
      await button.click();
      await page.waitForFunction((wanted) => document.querySelector('study-viewer').modified === wanted, {}, modified);
      assert.equal(await viewerOf(page), expected);
    }
  });

  it('does not say that a table is on the server if its report left another patient out', async (t) => {
    const viewport = (study) =>
      `<dicom-viewport scope="s" study="2.25.${study}" series="2.25.${study}.1"><measure-tool></measure-tool></dicom-viewport>`;
    const { page } = await clinic(t, `<measurement-table scope="s"></measurement-table>${viewport(1)}${viewport(2)}`);
    await page.$$eval('measure-tool', async (tools) => {
      for (const tool of tools) {
        await tool.settled();
        tool.addAnnotation({ points: [tool.parentElement.metadata.position] });
      }
    });
    await press(page, 'Save to the server');
    await page.waitForFunction(`/another patient/.test((${textOnPage})()) && !/Saving…/.test((${textOnPage})())`);
    assert.doesNotMatch(await page.evaluate(textOnPage), /Saved on the server/);
  });

  it('takes the table and its saved mark along', async (t) => {
    const { page } = await clinic(
      t,
      `<dicom-viewport id="v" study="2.25.1" series="2.25.1.1"><measure-tool></measure-tool></dicom-viewport>
      <measurement-table for="v"></measurement-table>`,
    );
    const show = async (study) => {
      await set(page, 'dicom-viewport', { study: `2.25.${study}`, series: `2.25.${study}.1` });
      await settle(page, 'measurement-table');
    };
    const rows = () => textsOf(page, 'measurement-table >>> [part=row] .facts');
    await measure(page);
    await show(2);
    await measure(page);
    await press(page, 'Save to the server');
    await control(page, 'Saved on the server');
    assert.match((await rows()).join('|'), /^3 mm[^|]*Series 1 of 2 · 2026-01-02[^|]*$/);
    await show(1);
    assert.match((await rows()).join('|'), /^3 mm[^|]*Series 1 of 1 · 2026-01-01[^|]*$/);
    await press(page, 'Save to the server');
    await control(page, 'Saved on the server');
    await show(2);
    await control(page, 'Saved on the server');
    const modalities = (study) =>
      page.$eval(
        'orthanc-gateway',
        async (gateway, uid) => (await gateway.listSeries(uid)).map((each) => each.modality),
        study,
      );
    assert.deepEqual(
      [await modalities('2.25.1'), await modalities('2.25.2')],
      [
        ['CT', 'CT', 'SR'],
        ['CT', 'SR'],
      ],
    );
    assert.equal(await page.$eval('measure-tool', ({ modified }) => modified), false);
  });
});

describe('a change of user', { skip: withoutOrthanc }, () => {
  const MARKUP = `<study-viewer study="2.25.1" panel="measurements"></study-viewer>
    <dicom-viewport id="lone" study="2.25.1" info></dicom-viewport><series-list study="2.25.1"></series-list>
    <dicom-tags study="2.25.1" series="2.25.1.2"></dicom-tags>`;

  const hasPatient = (page, wanted) =>
    page.waitForFunction(`/Number1|Series \\d of 1/.test((${textOnPage})()) === ${wanted}`, { polling: 50 });

  const WAYS = {
    cleared: ({ page }) => set(page, 'orthanc-gateway', { token: null }),
    'changed to a token that is refused': ({ page }) => set(page, 'orthanc-gateway', { token: 'nonsense' }),
    'refused from then on': async ({ page, front }) => {
      front.handle = (_, response) => answer(response, 403, {});
      await page.$eval('orthanc-gateway', (gateway) => gateway.searchStudies().catch(() => undefined));
    },
  };
  for (const [way, change] of Object.entries(WAYS)) {
    it(`takes the patient off the screen when the credentials are ${way}, and keeps unsaved work`, async (t) => {
      const made = await clinic(t, MARKUP);
      const { page, front } = made;
      assert.equal(await viewerOf(page), FIRST);
      await hasPatient(page, true);
      const tool = 'study-viewer >>> measure-tool';
      await page.$eval(tool, (each) => each.addAnnotation({ points: [[0, 0, 0]] }));
      await change(made);
      await hasPatient(page, false);
      assert.equal(await page.$eval('#lone', ({ metadata }) => metadata), null);
      assert.equal((await failureOf(page, '#lone')).code, 'unauthorized');
      await shown(page, 'study-viewer', 'Try again');

      front.handle = undefined;
      await set(page, 'orthanc-gateway', { token: await made.site.signIn('bea', ['admin']) });
      assert.equal(await viewerOf(page), FIRST);
      await settle(page, '#lone');
      assert.deepEqual(await page.$eval(tool, ({ annotations, modified }) => [annotations.length, modified]), [
        1,
        true,
      ]);
    });
  }

  it('leaves the picture alone when the token is only renewed', async (t) => {
    const { page, site, front } = await clinic(t, '<dicom-viewport study="2.25.1" series="2.25.1.1"></dicom-viewport>');
    await settle(page, 'dicom-viewport');
    front.requests.length = 0;
    await set(page, 'orthanc-gateway', { token: await site.signIn('bea', ['admin']) });
    await page.$eval('orthanc-gateway', (gateway) => gateway.listSeries('2.25.1'));
    await settle(page, 'dicom-viewport');
    assert.deepEqual(
      front.requests.filter(({ url }) => /frames|\/file|metadata/.test(url)),
      [],
    );
  });
});
