import { expect } from '@open-wc/testing';
import { createViewport } from 'dicom-elements/core';
import { ctSeries } from '../support/dicom-writer.js';
import { centreOf } from '../support/edits.js';
import { click, hover, wheel } from '../support/input.js';
import { writeNifti } from '../support/nifti-writer.js';
import { remote } from '../support/remote.js';
import { mount, mountHtml, nextFrame, part, until } from '../support/viewport.js';

const POSTER = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';

const SFORM = [
  [-1, 0, 0, 0],
  [0, -1, 0, 0],
  [0, 0, 2, 0],
];

async function open(properties, markup = '') {
  const { engine, src, requested } = remote(ctSeries(30));
  const viewport = mount({ engine, src, slice: 10, ...properties });
  viewport.innerHTML = markup;
  await viewport.settled();
  await nextFrame();
  return { viewport, requested, src };
}

describe('preload', () => {
  for (const tag of ['dicom-viewport', 'volume-viewport']) {
    it(`"none" shows the poster of a ${tag} until the user asks`, async () => {
      const { viewport, requested } = await open({ tag, preload: 'none', poster: POSTER });
      expect([requested, Boolean(part(viewport, 'poster')), viewport.metadata]).to.deep.equal([[], true, null]);
      await click(centreOf(part(viewport, 'load')));
      await viewport.settled();
      expect([requested.length, part(viewport, 'poster'), part(viewport, 'load')]).to.deep.equal([30, null, null]);
      expect(viewport.events.load).to.have.length(1);
    });

    it(`"none" does not keep a probe of a ${tag} from its answer`, async () => {
      const { viewport } = await open({ tag, preload: 'none' });
      expect((await viewport.probeWorld([1, 1, 40])).value).to.equal(200);
    });
  }

  it('"none" gives voxels and a picture, and holds a new source back again', async () => {
    const { viewport, requested } = await open({ preload: 'none' });
    expect((await viewport.toBlob()).type).to.equal('image/png');
    expect((await viewport.voxels()).voxels[16 * 29]).to.equal(290);
    requested.length = 0;
    viewport.src = 'remote:{0..9}';
    await viewport.settled();
    expect([requested, viewport.metadata, Boolean(part(viewport, 'load'))]).to.deep.equal([[], null, true]);
  });

  it('"none" holds back with tools in the viewport, and ends when the page sets "auto"', async () => {
    const { viewport, requested } = await open({ preload: 'none' }, '<measure-tool></measure-tool>');
    expect(requested).to.deep.equal([]);
    viewport.preload = 'auto';
    await viewport.settled();
    expect(requested).to.have.length(30);
  });

  it('"nearby" lets the pointer and the wheel pass, and loads the rest on a click', async () => {
    const { viewport, requested } = await open({ preload: 'nearby', controls: true, info: true });
    const at = centreOf(part(viewport, 'stage'));
    await hover(at);
    await wheel(at, 1);
    await viewport.settled();
    expect([requested.length, viewport.slice, viewport.sliceCount]).to.deep.equal([7, 10, 30]);
    expect([(await viewport.probePixel(0, 0)).value, part(viewport, 'progress')]).to.deep.equal([100, null]);
    await click(at);
    await until(() => viewport.events.load.length === 1);
    expect(requested).to.have.length(30);
  });

  it('"nearby" gives a mask all its slices', async () => {
    const { viewport } = await open({ preload: 'nearby' }, '<segmentation-layer></segmentation-layer>');
    const layer = viewport.firstElementChild;
    await layer.import(new Blob([writeNifti(new Uint8Array(16 * 30).fill(1), [4, 4, 30], { sform: SFORM })]));
    expect((await layer.statistics(1)).mean).to.equal(145);
  });

  it('is an option of createViewport, which warns of an unknown value', async () => {
    const { engine, src, requested } = remote(ctSeries(30));
    const viewport = createViewport(mountHtml('<div style="width:99px"></div>'), { engine, src, preload: 'nearby' });
    await viewport.settled();
    expect([viewport.preload, requested.length]).to.deep.equal(['nearby', 4]);
    const warnings = [];
    viewport.on('warning', ({ code }) => warnings.push(code));
    viewport.set({ preload: 'metadata' });
    await viewport.settled();
    expect([viewport.preload, requested.length, warnings]).to.deep.equal(['auto', 30, ['invalid-attribute']]);
    viewport.destroy();
  });
});
