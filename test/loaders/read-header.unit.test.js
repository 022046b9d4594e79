import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Engine } from '../../core/engine/engine.js';
import { readHeaderOnly } from '../../loaders/sources/read-header.js';
import { toSources } from '../../loaders/sources/sources.js';
import { ctSlice, writeDicom } from '../support/dicom-writer.js';
import { until } from '../support/headless.js';
import { rangeHost } from '../support/range-host.js';

function headerOf(input) {
  const options = { engine: new Engine(), credentials: 'same-origin' };
  return readHeaderOnly(toSources([input], options)[0], options, new AbortController().signal);
}

const slice = ctSlice(3, {}, 512);

test('a header costs one small range, or more if it is long', async (t) => {
  const long = ctSlice(3, { '00291010 OB': new Uint8Array(100_000) }, 512);
  const host = await rangeHost(t, { '/a': slice, '/long': long });
  const { images, dataSet } = await headerOf(`${host.origin}/a`);
  assert.deepEqual([images[0].position, images[0].warnings, dataSet.text(0x00080060)], [[0, 0, 6], [], 'CT']);
  assert.deepEqual([host.requests.length, host.sent], [1, 8192]);
  assert.equal((await headerOf(`${host.origin}/long`)).images[0].columns, 512);
  assert.ok(host.sent < 150_000);
});

test('the answer of a host without ranges is ended once the header is in', async (t) => {
  const gate = (at) => at > 0 && new Promise(() => undefined);
  const host = await rangeHost(t, { '/a': slice }, { ranges: 'ignore', gate });
  assert.equal((await headerOf(`${host.origin}/a`)).images[0].instanceNumber, 4);
  await until(() => !host.requests[0].open);
  assert.equal(host.requests.length, 1);
});

test('Blobs, buffers and very short files have headers too', async (t) => {
  const host = await rangeHost(t, { '/a': ctSlice(3) }, { hidden: true });
  for (const input of [new Blob([slice]), slice, `${host.origin}/a`])
    assert.equal((await headerOf(input)).images[0].instanceNumber, 4);
  assert.equal(host.requests.length, 1);
});

test('it fails as a whole read does', async (t) => {
  const report = writeDicom({ SOPClassUID: '1.2.840.10008.5.1.4.1.1.88.11', SeriesInstanceUID: '2.25.7' });
  const host = await rangeHost(t, { '/report': report, '/junk': new Uint8Array(50_000).fill(7) });
  await assert.rejects(headerOf(`${host.origin}/none`), { code: 'not-found', source: `${host.origin}/none` });
  await assert.rejects(headerOf(`${host.origin}/junk`), { code: 'not-dicom' });
  const error = await headerOf(`${host.origin}/report`).catch((thrown) => thrown);
  assert.deepEqual([error.code, error.identify().seriesUid], ['no-image', '2.25.7']);
});
