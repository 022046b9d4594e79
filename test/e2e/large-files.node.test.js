import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { zipSync } from 'fflate';
import { ctSlice } from '../support/dicom-writer.js';
import { until } from '../support/headless.js';
import { framePixels, MB, multiFrame, progressiveFile, radiograph } from '../support/large-files.js';
import { outcomeOf, useBrowser } from '../support/pages.js';
import { build } from '../support/prerequisites.js';
import { rangeHost } from '../support/range-host.js';

const open = useBrowser();

const pageWith = (attributes) => `<!doctype html><link rel="icon" href="data:,">
  <script>renders = []; addEventListener('dicom-render', ({ detail }) => renders.push(detail.preview));</script>
  <script type="module" src="/dicom-elements.js"></script>
  <dicom-viewport style="width: 512px; height: 512px" ${attributes}></dicom-viewport>`;

const frames = multiFrame(24, 256);
const slices = Array.from({ length: 24 }, (_, at) => ctSlice(at, { PixelData: framePixels(at, 256 * 256) }, 256));
const zip = zipSync(Object.fromEntries(slices.map((file, at) => [at, file])), { level: 1 });

describe('a large file on another origin, which exposes no headers', () => {
  for (const ranges of ['serve', 'ignore', 'of-gzip', 'gzip-each']) {
    it(`opens without a preflight where ranges are "${ranges}"`, async (t) => {
      const data = await rangeHost(t, { '/frames': frames, '/zip': zip }, { ranges, rate: 20 * MB });
      const site = await rangeHost(t, { '/': pageWith('slice="20"') }, { folder: build });
      const page = await open(t, site.origin);
      for (const name of ['frames', 'zip']) {
        await page.$eval(
          'dicom-viewport',
          (viewport, src) => viewport.setAttribute('src', src),
          `${data.origin}/${name}`,
        );
        const { value, sliceCount } = await outcomeOf(page);
        assert.deepEqual([value, sliceCount], [20, 24]);
      }
      assert.deepEqual([page.problems, [...new Set(data.requests.map(({ method }) => method))]], [[], ['GET']]);
    });
  }
});

it('a large file opens from a host of its own origin that compresses ranges', async (t) => {
  const routes = { '/': pageWith('slice="20" src="a"'), '/a': frames };
  const site = await rangeHost(t, routes, { folder: build, ranges: 'of-gzip' });
  assert.equal((await outcomeOf(await open(t, site.origin))).value, 20);
});

it('more large files than connections leave room for the code, on a host without ranges', async (t) => {
  const files = Object.fromEntries([...Array(8).keys()].map((at) => [`/${at}`, multiFrame(1, 1100)]));
  // The downloads cannot end until the browser has read more of them than it buffers.
  const padded = Object.entries(files).map(([name, file]) => [name, Buffer.concat([file, Buffer.alloc(12 * MB)])]);
  const routes = { ...Object.fromEntries(padded), '/': pageWith('src="{0..7}"') };
  const site = await rangeHost(t, routes, { folder: build, ranges: 'ignore' });
  assert.equal((await outcomeOf(await open(t, site.origin))).sliceCount, 8);
  assert.equal(site.requests.length, 8);
});

describe('a large JPEG 2000 image', () => {
  const picture = radiograph(1800, 2400);
  const stateOf = (page) =>
    page.$eval('dicom-viewport', ({ shadowRoot }) => {
      const canvas = shadowRoot.querySelector('canvas');
      const greyAt = ([x, y]) => canvas.getContext('2d').getImageData(x, y, 1, 1).data[0];
      const greys = [
        [256, 30],
        [100, 300],
        [256, 300],
        [420, 300],
        [30, 300],
        [256, 70],
      ].map(greyAt);
      return { greys, badge: shadowRoot.querySelector('[part=badge]')?.textContent };
    });

  /** Nothing past the first 400,000 bytes is sent until `host.limit` is raised. */
  async function withPreview(t, file, options) {
    const gate = (at, record) => until(() => at < host.limit || !record.open);
    const routes = { '/': pageWith('src="a"'), '/a': file };
    const host = await rangeHost(t, routes, { folder: build, gate, limit: 400_000, ...options });
    const page = await open(t, host.origin);
    await page.waitForFunction(() => globalThis.renders.length > 0);
    return { host, page };
  }

  for (const [format, options, ranges] of [
    ['JPEG 2000', { fragment: 60_000 }, 'serve'],
    ['HTJ2K', { attributes: { PhotometricInterpretation: 'MONOCHROME1' } }, 'ignore'],
  ]) {
    it(`as ${format} shows a marked preview from its first bytes, and gives no value or export from it`, async (t) => {
      const { host, page } = await withPreview(t, await progressiveFile(format, picture, options), { ranges });
      const preview = await stateOf(page);
      assert.equal(preview.badge, 'Preview');
      assert.deepEqual(await page.evaluate(() => globalThis.renders), [true]);
      const answered = await page.$eval('dicom-viewport', async (viewport) => {
        globalThis.probe = viewport.probePixel(901, 1203);
        const answers = [globalThis.probe, viewport.toBlob(), viewport.settled()].map((each) => each.then(() => true));
        return Promise.race([...answers, new Promise((resolve) => setTimeout(resolve, 300, false))]);
      });
      assert.equal(answered, false);

      host.limit = Infinity;
      assert.equal((await page.evaluate(() => globalThis.probe)).value, picture.data[1203 * 1800 + 901]);
      await outcomeOf(page);
      const full = await stateOf(page);
      assert.equal(full.badge, undefined);
      assert.ok(new Set(full.greys).size >= 5);
      full.greys.forEach((grey, at) =>
        assert.ok(Math.abs(grey - preview.greys[at]) <= 2, `${preview.greys} ${full.greys}`),
      );
    });
  }
});
