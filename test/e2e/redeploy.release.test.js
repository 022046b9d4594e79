// A site that is deployed anew has chunks of other names, while an open page still asks for the old ones.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { pageOf, settle } from '../support/gateway-pages.js';
import { serve, useBrowser } from '../support/pages.js';
import { flatSeries } from '../support/patients.js';
import { root } from '../support/prerequisites.js';

const open = useBrowser({ networkEnabled: true });

const EDITS = {
  'segmentation-layer': [['seg', 'rtstruct', 'nifti'], 'brush', 'segments'],
  'measure-tool': [['json', 'csv', 'sr'], 'point', 'measurements'],
};

describe('after the site has been deployed anew', () => {
  for (const [tag, [formats, tool, panel]] of Object.entries(EDITS)) {
    it(`what was edited with <${tag}> can still be saved`, async (t) => {
      const routes = Object.fromEntries(flatSeries(1, 1, 40).map((file, at) => [`/${at}.dcm`, file]));
      routes['/'] = pageOf('<study-viewer src="{0..8}.dcm" style="height: 400px"></study-viewer>');
      const { origin, served } = await serve(t, routes);
      const page = await open(t, origin);
      await settle(page, 'study-viewer');
      assert.deepEqual(
        served.filter((url) => /writer|dcmjs/.test(url)),
        [],
        'A reader fetches no writer',
      );

      await page.$eval('study-viewer', ({ activeViewport }, name) => (activeViewport.tool = name), tool);
      await (await page.$('study-viewer >>> #cell-1')).click();
      await page.waitForNetworkIdle({ idleTime: 500 });
      for (const name of readdirSync(path.join(root, 'dist/chunks')))
        routes[`/chunks/${name}`] = (_, response) => response.writeHead(404).end();

      const sizes = await page.$eval(
        `study-viewer >>> ${tag}`,
        (element, all) => Promise.all(all.map(async (format) => (await element.export(format)).size > 100)),
        formats,
      );
      assert.deepEqual(sizes, [true, true, true]);
      await page.$eval('study-viewer', (viewer, id) => (viewer.panel = id), panel);
      await page.waitForSelector('study-viewer >>> [part=panel] >>> [part=footer] button', { visible: true });
    });
  }
});
