import { expect } from '@open-wc/testing';
import { clearDrafts } from 'dicom-elements';
import { create, destroyCreated } from '../../support/created.js';
import { centreOf, editing, square } from '../../support/edits.js';
import { click } from '../../support/input.js';
import { flatSeries } from '../../support/patients.js';
import { control, showViewer } from '../../support/viewer.js';
import { part, textOf, until } from '../../support/viewport.js';
import { sampled } from '../../support/volume-writers.js';

const TOOLS = '<freehand-roi drafts></freehand-roi><segmentation-layer></segmentation-layer>';
const [A, B] = [1, 2].map((study) => flatSeries(study, 1, 0));
const MASK = { voxels: sampled((x, y) => x > 20 && y > 0).voxels };

/** Elements that are made anew know nothing of the old ones, as after a reload. */
async function reopen(page, sources = A, markup = TOOLS) {
  await page?.viewport.settled();
  page?.viewport.parentElement.remove();
  return editing(markup, { sources, width: 500, height: 256 });
}

async function answer({ viewport }, name) {
  await click(centreOf(control(viewport, name)));
  await viewport.settled();
}

const ids = ({ freehand }) => freehand.annotations.map(({ id }) => id);

beforeEach(clearDrafts);
afterEach(destroyCreated);

describe('drafts', () => {
  it('take the place of the results that the page adds again, unless the reader has changed those too', async () => {
    async function withResults(last) {
      const page = await reopen(last);
      await page.segmentation.import(MASK);
      page.freehand.addAnnotation({ id: 'a', points: square(0, 0, 5), data: 'open' });
      return page;
    }
    const contentOf = ({ freehand, segmentation }) => [
      freehand.annotations.map(({ id, data }) => [id === 'a', data]),
      segmentation.segments.map(({ label }) => label),
    ];
    let page = await withResults();
    page.freehand.updateAnnotation('a', { data: 'rejected' });
    await page.segmentation.updateSegment(1, { label: 'Mine' });
    page = await withResults(page);
    await answer(page, 'Restore');
    await until(() => page.segmentation.segments.some(({ label }) => label === 'Mine'));
    expect(contentOf(page)).to.deep.equal([[[true, 'rejected']], ['Mine']]);
    page = await withResults(page);
    page.freehand.updateAnnotation('a', { data: 'accepted' });
    await answer(page, 'Restore');
    await until(() => ids(page).length === 2);
    await page.viewport.settled();
    expect(contentOf(page)).to.deep.equal([
      [
        [true, 'accepted'],
        [false, 'rejected'],
      ],
      ['Mine'],
    ]);
  });

  it('offers unsaved edits on their own study alone, until they are saved', async () => {
    let page = await reopen();
    page.freehand.addAnnotation({ id: 'a', points: square(0, 0, 5) });
    await page.segmentation.import(MASK);
    page.viewport.sources = B;
    page = await reopen(page, B);
    expect(part(page.viewport, 'draft')).to.equal(null);
    page = await reopen(page);
    expect(ids(page)).to.deep.equal([]);
    page.freehand.addAnnotation({ id: 'newer', points: square(9, 9, 2) });
    await answer(page, 'Restore');
    await until(() => page.segmentation.segments.length === 1);
    expect([ids(page), page.freehand.modified, page.segmentation.modified]).to.deep.equal([['newer', 'a'], true, true]);
    page = await reopen(page);
    await answer(page, 'Restore');
    await until(() => ids(page).length === 2);
    expect([part(page.viewport, 'draft'), page.segmentation.segments[0].voxelCount]).to.deep.equal([null, 12 * 32 * 9]);
    page.freehand.markSaved();
    page.segmentation.markSaved();
    expect(part((await reopen(page)).viewport, 'draft')).to.equal(null);
  });

  it('keeps a draft that has not been answered, and drops one that is discarded or cleared', async () => {
    let page = await reopen();
    for (const drop of [() => answer(page, 'Discard'), clearDrafts]) {
      page.freehand.addAnnotation({ points: square(0, 0, 5) });
      page = await reopen(await reopen(page));
      expect(textOf(page.viewport, 'draft')).to.match(/unsaved edits/);
      await drop();
      page = await reopen(page);
      expect(part(page.viewport, 'draft')).to.equal(null);
    }
  });

  it('keeps nothing unless it is asked to', async () => {
    const page = await reopen(undefined, A, '<freehand-roi></freehand-roi>');
    page.freehand.addAnnotation({ points: square(0, 0, 5) });
    expect(part((await reopen(page)).viewport, 'draft')).to.equal(null);
  });

  it('goes from createViewport to a viewer, and on to the next', async () => {
    const { viewport } = create({ sources: A });
    const layer = Object.assign(await viewport.segmentation(), { drafts: true });
    await layer.import(MASK);
    await layer.settled();
    destroyCreated();
    for (let visit = 0; visit < 2; visit++) {
      const viewer = await showViewer({ sources: A, drafts: true });
      await click(centreOf(control(viewer, 'Restore')));
      await until(() => viewer.modified);
      await viewer.settled();
      expect(viewer.activeViewport.querySelector('segmentation-layer').segments).to.have.length(1);
      viewer.parentElement.remove();
    }
  });

  it('warns once of a store that is full or forbidden, and editing goes on', async () => {
    const cases = [
      [IDBObjectStore.prototype, 'put', 'QuotaExceededError', /storage is full/],
      [IDBFactory.prototype, 'open', 'SecurityError', /does not allow it/],
    ];
    for (const [owner, method, name, message] of cases) {
      const original = owner[method];
      owner[method] = () => {
        throw new DOMException('No', name);
      };
      try {
        const page = await reopen();
        for (const x of [0, 12]) {
          page.freehand.addAnnotation({ points: square(x, 0, 5) });
          await page.viewport.settled();
        }
        expect(page.freehand.events.warning.map(({ code }) => code)).to.deep.equal(['no-drafts']);
        expect([message.test(textOf(page.viewport, 'warning')), ids(page).length]).to.deep.equal([true, 2]);
      } finally {
        owner[method] = original;
      }
    }
  });
});
