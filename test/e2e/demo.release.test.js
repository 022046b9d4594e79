import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { zipSync } from 'fflate';
import { LANDMARKS } from '../../stories/sample-study/facts.js';
import { ctSeries } from '../support/dicom-writer.js';
import { outcomeOf, useBrowser } from '../support/pages.js';
import { root } from '../support/prerequisites.js';

const browse = useBrowser({ whole: true });

const [FIRST, SECOND] = ['study-viewer >>> #cell-1', 'study-viewer >>> #cell-2'];

const settled = (page) => page.$eval('study-viewer', (viewer) => viewer.settled());

/** Without the sample study, which takes long to load. */
async function openEmpty(t, url) {
  const page = await browse(t, url);
  await page.$eval('study-viewer', (viewer) => ((viewer.src = ''), viewer.settled()));
  return page;
}

async function open(t, url) {
  const page = await browse(t, url, (fresh) => fresh.setViewport({ width: 1200, height: 600 }));
  await settled(page);
  return page;
}

describe('the demo', () => {
  const scratch = mkdtempSync(path.join(tmpdir(), 'dicom-elements-'));
  const [folder, zip] = [path.join(scratch, 'study'), path.join(scratch, 'study.zip')];
  const files = ctSeries(3).map((_, index) => path.join(folder, 'nested', `I${index}`));
  let server;
  let url;

  before(async () => {
    mkdirSync(path.dirname(files[0]), { recursive: true });
    ctSeries(3).forEach((file, index) => writeFileSync(files[index], file));
    writeFileSync(zip, zipSync({ ...ctSeries(3) }));
    server = spawn(process.execPath, ['scripts/serve-demo.mjs'], { cwd: root, env: { ...process.env, PORT: '0' } });
    [url] = /http\S+/.exec(await once(server.stdout, 'data'));
  });

  after(() => {
    server.kill();
    rmSync(scratch, { recursive: true });
  });

  it('shows the sample study with its known values', async (t) => {
    const page = await open(t, url);
    const probe = (id, point) => page.$eval(id, (viewport, at) => viewport.probeWorld(at), point);
    assert.deepEqual(
      [(await outcomeOf(page, FIRST)).sliceCount, (await outcomeOf(page, SECOND)).sliceCount],
      [120, 90],
    );
    for (const { centre, hu, suv } of LANDMARKS) {
      assert.deepEqual(await probe(FIRST, centre), { value: hu, unit: 'HU' });
      assert.ok(Math.abs((await probe(SECOND, centre)).value - suv) < 0.005);
    }
    assert.equal(await page.$eval('study-viewer', ({ displaySets }) => displaySets.length), 7);
    assert.deepEqual(page.problems, []);
  });

  async function assertOpened(page) {
    await page.waitForFunction(() => document.querySelector('study-viewer').displaySets.length === 1);
    await settled(page);
    assert.deepEqual(await outcomeOf(page, FIRST), { value: 0, grey: 0, sliceCount: 3 });
  }

  for (const [name, paths] of Object.entries({ files, 'a folder': [folder], 'a ZIP': [zip] })) {
    it(`opens ${name} by drop`, async (t) => {
      const page = await openEmpty(t, url);
      const client = await page.createCDPSession();
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await client.send('Input.dispatchDragEvent', {
          type,
          x: 200,
          y: 200,
          data: { items: [], files: paths, dragOperationsMask: 1 },
        });
      }
      await assertOpened(page);
    });

    it(`opens ${name} by picking`, async (t) => {
      const page = await openEmpty(t, url);
      const [chooser] = await Promise.all([
        page.waitForFileChooser(),
        page.select('study-viewer >>> [aria-label=Open]', paths[0] === folder ? 'folder' : 'files'),
      ]);
      await chooser.accept(paths);
      await assertOpened(page);
    });
  }

  it('saves the picture from its controls', async (t) => {
    const page = await open(t, url);
    const downloads = path.join(scratch, 'downloads');
    mkdirSync(downloads);
    await page.browserContext().setDownloadBehavior({ policy: 'allow', downloadPath: downloads });
    await page.click('study-viewer >>> viewport-toolbar >>> [aria-label="Save as PNG"]');
    for (let tries = 0; tries < 200 && !readdirSync(downloads).includes('slice-89.png'); tries++) await sleep(50);
    assert.equal(readFileSync(path.join(downloads, 'slice-89.png'), 'latin1').slice(1, 4), 'PNG');
  });
});
