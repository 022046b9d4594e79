import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { encoderFor } from '../support/compressed.js';
import { image } from '../support/dicom-writer.js';
import { serve, useBrowser } from '../support/pages.js';

const open = useBrowser();

const { syntax, encode } = await encoderFor('JPEG-LS');

/** The slice at index 2 alone is 5 pixels wide. */
function slice(index) {
  const size = index === 2 ? 5 : 4;
  const picture = { data: new Uint16Array(size * size).fill(10 * index), columns: size, rows: size };
  const fragments = [encode({ ...picture, samples: 1, precision: 16, signed: false })];
  const attributes = { Rows: size, InstanceNumber: index, PixelData: { fragments } };
  return image(picture.data, attributes, { syntax });
}

/**
 * No known file makes a decoder crash or hang, so the page's workers get `fault` in front of their own script. `expire`
 * fires the timer of the bad slice, for the test not to wait half a minute.
 */
async function faultyPage(t, fault) {
  const routes = Object.fromEntries([0, 1, 2, 3, 4, 5].map((index) => [`/${index}`, slice(index)]));
  const site = await serve(t, { ...routes, '/': '<script type="module" src="dicom-elements.js"></script>' });
  const page = await open(t, site.origin);
  await page.evaluate((fault) => {
    const { Worker, setTimeout } = globalThis;
    Object.defineProperty(navigator, 'hardwareConcurrency', { value: 1 });
    globalThis.workers = [];
    globalThis.Worker = class extends Worker {
      constructor(url) {
        const script = `const number = ${globalThis.workers.length}; ${fault}; importScripts('${url}');`;
        super(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
        globalThis.workers.push(this);
      }
      postMessage(request, transfer) {
        if (request.frame?.columns === 5) globalThis.expire = globalThis.lastTimer;
        super.postMessage(request, transfer);
      }
      terminate() {
        this.ended = true;
        super.terminate();
      }
    };
    globalThis.setTimeout = (callback, delay) => {
      if (delay > 30_000) globalThis.lastTimer = callback;
      return setTimeout(callback, delay);
    };
    document.body.innerHTML = '<dicom-viewport src="{0..5}"></dicom-viewport>';
  }, fault);
  return { page, site };
}

/** The value of each slice, or the message that takes its place. */
const valuesIn = (page) =>
  page.$eval('dicom-viewport', async (viewport) => {
    await viewport.settled();
    const values = [];
    for (let slice = 0; slice < viewport.sliceCount; slice++) {
      viewport.slice = slice;
      values.push(
        await viewport.probePixel(0, 0).then(
          ({ value }) => value,
          ({ code, message }) => `${code}: ${message}`,
        ),
      );
    }
    return values;
  });

const onBadSlice = (action) =>
  `addEventListener('message', (event) => { if (event.data.frame?.columns === 5) { event.stopImmediatePropagation(); ${action} } })`;

describe('a worker', () => {
  for (const [name, action, reason] of [
    ['crashes', 'throw new Error()', 'crashed'],
    ['hangs', 'for (;;);', 'did not finish'],
  ]) {
    it(`that ${name} costs one slice, and is replaced`, async (t) => {
      const { page, site } = await faultyPage(t, onBadSlice(action));
      if (name === 'hangs') await page.waitForFunction(() => globalThis.expire && (globalThis.expire(), true));
      const failure = `decode-failed: The image could not be decoded: the decoder ${reason}.`;
      assert.deepEqual(await valuesIn(page), [0, 10, failure, 30, 40, 50]);
      await page.$eval(
        'dicom-viewport',
        (viewport) => Object.assign(viewport, { src: '{3..4}?again', slice: 0 }).localName,
      );
      assert.deepEqual(await valuesIn(page), [30, 40]);
      assert.deepEqual(await page.evaluate(() => [globalThis.workers[0].ended, globalThis.workers.length > 1]), [
        true,
        true,
      ]);
      assert.deepEqual([page.problems, site.served.filter((file) => file.includes('-codec-'))], [[], []]);
    });
  }

  it('that crashes once has its frame decoded again', async (t) => {
    const { page } = await faultyPage(t, `if (number === 0) { ${onBadSlice('throw new Error()')} }`);
    assert.deepEqual(await valuesIn(page), [0, 10, 20, 30, 40, 50]);
    assert.deepEqual(await page.evaluate(() => globalThis.workers.map(({ ended }) => ended)), [true, null]);
  });

  it('that crashes while idle is not given the next frame', async (t) => {
    const { page } = await faultyPage(
      t,
      `addEventListener('message', ({ data }) => { if (data.crash) throw new Error(); })`,
    );
    await valuesIn(page);
    await page.evaluate(() => globalThis.workers.at(-1).postMessage({ crash: true }));
    await page.waitForFunction(() => globalThis.workers.at(-1).ended);
    await page.$eval(
      'dicom-viewport',
      (viewport) => Object.assign(viewport, { src: '{3..4}?again', slice: 0 }).localName,
    );
    assert.deepEqual(await valuesIn(page), [30, 40]);
  });

  it('that fails to start does not leave all later frames to the main thread', async (t) => {
    const { page } = await faultyPage(t, `if (number === 1) throw new Error(); ${onBadSlice('throw new Error()')}`);
    await valuesIn(page);
    await page.$eval(
      'dicom-viewport',
      (viewport) => Object.assign(viewport, { src: '{3..5}?again', slice: 0 }).localName,
    );
    assert.deepEqual(await valuesIn(page), [30, 40, 50]);
    assert.ok(await page.evaluate(() => globalThis.workers.length > 2));
  });
});
