import assert from 'node:assert/strict';
import { it } from 'node:test';
import { press, recording, settle, siteOf } from '../support/gateway-pages.js';
import { seriesOf } from '../support/gateway.js';
import { useBrowser } from '../support/pages.js';

const open = useBrowser();

const contentOf = (page) =>
  page.$eval('study-viewer', async (viewer) => {
    await viewer.settled();
    const [contours, masks] = ['freehand-roi', 'segmentation-layer'].map((tag) =>
      viewer.activeViewport.querySelector(tag),
    );
    return [
      contours.annotations.map(({ id }) => id),
      masks.segments.map(({ voxelCount }) => voxelCount),
      viewer.modified,
    ];
  });

it('offers unsaved work back after each reload, until it is saved', async (t) => {
  const routes = Object.fromEntries(seriesOf(1, 1, 3).map((file, at) => [`/${at}.dcm`, file]));
  const page = await open(
    t,
    await siteOf(t, '<study-viewer src="{0..2}.dcm" drafts></study-viewer>', routes),
    recording,
  );
  page.on('dialog', (dialog) => dialog.accept());
  const reload = async () => {
    await page.$eval('study-viewer', ({ activeViewport }) => activeViewport.querySelector('freehand-roi').settled());
    await page.reload();
    await settle(page, 'study-viewer');
  };
  await settle(page, 'study-viewer');
  await page.$eval('study-viewer', async ({ activeViewport }) => {
    await activeViewport.querySelector('segmentation-layer').import({ voxels: new Uint8Array(192).fill(1, 0, 20) });
    activeViewport.run('add-annotation', {
      id: 'mine',
      points: [
        [1, 1, 0],
        [5, 1, 0],
        [5, 5, 0],
      ],
    });
  });
  for (let round = 0; round < 2; round++) {
    await reload();
    assert.deepEqual(await contentOf(page), [[], [], false]);
    await press(page, 'Restore');
    await page.waitForFunction(() => document.querySelector('study-viewer').modified);
    assert.deepEqual(await contentOf(page), [['mine'], [20], true]);
  }
  await page.$eval('study-viewer', (viewer) => viewer.markSaved());
  await reload();
  await page.$eval('study-viewer', ({ activeViewport }) => activeViewport.querySelector('freehand-roi').settled());
  assert.deepEqual([await page.$('study-viewer >>> [part~=draft]'), page.problems], [null, []]);
});
