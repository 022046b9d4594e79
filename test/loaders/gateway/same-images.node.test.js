// An image that comes as DICOMweb metadata and frames must be the one that its file gives.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { DicomError } from 'dicom-elements/core';
import { loadSeries } from 'dicom-elements/loaders';
import { startOrthanc } from '../../../scripts/orthanc/orthanc.mjs';
import { BIG_ENDIAN, image, IMPLICIT } from '../../support/dicom-writer.js';
import { seriesOf, startFront, withoutOrthanc } from '../../support/gateway.js';
import { corpus, withoutCorpus } from '../../support/prerequisites.js';

async function contentOf(source) {
  let series;
  try {
    series = await loadSeries(source);
    const { images } = series;
    const sample = [...new Set([images[0], images[images.length >> 1], images.at(-1)])];
    const values = await Promise.all(sample.map((each) => each.values()));
    // Only a frame says that it is lossy, which a viewport learns when it shows it.
    const described = images.map((each) => ({ ...each.metadata, lossy: undefined }));
    // JSON has no -0.
    const metadata = JSON.parse(JSON.stringify(described));
    return {
      metadata,
      values: values.map((array) => Buffer.from(array.buffer)),
      warnings: series.warnings.map(({ code }) => code),
    };
  } catch (error) {
    if (!(error instanceof DicomError) || error.code === 'internal-error') throw error;
    return { code: error.code };
  } finally {
    series?.release();
  }
}

describe('a DICOMweb URL', { skip: withoutOrthanc }, () => {
  let orthanc;
  before(async () => (orthanc = await startOrthanc({ OverwriteInstances: true })));
  after(() => orthanc.close());

  async function pathOf({ ID }) {
    const tags = await orthanc.call('GET', `/instances/${ID}/tags?simplify`);
    return `/dicom-web/studies/${tags.StudyInstanceUID}/series/${tags.SeriesInstanceUID}/instances/${tags.SOPInstanceUID}`;
  }

  /** Resolves to whether the image came as frames. */
  async function compare(t, files, name) {
    const stored = await orthanc.upload(files);
    const front = await startFront(t, orthanc.url);
    const instance = await pathOf(stored[0]);
    const served = await contentOf(front.url + (files.length > 1 ? instance.replace(/\/instances.*/, '') : instance));
    const { values = [], ...own } = await contentOf(files);
    assert.deepEqual({ ...served, values: undefined }, { ...own, values: undefined }, name);
    assert.ok(
      values.every((bytes, at) => bytes.equals(served.values[at])),
      `${name}: the values differ`,
    );
    await orthanc.call('DELETE', `/studies/${stored[0].ParentStudy}`);
    return !front.requests.some(({ url }) => url.endsWith(instance));
  }

  const uids = { StudyInstanceUID: '2.25.7', SOPInstanceUID: '2.25.7.1.1', PatientID: 'P7' };
  const windowed = { RescaleSlope: 1, RescaleIntercept: 0, WindowCenter: 0, WindowWidth: 20 };
  const made = {
    'a rescaled image': [true, image([-5, 7, 300, 9], { ...uids, RescaleSlope: '1.25e-3', RescaleIntercept: -1024 })],
    'a decimal comma': [false, image([2, 4], { ...uids, RescaleSlope: '1,5', RescaleIntercept: 0 })],
    'implicit VR': [true, image([-5, 7], { ...uids, ...windowed, PixelPaddingValue: 0xfffb }, { syntax: IMPLICIT })],
    'implicit VR that may have had lookup tables': [false, image([-5, 7], uids, { syntax: IMPLICIT })],
    'several frames': [true, image(Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9), { ...uids, NumberOfFrames: 3 })],
    'big endian': [false, image([-5, 300], uids, { syntax: BIG_ENDIAN })],
    'planar colour': [
      false,
      image(Uint8Array.of(1, 2, 3, 4, 5, 6), { ...uids, SamplesPerPixel: 3, PlanarConfiguration: 1 }),
    ],
    'floating point': [false, image(Float32Array.of(0.5, -2), uids)],
    'a modality table': [
      false,
      image([0, 1], { ...uids, ModalityLUTSequence: [{ LUTDescriptor: [2, 0, 16], LUTData: [70, 90] }] }),
    ],
  };
  for (const [name, [asFrames, file]] of Object.entries(made)) {
    it(`gives what the file gives, for ${name}`, async (t) => {
      assert.equal(await compare(t, [file], name), asFrames);
    });
  }

  it('gives what the files give, for the corpus', { skip: withoutCorpus }, async (t) => {
    const filesIn = (folder) => readdirSync(path.join(corpus, folder)).map((name) => path.join(folder, name));
    const read = (file) => readFileSync(path.join(corpus, file));
    const outcomes = [];
    for (const file of [...filesIn('images'), ...filesIn('charsets')]) {
      // Orthanc takes no file without a study.
      const { metadata } = await contentOf(read(file));
      if (!metadata || metadata[0].studyUid) outcomes.push(await compare(t, [read(file)], file));
      else await assert.rejects(orthanc.upload([read(file)]), /Inexistent tag/, file);
    }
    for (const folder of filesIn('suv')) outcomes.push(await compare(t, filesIn(folder).slice(0, 3).map(read), folder));
    const framed = outcomes.filter(Boolean).length;
    t.diagnostic(`${framed} of ${outcomes.length} as frames`);
    assert.ok(framed > (2 / 3) * outcomes.length);
  });

  it('may be of a study, a series, its metadata or WADO-URI, and its query goes with each request', async (t) => {
    await orthanc.upload([...seriesOf(1, 1, 2), ...seriesOf(1, 2, 4).reverse()]);
    const front = await startFront(t, orthanc.url);
    const study = `${front.url}/dicom-web/studies/2.25.1`;
    const cases = [
      [`${study}?key=k`, [0, 10, 20, 30]],
      [`${study}/series/2.25.1.1/?key=k`, [0, 10]],
      [`${study}/series/2.25.1.1/metadata?key=k`, [0, 10]],
      [`${front.url}/wado?requestType=WADO&objectUID=2.25.1.2.3&key=k`, [30]],
    ];
    for (const [url, wanted] of cases) {
      const { images, release } = await loadSeries(url);
      assert.deepEqual(await Promise.all(images.map(async (each) => (await each.values())[0])), wanted, url);
      release();
    }
    assert.ok(front.requests.every(({ url }) => url.includes('key=k')));
    await assert.rejects(
      loadSeries(`${study}/series/2.25.1.9?key=k`),
      ({ code, source }) => code === 'not-found' && !source.includes('key'),
    );
  });

  it('falls back on whole files where the server gives no frames', async (t) => {
    await orthanc.upload(seriesOf(2, 1, 2));
    const front = await startFront(
      t,
      orthanc.url,
      ({ url }, response) => url.includes('/frames/') && response.writeHead(406).end(),
    );
    assert.deepEqual(
      await contentOf(`${front.url}/dicom-web/studies/2.25.2/series/2.25.2.1`),
      await contentOf(seriesOf(2, 1, 2)),
    );
  });

  it('may be a plain file in a folder that looks like one', async (t) => {
    const [file] = seriesOf(3, 1, 1);
    const site = await startFront(t, undefined, ({ url }, response) => url === '/studies/12' && response.end(file));
    assert.deepEqual(await contentOf(`${site.url}/studies/12`), await contentOf([file]));
  });
});
