// Showing, drawing and a volume in the other two engines. SCREENSHOTS names a folder for a picture of each test.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { FLAT, flatFile, WASM_FORMATS } from '../../support/compressed.js';
import { serve } from '../../support/pages.js';
import { ball, scan } from '../../support/phantom.js';
import { withoutTools } from '../../support/prerequisites.js';
import { firefox, webkit } from './drivers.js';

const HEAD = `<!doctype html>
  <script>
    globalThis.problems = [];
    addEventListener('error', ({ message }) => problems.push(message));
    addEventListener('unhandledrejection', ({ reason }) => problems.push(String(reason)));
    for (const type of ['dicom-error', 'dicom-warning']) addEventListener(type, ({ detail }) => problems.push(detail.message));
    addEventListener('dicom-render', ({ target, detail }) => (target.paintedBy = detail.renderer));
  </script>
  <script type="module" src="/dicom-elements.js"></script>
  <style>body { display: flex; flex-wrap: wrap; gap: 4px; margin: 0 } body > [src] { width: 320px; height: 256px }</style>`;

/** A ball of 1000 HU and grey 200, off centre so that a mirrored picture is noticed. */
const [CENTRE, RADIUS] = [[10, -8, 6], 14];
const SLICES = scan(ball(CENTRE, RADIUS, 1000), { each: () => ({ WindowCenter: 928 }) });
const SERIES = Object.fromEntries(SLICES.map((file, index) => [`/ct/${index}`, file]));
const SRC = 'src="/ct/{0..31}"';

const ENGINES = [
  ['Firefox', firefox, withoutTools('firefox-esr', 'Xvfb')],
  ['WebKit', webkit, process.env.WEBKIT ? withoutTools('WebKitWebDriver', 'Xvfb') : 'set WEBKIT=1 to run this'],
];

for (const [name, launch, skip] of ENGINES) {
  describe(name, { skip }, () => {
    let browser;
    before(async () => (browser = await launch()));
    after(() => browser?.close());

    async function show(t, markup, routes = SERIES) {
      await browser.open((await serve(t, { '/': HEAD + markup, ...routes })).origin);
      await browser.evaluate(async () => {
        await customElements.whenDefined('dicom-viewport');
        for (const viewport of document.querySelectorAll('body > [src]')) await viewport.settled();
      });
    }

    async function finish(label) {
      const folder = process.env.SCREENSHOTS;
      if (folder) writeFileSync(path.join(folder, `${name}-${label}.png`), await browser.screenshot());
      assert.deepEqual(await browser.evaluate(() => globalThis.problems), []);
    }

    /** For each viewport, who painted it and the grey at each point of patient space. */
    const greysAt = (...points) =>
      browser.evaluate(
        (wanted) =>
          [...document.querySelectorAll('body > [src]')].map((viewport) => {
            const canvas = viewport.shadowRoot.querySelector('canvas');
            const greyAt = ([x, y]) => canvas.getContext('2d').getImageData(x, y, 1, 1).data[0];
            return [viewport.paintedBy, ...wanted.map((point) => greyAt(viewport.worldToCanvas(point)))];
          }),
        points,
      );

    it('shows uncompressed files and each wasm codec', async (t) => {
      t.diagnostic(browser.version);
      const files = await Promise.all([undefined, ...WASM_FORMATS].map(flatFile));
      const markup = files.map((_, index) => `<dicom-viewport src="/${index}" controls info></dicom-viewport>`);
      await show(t, markup.join(''), Object.fromEntries(files.map((file, index) => [`/${index}`, file])));
      const values = await browser.evaluate(() =>
        Promise.all([...document.querySelectorAll('body > [src]')].map((each) => each.probePixel(0, 0))),
      );
      const greys = await greysAt([32, 32, 0]);
      assert.deepEqual(
        values.map(({ value }, index) => [value, greys[index][1]]),
        files.map(() => [FLAT.value, FLAT.grey]),
      );
      await finish('showing');
    });

    it('draws a contour with the mouse, and measures it', async (t) => {
      const viewport = `<dicom-viewport id="ct" ${SRC} slice="18" controls style="width: 500px; height: 500px">`;
      await show(t, `${viewport}<freehand-roi></freehand-roi></dicom-viewport><measurement-table for="ct">`);
      const circle = Array.from({ length: 25 }, (_, step) => (step * Math.PI) / 12);
      const world = circle.map((angle) => [CENTRE[0] + 9 * Math.cos(angle), CENTRE[1] + 9 * Math.sin(angle), 5]);
      const points = await browser.evaluate(
        (all) => all.map((point) => document.getElementById('ct').worldToCanvas(point).map(Math.round)),
        world,
      );
      await browser.drag(points);
      const annotations = await browser.evaluate(async () => {
        const roi = document.querySelector('freehand-roi');
        await roi.settled();
        return roi.annotations;
      });
      await finish('drawing');
      assert.deepEqual(
        annotations.map(({ closed, stats }) => [closed, stats.mean, stats.unit]),
        [[true, 1000, 'HU']],
      );
      // The area of the polygon of 24 sides, whose corners were rounded to whole screen pixels.
      const { area } = annotations[0].stats;
      assert.ok(Math.abs(area / (12 * 81 * Math.sin(Math.PI / 12)) - 1) < 0.02, `${area} mm²`);
    });

    it("keeps a layer's colour bar inside the picture", async (t) => {
      await show(t, `<volume-viewport ${SRC} info><image-layer ${SRC}></image-layer></volume-viewport>`);
      const top = await browser.evaluate(async () => {
        const layer = document.querySelector('image-layer');
        await layer.settled();
        return layer.shadowRoot.querySelector('[part=colorbar]').getBoundingClientRect().top;
      });
      await finish('layer');
      assert.ok(top > 0 && top < 128, `${top} px from the top`);
    });

    it('shows planes of a volume on the CPU and the GPU, and 3D', async (t) => {
      const kinds = ['cpu', 'gpu'].map((renderer) => `orientation="coronal" slice="12" renderer="${renderer}"`);
      const markup = [...kinds, 'mode="3d" orientation="coronal"'].map(
        (kind) => `<volume-viewport ${SRC} ${kind} controls></volume-viewport>`,
      );
      await show(t, markup.join(''));
      const [cpu, gpu, [renderer, inside, outside]] = await greysAt(CENTRE, [-CENTRE[0], CENTRE[1], -CENTRE[2]]);
      await finish('volume');
      assert.deepEqual(cpu, ['cpu', 200, 0]);
      assert.deepEqual(gpu, ['gpu', 200, 0]);
      assert.deepEqual([renderer, inside > 30, outside], ['gpu', true, 0]);
    });
  });
}
