import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { serve, useBrowser } from '../support/pages.js';
import { evenly, ramp, scan } from '../support/phantom.js';

const open = useBrowser();

/** Gives a function that measures the bytes that a page holds. */
async function meterOf(page) {
  const client = await page.createCDPSession();
  return async () => {
    // Buffers are freed a collection after they are found.
    for (let pass = 0; pass < 3; pass++) await client.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await client.send('Runtime.getHeapUsage');
    return usedSize + backingStorageSize;
  };
}

describe('memory', () => {
  it('is at most 1.3 times the raw pixels for three planes and a stack, and is given back', async (t) => {
    const [size, slices] = [384, 100];
    const files = scan(ramp, { size, spacing: 0.5, heights: evenly(slices, 1) });
    const routes = Object.fromEntries(files.map((file, index) => [`/${index}`, file]));
    const page = await open(
      t,
      (await serve(t, { ...routes, '/': '<script type="module" src="dicom-elements.js"></script>' })).origin,
    );
    const used = await meterOf(page);

    const before = await used();
    await page.evaluate(
      async (src) => {
        const planes = ['axial', 'coronal', 'sagittal'].map(
          (plane) => `<volume-viewport src="${src}" orientation="${plane}"></volume-viewport>`,
        );
        document.body.innerHTML = `${planes.join('')}<dicom-viewport src="${src}"></dicom-viewport>`;
        await Promise.all([...document.body.children].map((viewport) => viewport.settled()));
      },
      `{0..${slices - 1}}`,
    );
    const raw = 2 * size * size * slices;
    const ratio = ((await used()) - before) / raw;
    t.diagnostic(`${ratio.toFixed(2)} times the raw pixels`);
    assert.ok(ratio > 1 && ratio <= 1.3, `${ratio}`);

    await page.evaluate(() => document.body.replaceChildren());
    assert.ok((await used()) - before < 0.1 * raw);
  });

  for (const tag of ['dicom-viewport', 'volume-viewport']) {
    it(`is given back by a series that has left a ${tag}, though a mask still has its values`, async (t) => {
      const [size, slices] = [384, 100];
      const files = scan(ramp, { size, spacing: 0.5, heights: evenly(slices, 1) });
      const each = (k) => ({ StudyInstanceUID: '2.25.2', SeriesInstanceUID: '2.25.3', SOPInstanceUID: `2.25.3.${k}` });
      const small = scan(ramp, { heights: evenly(4, 2), each });
      const routes = Object.fromEntries([...files, ...small].map((file, index) => [`/${index}`, file]));
      const other = `{${slices}..${slices + 3}}`;
      const markup = `<script type="module" src="dicom-elements.js"></script>
        <${tag} id="v" tool="brush" style="width:200px;height:200px"><segmentation-layer></segmentation-layer></${tag}>
        <segment-list for="v"></segment-list>`;
      const page = await open(t, (await serve(t, { ...routes, '/': markup })).origin);
      const used = await meterOf(page);
      const show = (src) =>
        page.$eval(
          '#v',
          async (viewport, wanted) => {
            viewport.src = wanted;
            await viewport.settled();
            await document.querySelector('segment-list').settled();
          },
          src,
        );
      const statistics = () => page.$eval('segmentation-layer', (layer) => layer.statistics(1));

      // The first edit fetches code, which is not to be counted.
      await show(other);
      await page.click('#v');
      await page.$eval('segmentation-layer', (layer) => layer.export().then(() => layer.removeSegment(1)));
      const before = await used();
      await show(`{0..${slices - 1}}`);
      await page.click('#v');
      const own = await statistics();
      await show(other);
      assert.deepEqual(await statistics(), own);
      const share = ((await used()) - before) / (2 * size * size * slices);
      t.diagnostic(`${share.toFixed(2)} of the raw pixels`);
      assert.ok(share < 0.1, `${share}`);
    });
  }
});
