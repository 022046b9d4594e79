import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { FLAT, flatFile } from '../support/compressed.js';
import { outcomeOf, serve, useBrowser } from '../support/pages.js';

const open = useBrowser();

async function blankPage(t) {
  const page = await open(t, (await serve(t, { '/': '<!doctype html><body>', '/a.dcm': await flatFile() })).origin);
  await page.evaluate(() => {
    globalThis.warnings = [];
    console.warn = (_, message) => globalThis.warnings.push(message);
  });
  return page;
}

describe('dicom-elements/classes', () => {
  it('has the class of every tag, and defines none', async (t) => {
    const page = await blankPage(t);
    const [before, defined, exported] = await page.evaluate(async () => {
      const tags = [];
      const define = customElements.define.bind(customElements);
      customElements.define = (tag, element) => tags.push(tag) && define(tag, element);
      const classes = Object.values(await import('/classes.js'));
      const early = [...tags];
      await import('/dicom-elements.js');
      return [early, tags.sort(), classes.map((each) => customElements.getName(each)).sort()];
    });
    assert.deepEqual([before, exported], [[], defined]);
  });

  it("gives classes that work under the page's own tags", async (t) => {
    const page = await blankPage(t);
    const flags = await page.evaluate(async () => {
      const { DicomViewport, FreehandRoi } = await import('/classes.js');
      customElements.define('my-viewport', class extends DicomViewport {});
      customElements.define('my-roi', FreehandRoi);
      document.body.innerHTML =
        '<my-viewport src="a.dcm" info="false"><my-roi always-close="false"></my-roi></my-viewport>';
      const roi = document.querySelector('my-roi');
      await roi.settled();
      return [roi.parentElement.info, roi.alwaysClose];
    });
    assert.deepEqual([flags, await outcomeOf(page, 'my-viewport'), page.problems], [[false, false], FLAT, []]);
  });
});

describe('a tag that is taken', () => {
  it('by another library gives one warning, and the other tags are defined', async (t) => {
    const page = await blankPage(t);
    await page.evaluate(async () => {
      customElements.define('share-link', class extends HTMLElement {});
      await import('/dicom-elements.js');
      await customElements.whenDefined('study-viewer');
    });
    const warnings = await page.evaluate('warnings');
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /Another library has already defined <share-link>/);
  });

  it('by a subclass, or by a second copy of the script, gives none', async (t) => {
    const page = await blankPage(t);
    const other = await serve(t, {}, { headers: { 'Access-Control-Allow-Origin': '*' } });
    await page.evaluate(async (origin) => {
      const { ShareLink } = await import('/classes.js');
      customElements.define('share-link', class extends ShareLink {});
      await import('/dicom-elements.js');
      await import(`${origin}/dicom-elements.js`);
    }, other.origin);
    assert.deepEqual([await page.evaluate('warnings'), page.problems], [[], []]);
  });
});
