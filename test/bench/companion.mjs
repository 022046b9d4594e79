// How much longer a series takes to load through the companion than from Orthanc: node test/bench/companion.mjs [runs]
// It needs a build and Orthanc. It exits with 1 if a ratio is over the target.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import path from 'node:path';
import puppeteer from 'puppeteer-core';
import { freePort, pluginPath } from '../../scripts/orthanc/orthanc.mjs';
import { chromiumOptions } from '../support/chromium.js';
import { SERVICE, startSite } from '../support/companion.js';
import { root } from '../support/prerequisites.js';
import { ctFiles, median } from './harness.mjs';

const [RUNS, SLICES, TARGET] = [Number(process.argv[2] ?? 7), 140, 1.2];

/** Milliseconds from naming the series until every slice is decoded. It runs in the page. */
async function load(settings, address) {
  await import('/dist/dicom-elements.js');
  const gateway = Object.assign(document.createElement('orthanc-gateway'), settings);
  const viewport = Object.assign(document.createElement('dicom-viewport'), address);
  viewport.style.cssText = 'width: 512px; height: 512px';
  gateway.append(viewport);
  const start = performance.now();
  await new Promise((resolve, reject) => {
    viewport.addEventListener('dicom-load', resolve);
    gateway.addEventListener('dicom-error', ({ detail }) => reject(new Error(detail.message)));
    document.body.append(gateway);
  });
  return { time: performance.now() - start, slices: viewport.sliceCount };
}

const pages = mkdtempSync(path.join(tmpdir(), 'bench-'));
writeFileSync(path.join(pages, 'index.html'), '<!doctype html>');

// Orthanc has no CORS, so it serves the page itself. Its gzip is off, which is its fastest.
const HttpPort = await freePort();
const site = await startSite(
  { origins: [`http://127.0.0.1:${HttpPort}`], unchecked: { folders: ['/dist/', '/page/'] } },
  {
    HttpPort,
    Plugins: ['OrthancDicomWeb', 'ServeFolders'].map(pluginPath),
    ServeFolders: { '/dist': path.join(root, 'dist'), '/page': pages },
  },
);
const browser = await puppeteer.launch(await chromiumOptions({ whole: true }));
try {
  const [{ ID }] = await site.orthanc.upload(ctFiles().files);
  const tags = await site.orthanc.call('GET', `/instances/${ID}/simplified-tags`);
  const address = { study: tags.StudyInstanceUID, series: tags.SeriesInstanceUID };

  async function measure(pageOrigin, url, protocol) {
    // A new token and a new context leave nothing that was cached for the last.
    const token = url === site.url ? await site.share(SERVICE, address.study) : undefined;
    const context = await browser.createBrowserContext();
    const page = await context.newPage();
    await page.goto(`${pageOrigin}/page/index.html`);
    const { time, slices } = await page.evaluate(load, { url, token, protocol }, address);
    await context.close();
    if (slices !== SLICES) throw new Error(`${slices} slices were loaded`);
    return time;
  }

  const ways = {
    'Orthanc directly': [site.orthanc.url, site.orthanc.url],
    'Companion, same origin': [site.url, site.url],
    'Companion, other origin': [site.orthanc.url, site.url],
  };
  const rows = [];
  for (const [name, protocol] of Object.entries({ DICOMweb: 'auto', REST: 'orthanc' })) {
    const times = Object.values(ways).map(() => []);
    // The ways take turns, and the first round only warms up.
    for (let run = 0; run <= RUNS; run++) {
      for (const [index, way] of Object.values(ways).entries()) {
        const time = await measure(...way, protocol);
        if (run > 0) times[index].push(time);
      }
    }
    for (const [index, way] of Object.keys(ways).entries()) {
      const [all, ratio] = [times[index], median(times[index]) / median(times[0])];
      const range = [Math.min(...all), Math.max(...all)].map(Math.round).join(' to ');
      rows.push({ protocol: name, way, 'median ms': Math.round(median(all)), range, ratio: Number(ratio.toFixed(2)) });
      if (ratio > TARGET) process.exitCode = 1;
    }
  }
  console.table(rows);
  console.log(
    `${RUNS} runs, ${cpus().length} cores, load average ${loadavg()[0].toFixed(1)}. The target is ${TARGET}.`,
  );
} finally {
  await Promise.all([browser.close(), site.close()]);
  rmSync(pages, { recursive: true });
}
