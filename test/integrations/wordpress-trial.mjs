// Tries the plugin on Debian's WordPress, in a scratch folder and on loopback: node test/integrations/wordpress-trial.mjs
// Run node scripts/ensure.mjs first.
// It needs wordpress, wordpress-theme-twentytwentythree, mariadb-server and php-cli. SCREENSHOTS names a folder for pictures.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import path from 'node:path';
import { after, afterEach, before, describe, it } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import { zipSync } from 'fflate';
import puppeteer from 'puppeteer-core';
import { freePort } from '../../scripts/orthanc/orthanc.mjs';
import { chromiumOptions } from '../support/chromium.js';
import { root } from '../support/prerequisites.js';

const scratch = mkdtempSync(path.join(tmpdir(), 'wordpress-'));
const inScratch = (name) => path.join(scratch, name);
const sample = path.join(root, 'stories/public/sample/ct');
const password = randomUUID();
const children = [];

const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' });
const start = (command, args, env) =>
  children.push(spawn(command, args, { stdio: 'ignore', env: { ...process.env, ...env } }));

async function until(check) {
  for (let tries = 0; !(await check()); tries++) {
    assert.ok(tries < 300, 'A server did not start');
    await delay(200);
  }
}

async function startDatabase() {
  const socket = inScratch('db.sock');
  const options = ['--no-defaults', `--datadir=${inScratch('db')}`, `--user=${userInfo().username}`];
  run('mariadb-install-db', ...options, '--auth-root-authentication-method=normal');
  start('/usr/sbin/mariadbd', [...options, `--socket=${socket}`, '--skip-networking']);
  await until(() => existsSync(socket));
  run('mariadb', '--no-defaults', `--socket=${socket}`, '--user=root', '--execute=CREATE DATABASE wordpress');
  return socket;
}

async function startWordPress() {
  const site = inScratch('site');
  const host = `127.0.0.1:${await freePort()}`;
  run('cp', '--recursive', '--dereference', '/usr/share/wordpress', site);
  const settings = {
    ...{ DB_NAME: 'wordpress', DB_USER: 'root', DB_PASSWORD: '', DB_HOST: `localhost:${await startDatabase()}` },
    ...{ WP_HOME: `http://${host}`, WP_SITEURL: `http://${host}`, FS_METHOD: 'direct' },
    ...{ WP_HTTP_BLOCK_EXTERNAL: true, DISABLE_WP_CRON: true },
    ...{ WP_DEBUG: true, WP_DEBUG_DISPLAY: false, WP_DEBUG_LOG: inScratch('php.log') },
  };
  const defines = Object.entries(settings).map(([name, value]) => `define('${name}', ${JSON.stringify(value)});`);
  const load = "$table_prefix = 'wp_'; require_once ABSPATH . 'wp-settings.php';";
  writeFileSync(path.join(site, 'wp-config.php'), `<?php ${defines.join('\n')} ${load}`);
  run(
    'php',
    '-r',
    `define('WP_INSTALLING', true);
     function wp_new_blog_notification() {}
     require '${site}/wp-load.php';
     require ABSPATH . 'wp-admin/includes/upgrade.php';
     wp_install('Teaching cases', 'admin', 'admin@example.invalid', false, '', '${password}');
     update_option('show_avatars', 0);`,
  );
  start('php', ['-d', 'upload_max_filesize=64M', '-d', 'post_max_size=64M', '-S', host, '-t', site]);
  await until(() => fetch(`http://${host}/readme.html`).catch(() => false));
  return `http://${host}`;
}

describe('the plugin in WordPress', () => {
  let origin, browser, page, post;
  const problems = [];

  const photograph = (name, options) =>
    process.env.SCREENSHOTS && page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`), ...options });
  const follow = (selector) => Promise.all([page.waitForNavigation(), page.click(selector)]);
  const field = (label) => page.locator(`::-p-xpath(//*[@id=//label[.="${label}"]/@for])`);
  const upload = async (selector, file) => (await page.waitForSelector(selector)).uploadFile(file);

  before(async () => {
    run(process.execPath, path.join(root, 'integrations/wordpress/zip.mjs'), inScratch('plugin.zip'));
    const slices = readdirSync(sample).map((name) => [name, readFileSync(path.join(sample, name))]);
    writeFileSync(inScratch('series.zip'), zipSync(Object.fromEntries(slices), { level: 1 }));
    cpSync(path.join(sample, slices[slices.length >> 1][0]), inScratch('chest.dcm'));
    writeFileSync(inScratch('junk.dcm'), new Uint8Array(500).fill(1));

    origin = await startWordPress();
    browser = await puppeteer.launch(await chromiumOptions({ whole: true }));
    page = await browser.newPage();
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('dialog', (dialog) => dialog.accept());
    await page.setViewport({ width: 1280, height: 1000 });
    await page.goto(`${origin}/wp-login.php?redirect_to=/wp-admin/plugins.php`);
    await page.$eval('#loginform', ({ log, pwd }, secret) => ([log.value, pwd.value] = ['admin', secret]), password);
    await follow('#wp-submit');
  });

  after(async () => {
    await browser?.close();
    await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
    rmSync(scratch, { recursive: true, force: true });
  });

  afterEach(({ name }) => photograph(name.replace(/\W+/g, '-')));

  it('installs from its ZIP', async () => {
    await page.goto(`${origin}/wp-admin/plugin-install.php?tab=upload`);
    await upload('#pluginzip', inScratch('plugin.zip'));
    await follow('#install-plugin-submit');
    await follow('a[href*="action=activate"]');
    assert.match(await page.$eval('tr.active', (row) => row.textContent), /DICOM Elements/);
  });

  it('takes a DICOM file into the media library, and refuses another file of that name', async () => {
    for (const [file, outcome] of [
      ['junk.dcm', /no valid DICOM header/],
      ['chest.dcm', /Media Library/],
    ]) {
      await page.goto(`${origin}/wp-admin/media-new.php?browser-uploader`);
      await upload('#async-upload', inScratch(file));
      await follow('#html-upload');
      assert.match(await page.$eval('body', (body) => body.innerText), outcome);
    }
  });

  it('adds the block and the shortcode in the editor', async () => {
    await page.goto(`${origin}/wp-admin/post-new.php`);
    await page.locator('.edit-post-welcome-guide button[aria-label^=Close]').click();
    await page.locator('.editor-post-title__input').click();
    await page.keyboard.type('A lung nodule\n');
    await page.waitForSelector('p.is-selected');
    await page.keyboard.type('/dicom');
    await page.locator('.components-autocomplete__result::-p-text(DICOM viewer)').click();
    await page.waitForSelector('.block-editor-media-placeholder');
    await photograph('placeholder');
    await upload('.block-editor-media-placeholder input[type=file]', inScratch('series.zip'));
    await page.waitForSelector('dicom-viewport');
    // A click on the preview selects the block.
    await page.click('.editor-post-title__input');
    await page.click('dicom-viewport');
    await field('Caption').fill('Coronal <CT> [dicom]');
    await field('Plane').fill('coronal');
    await field('Window').fill('lung');
    await field('Height in pixels').fill('400');
    await page.waitForSelector('volume-viewport[preset=lung][style*="400px"]');
    await page.$eval('volume-viewport', (viewport) => viewport.settled());
    await photograph('editor');

    const [{ id, source_url: url, mime_type: type }] = await page.evaluate(
      "wp.apiFetch({ path: '/wp/v2/media?search=chest' })",
    );
    assert.equal(type, 'application/dicom');
    const shortcodes = [
      `[dicom id=${id} preset=soft-tissue height=400 info draw caption="One slice"]`,
      `[dicom src="${url}" width=200 controls=false alt='" onfocus="alert(1)' onclick="alert(1)"]`,
      '[dicom src="javascript:alert(1)"]',
    ];
    await page.evaluate((texts) => {
      const { blocks, data } = globalThis.wp;
      data
        .dispatch('core/block-editor')
        .insertBlocks(texts.map((text) => blocks.createBlock('core/shortcode', { text })));
    }, shortcodes);
    await page.locator('.editor-post-publish-panel__toggle').click();
    await page.locator('.editor-post-publish-panel .editor-post-publish-button').click();
    post = await (
      await page.waitForSelector('.post-publish-panel__postpublish-header a')
    ).evaluate((link) => link.href);
  });

  it('shows them to a visitor, with every value as text', async () => {
    await browser.deleteCookie(...(await browser.cookies()));
    await page.goto(post);
    const shown = await page.$$eval('figure > :first-child', async (viewports) => {
      await customElements.whenDefined('dicom-viewport');
      await Promise.all(viewports.map((viewport) => viewport.settled()));
      return viewports.map(({ localName, preset, alt, controls, metadata, attributes, nextSibling }) => ({
        summary: [localName, preset, alt, controls, metadata.modality, nextSibling.textContent],
        handlers: [...attributes].filter(({ name }) => name.startsWith('on')).length,
      }));
    });
    await photograph('post', { fullPage: true });
    assert.deepEqual(
      shown.map(({ summary, handlers }) => [...summary, handlers]),
      [
        ['volume-viewport', 'lung', '', true, 'CT', 'Coronal <CT> [dicom] Download the DICOM file', 0],
        ['dicom-viewport', 'soft-tissue', '', true, 'CT', 'One slice Download the DICOM file', 0],
        ['dicom-viewport', '', '" onfocus="alert(1)', false, 'CT', 'Download the DICOM file', 0],
      ],
    );
    assert.doesNotMatch(await page.content(), /javascript:alert/);
    assert.deepEqual(problems, []);
    const log = existsSync(inScratch('php.log')) ? readFileSync(inScratch('php.log'), 'utf8') : '';
    assert.doesNotMatch(log, /plugins\/dicom-elements/);
  });
});
