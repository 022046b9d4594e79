// In a right-to-left page, a number keeps its sign before it and its unit after it, and a date keeps its order.
import assert from 'node:assert/strict';
import path from 'node:path';
import { describe, it } from 'node:test';
import { ctSlice } from '../support/dicom-writer.js';
import { coded, item, report, slideLevel, usePages } from '../support/documents.js';
import { settle, shown } from '../support/gateway-pages.js';
import { answer, startFront } from '../support/gateway.js';
import { writeNifti } from '../support/nifti-writer.js';

const visit = usePages();

const ARABIC = { SpecificCharacterSet: 'ISO_IR 192', PatientName: 'سالم^علي', StudyDate: '20260131' };
const CT = { ...ARABIC, StudyInstanceUID: '2.25.7', SeriesDescription: 'صدر', RescaleIntercept: -988, RescaleSlope: 1 };
const measured = (value, unit) => ({ '0040a300 SQ': [{ '0040a30a DS': value, '004008ea SQ': coded(unit) }] });

const ROUTES = {
  ...Object.fromEntries(
    [0, 1, 2].map((at) => [
      `/${at}.dcm`,
      ctSlice(at, { ...CT, WindowCenter: -900, SOPClassUID: '1.2.840.10008.5.1.4.1.1.2' }, 32),
    ]),
  ),
  '/other.dcm': ctSlice(0, {
    ...CT,
    StudyDate: '20250630',
    StudyInstanceUID: '2.25.8',
    SeriesInstanceUID: '2.25.8.1',
    SOPInstanceUID: '2.25.8.1.1',
  }),
  '/mask.nii': writeNifti(new Uint8Array(8 * 8 * 2).fill(1), [8, 8, 2], {
    sform: [
      [-1, 0, 0, 0],
      [0, -1, 0, 0],
      [0, 0, 2, 0],
    ],
  }),
  '/slide.dcm': slideLevel(4, { ...ARABIC, '00400512 LO': 'عينة' }),
  '/report.dcm': report(
    [
      item('NUM', 'كثافة', measured(-988, 'وحدة')),
      item('NUM', 'Density', measured(-72, 'HU')),
      item('DATE', 'تاريخ', { '0040a121 DA': '20260131' }),
      { '0040a010 CS': 'INFERRED FROM', '0040db73 UL': [1, 1] },
    ],
    ARABIC,
  ),
};

/** The quantities, dates and sizes on the screen, and those of them whose characters do not run from left to right. */
function readQuantities() {
  const QUANTITY = /(?<![\w.])-?\d+(\.\d+)*( ?[-×/] ?\d+(\.\d+)*)*(%|°|[-.][a-z]+| (HU|mm²?|ml|µm|px)\b)?/gi;
  const blocks = new Map();
  const walk = (node, block) => {
    if (node.nodeType === Node.TEXT_NODE) return void blocks.set(block, [...(blocks.get(block) ?? []), node]);
    if (node.nodeType !== Node.ELEMENT_NODE || node.matches('style, .spoken, select')) return;
    const own = getComputedStyle(node).display === 'inline' ? block : node;
    for (const child of [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes]) walk(child, own);
  };
  walk(document.body, document.body);

  const [all, reversed] = [[], []];
  for (const nodes of blocks.values()) {
    const places = nodes.flatMap((node) => node.data.split('').map((_, at) => [node, at]));
    for (const { 0: text, index } of nodes
      .map(({ data }) => data)
      .join('')
      .matchAll(QUANTITY)) {
      const boxes = places.slice(index, index + text.length).flatMap(([node, at]) => {
        const range = new Range();
        range.setStart(node, at);
        range.setEnd(node, at + 1);
        return [range.getBoundingClientRect()].filter(({ width }) => width > 0);
      });
      if (boxes.length > 0) all.push(text);
      if (boxes.some((box, at) => at > 0 && box.top === boxes[at - 1].top && box.left < boxes[at - 1].left))
        reversed.push(
          `${text} in ${nodes
            .map(({ data }) => data)
            .join('')
            .trim()}`,
        );
    }
  }
  return { all, reversed };
}

for (const lang of ['ar', 'en']) {
  describe(`a right-to-left page whose texts are in "${lang}"`, () => {
    async function mount(t, markup) {
      const page = await visit(t, markup, { ...ROUTES });
      await page.evaluate(async (tag) => {
        Object.assign(document.documentElement, { lang: tag, dir: 'rtl' });
        document.querySelector('main').style.cssText = 'display:grid;grid-template-columns:1fr 1fr;gap:8px';
        document.querySelector('h1').hidden = true;
        // It resolves once the page's language is in use.
        await (await import('/dicom-elements.js')).registerTranslation('de', {});
      }, lang);
      return page;
    }

    /** `expected` are some that must be on the screen, so that an empty page does not pass. */
    async function assertInOrder(t, page, expected) {
      for (const text of expected) await shown(page, 'main', text);
      if (process.env.SCREENSHOTS)
        await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${lang} ${t.name}.png`) });
      const { all, reversed } = await page.evaluate(readQuantities);
      assert.deepEqual(reversed, []);
      assert.deepEqual(
        expected.filter((text) => !all.includes(text)),
        [],
      );
    }

    const SHAPES = [
      { type: 'point', points: [[6, 6, 0]] },
      {
        type: 'length',
        label: 'كبد',
        points: [
          [3, 28, 0],
          [13, 28, 0],
        ],
      },
      {
        type: 'angle',
        points: [
          [28, 4, 0],
          [22, 4, 0],
          [22, 10, 0],
        ],
      },
      {
        type: 'rectangle',
        points: [
          [4, 13, 0],
          [10, 13, 0],
          [10, 19, 0],
          [4, 19, 0],
        ],
      },
    ];
    const addShapes = (page) =>
      page.$eval(
        'measure-tool',
        async (tool, shapes) => {
          for (const shape of shapes) tool.addAnnotation(shape);
          await tool.settled();
        },
        SHAPES,
      );

    it('keeps the order in the probe, the corners, measurements and their table', async (t) => {
      const page = await mount(
        t,
        `<dicom-viewport id="a" src="{0..2}.dcm" info controls tool="probe"><measure-tool></measure-tool></dicom-viewport>
        <measurement-table for="a"></measurement-table>`,
      );
      await settle(page, '#a');
      await addShapes(page);
      await page.hover('#a');
      await page.waitForSelector('#a >>> .probe span', { visible: true });
      await assertInOrder(t, page, ['-988 HU', '10 mm', '90°', '2026-01-31', '1 / 3']);
    });

    it('keeps the order in a slab, a colour bar and the list of segments', async (t) => {
      const page = await mount(
        t,
        `<volume-viewport id="a" src="{0..2}.dcm" info controls mode="average" slab="5"><image-layer src="{0..2}.dcm" colormap="hot"></image-layer></volume-viewport>
        <dicom-viewport id="b" src="{0..2}.dcm" controls tool="threshold-brush"><segmentation-layer src="mask.nii"></segmentation-layer></dicom-viewport>
        <segment-list for="b"></segment-list>`,
      );
      await settle(page, '#a');
      await assertInOrder(t, page, ['5 mm', '-1028', '-983 HU']);
      await page.waitForSelector('main >>> input[type=number]', { visible: true });
      // The browser draws these itself.
      const directions = (all) => [...new Set(all.map((each) => getComputedStyle(each).direction))];
      assert.deepEqual(await page.$$eval('#a >>> option[value="20"]', directions), ['ltr']);
      assert.deepEqual(await page.$$eval('main >>> input[type=number]', directions), ['ltr']);
    });

    it('keeps the order in a slide, a report and the attributes', async (t) => {
      const page = await mount(
        t,
        `<slide-viewport src="slide.dcm" info></slide-viewport><dicom-report src="report.dcm"></dicom-report>
        <dicom-tags src="0.dcm"></dicom-tags><dicom-viewport src="{0..3}.dcm"></dicom-viewport>`,
      );
      await assertInOrder(t, page, ['100 µm', '-72 HU', '2026-01-31', '3.dcm']);
    });

    it('keeps the order in the lists of studies and series', async (t) => {
      const row = {
        '0020000D': { vr: 'UI', Value: ['2.25.7'] },
        '00100020': { vr: 'LO', Value: ['123-A'] },
        '00080050': { vr: 'SH', Value: ['77-B'] },
        '00080020': { vr: 'DA', Value: ['20260131'] },
        '00081030': { vr: 'LO', Value: ['3 mm chest'] },
      };
      const { url } = await startFront(t, undefined, (_, response) => answer(response, 200, [row]));
      const page = await mount(
        t,
        `<study-viewer></study-viewer><orthanc-gateway url="${url}/dicom-web"><study-browser></study-browser></orthanc-gateway>`,
      );
      await page.$eval('study-viewer', (viewer) => {
        viewer.style.cssText = 'grid-column:span 2;height:500px';
        viewer.sources = ['0.dcm', 'other.dcm'];
      });
      await settle(page, 'study-viewer');
      await assertInOrder(t, page, ['123-A', '77-B', '3 mm', '2026-01-31', '2025-06-30']);
    });

    it('saves a picture whose texts are as in a left-to-right page', async (t) => {
      const page = await mount(
        t,
        '<dicom-viewport id="a" src="{0..2}.dcm"><measure-tool></measure-tool></dicom-viewport>',
      );
      await settle(page, '#a');
      await addShapes(page);
      const pictureIn = (dir) =>
        page.$eval(
          '#a',
          async (viewport, direction) => {
            document.documentElement.dir = direction;
            await viewport.settled();
            const digest = await crypto.subtle.digest('SHA-256', await (await viewport.toBlob()).arrayBuffer());
            return new Uint8Array(digest).join();
          },
          dir,
        );
      assert.equal(await pictureIn('rtl'), await pictureIn('ltr'));
    });
  });
}
