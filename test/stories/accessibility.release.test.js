// Builds Storybook and opens every story. STORIES picks some by id.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { it } from 'node:test';
import { CT, PET } from '../../stories/sample.js';
import { serve, useBrowser } from '../support/pages.js';
import { root } from '../support/prerequisites.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const WCAG_22_AA = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];

execSync('npx storybook build --quiet', { cwd: root, stdio: 'pipe' });

const folder = path.join(root, 'storybook-static');
const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), 'utf8'));
const entries = Object.values(readJson(folder, 'index.json').entries);
const stories = entries.filter(({ type, id }) => type === 'story' && id.match(process.env.STORIES ?? ''));
const tags = readJson(root, 'custom-elements.json').modules.map(({ declarations }) => declarations[0].tagName);

const open = useBrowser();

/** In the page. Hidden viewports keep the sample's series in the cache from one story to the next. */
async function holdSample(sources) {
  for (const src of sources) {
    const viewport = Object.assign(document.createElement('dicom-viewport'), { src, hidden: true });
    document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' }).append(viewport);
    await viewport.settled();
  }
}

/** In the page. */
function show(storyId) {
  const channel = globalThis.__STORYBOOK_ADDONS_CHANNEL__;
  return new Promise((resolve, reject) => {
    channel.once('storyFinished', ({ status }) => (status === 'success' ? resolve() : reject(new Error(status))));
    for (const failure of ['storyMissing', 'storyErrored', 'storyThrewException', 'playFunctionThrewException'])
      channel.once(failure, (cause) => reject(new Error(`${failure}: ${cause?.message ?? cause}`)));
    channel.emit('setCurrentStory', { storyId, viewMode: 'story' });
  });
}

/** In the page. Resolves to the errors of elements that cannot show their content. */
async function settle({ tags, patient }) {
  const within = (parent) =>
    [...parent.querySelectorAll('*')].flatMap((each) => [each, ...(each.shadowRoot ? within(each.shadowRoot) : [])]);
  const ours = () => within(document.querySelector('#storybook-root')).filter((each) => tags.includes(each.localName));
  const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
  const outcomes = patient ? await Promise.allSettled(ours().map((each) => each.settled?.())) : await pause(300);
  // An element whose code is still on its way has no styles.
  const bare = ({ shadowRoot, localName }) =>
    shadowRoot?.adoptedStyleSheets.length === 0 && /-(list|table|toolbar|viewer|browser|picker|link)$/.test(localName);
  while (ours().some(bare)) await pause(20);
  await Promise.all(ours().map((each) => each.updateComplete));
  return (outcomes ?? []).flatMap(({ reason }) => reason?.message ?? []);
}

/** In the page. The themes differ only in colour. */
async function audit(rules) {
  const found = [];
  let passed = 0;
  for (const [theme, runOnly] of [
    ['dark', { type: 'tag', values: rules }],
    ['light', { type: 'rule', values: ['color-contrast', 'link-in-text-block'] }],
  ]) {
    document.documentElement.dataset.theme = theme;
    const options = { runOnly, preload: false, iframes: false, resultTypes: ['violations'] };
    const { violations, passes } = await globalThis.axe.run('#storybook-root', options);
    passed += passes.length;
    for (const { id, nodes } of violations)
      found.push(...nodes.map(({ target, failureSummary }) => `${theme}, ${id}: ${target}: ${failureSummary}`));
  }
  return { found, passed };
}

it('has a page for every element', () => {
  const pages = entries.filter(({ type }) => type === 'docs').flatMap(({ title }) => title.split('/'));
  assert.deepEqual(
    tags.filter((tag) => !pages.includes(tag)),
    [],
  );
});

it('has no axe violation or page error in any story', async (t) => {
  const { origin } = await serve(t, {}, { folder });
  const page = await open(t, `${origin}/iframe.html`, (page) => page.setViewport({ width: 1000, height: 640 }));
  await page.evaluate(AXE);
  await page.evaluate(() => globalThis.__STORYBOOK_PREVIEW__.ready());
  await page.evaluate(holdSample, [CT, PET]);

  await t.test('a planted fault is found, in a shadow root and in each theme', async () => {
    await page.evaluate(show, 'study-viewer--empty');
    await page.evaluate(settle, { tags, patient: true });
    await page.$eval('study-viewer', (viewer) => {
      viewer.style.setProperty('--dicom-text', 'light-dark(#ccc, #fff)');
      viewer.shadowRoot.querySelector('.header').append(document.createElement('button'));
    });
    const { found } = await page.evaluate(audit, WCAG_22_AA);
    const kinds = new Set(found.map((line) => line.split(':')[0]));
    assert.deepEqual([...kinds], ['dark, button-name', 'light, color-contrast']);
  });

  for (const { id, tags: labels } of stories) {
    await t.test(id, { timeout: 120_000 }, async () => {
      await page.evaluate(show, id);
      // A stalled story never settles, and a slow one is 3D on emulated WebGL, or a slow link.
      const patient = !labels.includes('stalled') && !labels.includes('slow');
      const errors = await page.evaluate(settle, { tags, patient });
      const { found, passed } = await page.evaluate(audit, WCAG_22_AA);
      if (process.env.SCREENSHOTS) {
        mkdirSync(process.env.SCREENSHOTS, { recursive: true });
        await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${id}.png`) });
      }
      assert.deepEqual([...found, ...page.problems.splice(0)], []);
      assert.ok(passed > 0, 'axe found nothing to check');
      if (!/--(failed|errors)$/.test(id) && !labels.includes('needs-server')) assert.deepEqual(errors, []);
    });
  }
});
