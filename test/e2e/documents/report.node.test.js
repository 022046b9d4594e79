import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { startOrthanc } from '../../../scripts/orthanc/orthanc.mjs';
import { pdfFile } from '../../../stories/sample-study/documents/pdf.js';
import { reportFile } from '../../../stories/sample-study/documents/report.js';
import { runOn } from '../../support/dicom-judges.js';
import { ctSlice } from '../../support/dicom-writer.js';
import * as files from '../../support/documents.js';
import * as pages from '../../support/gateway-pages.js';
import { startFront, withoutOrthanc } from '../../support/gateway.js';
import { corpus, withoutCorpus, withoutTools } from '../../support/prerequisites.js';

const { coded, corpusFile, encapsulated, focusedText, item, MARKUP, report, textItem, usePages } = files;
const { assertAccessible, eventsOf, failureOf, press, set, settle, shown, textsOf } = pages;

// Only the whole browser has a PDF viewer.
const visit = usePages({ whole: true });
const TAG = 'dicom-report';

async function show(t, bytes) {
  const page = await visit(t, '<dicom-report src="a.dcm"></dicom-report>', { '/a.dcm': bytes });
  await settle(page, TAG);
  return page;
}

const contentOf = async (page) => (await textsOf(page, `${TAG} >>> [part=content]`))[0];

const downloadOf = (page) =>
  page.$eval(`${TAG} >>> [part=download]`, async ({ href, download }) => {
    const blob = await (await fetch(href)).blob();
    return { name: download, type: blob.type, text: await blob.text() };
  });

const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

/** By position, the name and the text, code or number of each item as DCMTK reads it. */
function itemsByDcmtk(bytes) {
  const { stdout } = runOn(bytes, 'dsrdump', '-Ph', '+Pn', '+Pl', '+U8', '-Ee', '-Ev', '-Ec', '-Er');
  const lines = [...stdout.matchAll(/^(1(?:\.\d+)+) +<(.*)>/gm)];
  return lines.map(([, position, line]) => {
    const [, name, value = ''] = /^[a-z ]+[A-Z\d]+:(?:\(.*?"(.*?)"\))?=(.*)/.exec(line) ?? [];
    const literal = / (TEXT|NUM|UIDREF|CODE):/.test(line) ? /"(.*?)"(?:$|\)$| \()/.exec(value)?.[1] : undefined;
    const unescaped = literal?.replace(/\\[rn]/g, ' ').replace(/\\(.)/g, '$1');
    return { position, name, value: unescaped && squeezed(unescaped) };
  });
}

describe('<dicom-report>', () => {
  it(
    'shows every item of the corpus as DCMTK reads it',
    { skip: withoutCorpus || withoutTools('dsrdump') },
    async (t) => {
      const names = readdirSync(path.join(corpus, 'reports'));
      const routes = Object.fromEntries(names.map((name) => [`/${name}`, corpusFile(`reports/${name}`)]));
      const page = await visit(t, '<dicom-report></dicom-report>', routes);
      for (const name of names) {
        await set(page, TAG, { src: name });
        await settle(page, TAG);
        const own = await page.$$eval(`${TAG} >>> [part=content] [id]`, (all) =>
          Object.fromEntries(all.map(({ id, title, textContent }) => [id, `${title} ${textContent}`])),
        );
        const expected = itemsByDcmtk(routes[`/${name}`]);
        assert.ok(expected.filter(({ value }) => value).length > 3, name);
        assert.deepEqual(
          Object.keys(own),
          expected.map(({ position }) => position),
          name,
        );
        for (const { position, ...texts } of expected)
          for (const text of Object.values(texts).filter(Boolean))
            assert.ok(
              squeezed(own[position]).includes(text),
              `${name} ${position}: "${text}" in "${squeezed(own[position])}"`,
            );
        if (name === 'test-SR.dcm') await assertAccessible(page);
      }
      assert.deepEqual(await eventsOf(page, 'warning'), []);
    },
  );

  it("shows the sample's findings with their units, whose they are, and that they are unverified", async (t) => {
    const page = await show(t, reportFile());
    assert.match(await contentOf(page), /Diameter 24 mm Attenuation Coefficient 40 HU SUVbw 8 g\/ml \(SUVbw\)/);
    assert.match((await textsOf(page, `${TAG} >>> [part=header]`))[0], /Unverified Patient Sample, Phantom/);
    assert.deepEqual(await textsOf(page, `${TAG} >>> [role=heading]`), ['History', 'Findings', 'Impressions']);
    await assertAccessible(page);
  });

  it('keeps markup as text, and all the digits of a number', async (t) => {
    const measured = { '0040a30a DS': '12.3456789012', MeasurementUnitsCodeSequence: coded('area', 'mm2', 'UCUM') };
    const items = [textItem(MARKUP, MARKUP), item('NUM', 'Area', { '0040a300 SQ': [measured] })];
    const page = await show(t, report(items, { PatientName: MARKUP, '0040a043 SQ': coded(MARKUP) }));
    assert.equal(await contentOf(page), `${MARKUP} ${MARKUP} Area 12.3456789012 mm²`);
    assert.deepEqual(await textsOf(page, `${TAG} >>> h2`), [MARKUP]);
    assert.deepEqual(await page.$$(`${TAG} >>> :is(img, b)`), []);
  });

  it('says where it cannot show an item, and follows a reference by keyboard', async (t) => {
    const reference = (...position) => ({ '0040a010 CS': 'INFERRED FROM', '0040db73 UL': position });
    const items = [textItem('Cause', 'Smoke'), textItem('Finding', 'Fire', [reference(1, 1), reference(1, 9)])];
    const page = await show(t, report([...items, item('HOLOGRAM', 'Later')]));
    assert.match(await contentOf(page), /Item 1\.9, which this report does not have Later A value of type HOLOGRAM/);
    assert.deepEqual(
      (await eventsOf(page, 'warning')).map(({ code }) => code),
      ['skipped-content'],
    );
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    assert.equal(await focusedText(page, TAG), 'Cause Smoke');
  });

  it("shows a PDF in the browser's viewer, and offers its very bytes", async (t) => {
    const page = await show(t, pdfFile());
    const { name, type, text } = await downloadOf(page);
    assert.deepEqual([name, type], ['document.pdf', 'application/pdf']);
    assert.equal(text, /%PDF-.*%%EOF\n/s.exec(new TextDecoder().decode(pdfFile()))[0]);
    if (await page.evaluate(() => navigator.pdfViewerEnabled))
      await page.waitForFrame((frame) => frame.url().startsWith('blob:'));
    else await shown(page, TAG, 'Download it to read it.');

    await page.evaluate(() => Object.defineProperty(navigator, 'pdfViewerEnabled', { value: false }));
    await page.$eval(TAG, (element) => element.requestUpdate());
    await shown(page, TAG, 'Download it to read it.');
    await assertAccessible(page);
  });

  it('never shows a document that is a web page', async (t) => {
    const page = await show(t, encapsulated(MARKUP));
    assert.deepEqual(await downloadOf(page), { name: 'document.bin', type: 'application/octet-stream', text: MARKUP });
    assert.equal(await page.$(`${TAG} >>> iframe`), null);
  });

  it('names the cause of a failure, leaves nothing of the last report, and tries again', async (t) => {
    const whole = report([textItem('First', 'No mass'), textItem('Second', 'But a fracture')]);
    let nested = textItem('Deep', 'x');
    for (let depth = 0; depth < 60; depth++) nested = textItem('Deep', 'x', [nested]);
    const routes = {
      '/whole': whole,
      '/truncated': whole.subarray(0, -6),
      '/not-a-report': ctSlice(0),
      '/not-dicom': Buffer.from('Dear colleague'),
      '/html-page': '<!doctype html><title>Sign in</title>',
      '/too-large': report([nested]),
    };
    const page = await visit(t, '<dicom-report src="whole"></dicom-report>', routes);
    await settle(page, TAG);
    const codes = ['truncated', 'not-a-report', 'not-dicom', 'html-page', 'too-large', 'not-found'];
    for (const src of codes) {
      await set(page, TAG, { src: `${src}?token=secret` });
      const { code, message } = await failureOf(page, TAG);
      assert.deepEqual([code, await textsOf(page, `${TAG} >>> :is(article, [role=alert])`)], [src, [message]]);
    }
    const events = await eventsOf(page, 'error');
    assert.deepEqual(
      events.map(({ code }) => code),
      codes,
    );
    assert.doesNotMatch(JSON.stringify(events), /secret/);
    await assertAccessible(page);
    routes['/not-found'] = whole;
    await press(page, 'Try again');
    await shown(page, TAG, 'But a fracture');
    await set(page, TAG, { src: null });
    await shown(page, TAG, 'There is no report to show.');
  });

  it('has a menu of several files, and survives a move', async (t) => {
    const page = await visit(t, '<dicom-report></dicom-report>', { '/2.dcm': report([textItem('Second', 'B')]) });
    const first = [...report([textItem('First', 'A')])];
    await page.$eval(TAG, (element, bytes) => (element.sources = [new Blob([Uint8Array.from(bytes)]), '2.dcm']), first);
    await settle(page, TAG);
    assert.equal(await contentOf(page), 'First A');
    for (const key of ['Tab', 'ArrowDown']) await page.keyboard.press(key);
    await settle(page, TAG);
    await page.$eval(TAG, (element) => element.parentNode.append(element));
    await settle(page, TAG);
    assert.equal(await contentOf(page), 'Second B');
    assert.equal(page.served.filter((each) => each === '/2.dcm').length, 1);
  });

  it('reads a series from Orthanc, by DICOMweb and by its own API', { skip: withoutOrthanc }, async (t) => {
    const orthanc = await startOrthanc();
    t.after(() => orthanc.close());
    await orthanc.upload([report([textItem('Finding', 'Stored')])]);
    const { url } = await startFront(t, orthanc.url);
    const through = (protocol) =>
      `<orthanc-gateway url="${url}" ${protocol}><dicom-report study="2.25.7" series="2.25.7.1"></dicom-report></orthanc-gateway>`;
    const page = await visit(t, through('') + through('protocol="orthanc"'));
    await page.$$eval(TAG, (all) => Promise.all(all.map((each) => each.settled())));
    assert.deepEqual(await textsOf(page, `${TAG} >>> [part=content]`), ['Finding Stored', 'Finding Stored']);
  });
});
