import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { FLAT, flatFile } from '../support/compressed.js';
import { outcomeOf, serve, useBrowser } from '../support/pages.js';

const open = useBrowser();

async function openPost(t, markup) {
  const scripts =
    '<script type="module" src="/enhance.js"></script><script type="module" src="/enhance.js?again"></script>';
  const { origin, served } = await serve(t, {
    '/': `<!doctype html><meta charset="utf-8">${scripts}${markup}`,
    '/a.dcm': await flatFile(),
  });
  return { page: await open(t, origin), served };
}

/** Each viewport's markup, without what all have. */
const viewportsOf = (page) =>
  page.$$eval('.dicom-enhanced', (viewports) =>
    viewports.map(({ outerHTML }) =>
      outerHTML.replace(location.origin, '').replace(/ ((loading|class)="[\w-]*"|preload="nearby")/g, ''),
    ),
  );

const labelsOf = (page) => page.$$eval('.dicom-enhanced', (all) => all.map((each) => each.getAttribute('alt')));

describe('the enhancer', () => {
  it('shows a link as a viewport, and keeps the link', async (t) => {
    const { page } = await openPost(t, '<p><a href="a.dcm?v=1">Chest &lt;b></a></p>');
    assert.deepEqual(await outcomeOf(page), FLAT);
    assert.deepEqual(await viewportsOf(page), [
      '<dicom-viewport src="/a.dcm?v=1" alt="Chest &lt;b&gt;" controls=""></dicom-viewport>',
    ]);
    const link = await page.$eval('dicom-viewport + a', ({ outerHTML }) => outerHTML);
    assert.deepEqual([link, page.problems], ['<a href="a.dcm?v=1">Chest &lt;b&gt;</a>', []]);
  });

  it('loads only nearby slices, unless the link says otherwise', async (t) => {
    const { page } = await openPost(t, '<a href="a.dcm">a</a><a href="a.dcm" class="dicom-preload-none">b</a>');
    const preloads = await page.$$eval('.dicom-enhanced', (all) => all.map((each) => each.getAttribute('preload')));
    assert.deepEqual(preloads, ['nearby', 'none']);
  });

  it('leaves other links alone, and then fetches nothing more', async (t) => {
    const { page, served } = await openPost(
      t,
      `<a href="a.zip">a</a><a href="?file=a.dcm">a</a><a href="a.dcm" download>a</a><a class="dicom">a</a>
       <a href="javascript:a.dcm" class="dicom">a</a><a href="a.dcm" title="dicom: off">a</a><svg><a href="a.dcm"/></svg>
       <p class="dicom-off"><a href="a.dcm">a</a></p><p contenteditable><a href="a.dcm">a</a></p>`,
    );
    assert.deepEqual([await viewportsOf(page), page.problems], [[], []]);
    assert.deepEqual([...new Set(served.filter((url) => url.endsWith('.js')))], ['/enhance.js']);
  });

  it('reads options from classes, the title and data attributes, and only those it knows', async (t) => {
    const { page } = await openPost(
      t,
      `<p><a href="s.zip" class="dicom dicom-preset-soft-tissue dicom-no-controls dicom-window-center--600 dicom-draw">A</a>
       <p><a href="s.zip" title="DICOM: mode=mip, alt=“Two words” no-controls height=300 onclick=a">B</a>
       <p><a href="A.DCM" class="dicom-slice-1 dicom-zoom-1" title="dicom: slice=2 zoom=2" data-dicom-slice="3"
         data-dicom-controls="false" data-dicom-crossorigin="use-credentials" data-dicom-annotations="a.json">C</a>`,
    );
    assert.deepEqual(await viewportsOf(page), [
      '<dicom-viewport src="/s.zip" alt="A" preset="soft-tissue" window-center="-600"><freehand-roi></freehand-roi></dicom-viewport>',
      '<volume-viewport src="/s.zip" alt="Two words" mode="mip" style="block-size: 300px;"></volume-viewport>',
      '<dicom-viewport src="/A.DCM" alt="C" slice="3" zoom="2"><freehand-roi readonly="" src="a.json"></freehand-roi>' +
        '<measure-tool readonly=""></measure-tool></dicom-viewport>',
    ]);
  });

  it('does not split a sentence', async (t) => {
    const { page } = await openPost(
      t,
      '<p>See <b><a href="a.dcm">one</a></b> and <a href="a.dcm">two</a>.<br>More</p>',
    );
    const tags = await page.$$eval('p > *', (all) => all.map(({ localName }) => localName));
    assert.deepEqual(tags, ['b', 'a', 'dicom-viewport', 'dicom-viewport', 'br']);
    assert.deepEqual(await labelsOf(page), ['one', 'two']);
  });

  it('follows links that are added, copied, changed and removed later', async (t) => {
    const { page } = await openPost(t, '<main></main>');
    const after = (change) => page.$eval('main', change).then(() => labelsOf(page));
    assert.deepEqual(await after((main) => (main.innerHTML = '<p><a href="a.dcm">1</a></p>')), ['1']);
    assert.deepEqual(await outcomeOf(page), FLAT);
    assert.deepEqual(await after((main) => (main.innerHTML += '<p><a href="a.dcm">2</a></p>')), ['1', '2']);
    const first = await page.$('dicom-viewport');
    assert.deepEqual(await after((main) => main.classList.add('wide')), ['1', '2']);
    assert.ok(await first.evaluate(({ isConnected }) => isConnected));
    assert.deepEqual(await after((main) => (main.querySelector('a').dataset.dicomAlt = '3')), ['3', '2']);
    assert.deepEqual(await after((main) => (main.querySelector('a').href = 'a.pdf')), ['2']);
    assert.deepEqual(await after((main) => main.querySelector('[href="a.dcm"]').remove()), []);
  });
});
