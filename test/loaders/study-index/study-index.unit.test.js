import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { voxelsOf } from '../../../core/editing/segmentation/series-voxels.js';
import { geometryOf } from '../../../core/viewport/shown-series.js';
import { loadSeries } from '../../../loaders/sources/load-series.js';
import { writeStudyJson } from '../../../loaders/sources/studies/write-study-json.js';
import { AXIAL } from '../../support/dicom-writer.js';
import { openView, until } from '../../support/headless.js';
import { volumes } from '../../support/time-points.js';
import { FILES, host, slice, toIndex } from './files.js';

const VERSION_1 = readFileSync(new URL('version-1.json', import.meta.url), 'utf8');

/** Version 1, after `change` has had its first series. */
function changed(change) {
  const index = JSON.parse(VERSION_1);
  change(index.studies[0].series[0], index);
  return index;
}

const list = ({ src, engine }, series) => loadSeries(src, { engine, series });

const firstValues = (images) => Promise.all(images.map(async (image) => (await image.values())[0]));

const byNumber = (files) => Object.fromEntries(files.map((file, at) => [`${at}.dcm`, file]));

const indexed = async (files) => host(await writeStudyJson(toIndex(byNumber(files))), byNumber(files));

const NEARBY = { presentation: { preload: 'nearby' } };

describe('study.json', () => {
  it('gives the series, their order and their geometry with no image file', async () => {
    const server = host(VERSION_1);
    const { images, seriesList, warnings } = await list(server);
    assert.deepEqual(
      seriesList.map(({ uid, modality, sliceCount }) => [uid, modality, sliceCount]),
      [
        ['2.25.1', 'CT', 6],
        ['2.25.5.1', 'CT', 1],
        ['2.25.3', 'US', 3],
      ],
    );
    assert.deepEqual(
      images.map(({ metadata }) => metadata.position[2]),
      [0, 2, 4, 6, 8, 10],
    );
    assert.deepEqual([server.requested, warnings.map(({ code }) => code)], [[], ['several-series']]);
    assert.deepEqual(await firstValues(images), [0, 10, 20, 30, 40, 50]);
  });

  it('describes the frames of one file', async () => {
    const server = host(VERSION_1);
    const { images } = await list(server, '2.25.3');
    assert.deepEqual([await firstValues(images), server.requested], [[0, 1, 2], ['loop #1.dcm']]);
  });

  it('is written as version 1 has it', async () => {
    const written = await writeStudyJson(toIndex(FILES), new Map([['2.25.1', 'ct/thumbnail.png']]));
    assert.deepEqual(JSON.parse(written), JSON.parse(VERSION_1));
  });

  it('is not written for files that it could not describe truly', async () => {
    const write = (...files) => writeStudyJson(toIndex(byNumber(files)));
    await assert.rejects(write(slice(0), slice(1, { PatientID: 'two' })), { code: 'mixed-series' });
    await assert.rejects(write(slice(0), new Uint8Array(200)), { code: 'not-dicom', source: '1.dcm' });
    await assert.rejects(write(), { code: 'no-image' });
  });

  it('fetches only the file that a probe needs', async (t) => {
    const server = await indexed(Array.from({ length: 20 }, (_, index) => slice(index)));
    const view = await openView(t, server.src, { engine: server.engine, host: NEARBY });
    assert.equal((await view.probeWorld([1, 1, 30])).value, 150);
    await until(() => server.requested.length >= 4);
    assert.deepEqual(server.requested.toSorted(), ['0.dcm', '1.dcm', '15.dcm', '2.dcm']);
    // An export repeats the birth date from whichever slice comes first, read or not.
    assert.equal(geometryOf(view).slices[19].metadata.studyAttributes[0x00100030], '19700101');
    const { voxels, unit } = await voxelsOf(view);
    assert.deepEqual([voxels[16 * 19], unit], [190, 'HU']);
  });

  it('gives the SUV that the whole series gives, from one file', async (t) => {
    // Only the last file shows that the series time is later than the start of the scan, and so is not to be used.
    const pet = (index) =>
      slice(index, {
        Modality: 'PT',
        Units: 'BQML',
        DecayCorrection: 'START',
        PatientWeight: 80,
        SeriesDate: '20240301',
        SeriesTime: '110500',
        AcquisitionDate: '20240301',
        AcquisitionTime: index === 9 ? '110000' : '111000',
        ActualFrameDuration: 600_000,
        FrameReferenceTime: index === 9 ? 300_000 : 900_000,
        RadiopharmaceuticalInformationSequence: [
          { RadionuclideTotalDose: 320e6, RadionuclideHalfLife: 3600, RadiopharmaceuticalStartTime: '100000' },
        ],
      });
    const files = Array.from({ length: 10 }, (_, index) => pet(index));
    const probe = async (sources, options) => (await openView(t, sources, options)).probeWorld([1, 1, 2]);
    const server = await indexed(files);
    const { value, unit } = await probe(server.src, { engine: server.engine, host: NEARBY });
    assert.deepEqual([value, unit, server.requested.includes('9.dcm')], [(await probe(files)).value, 'SUVbw', false]);
    assert.notEqual(value, (await probe(files.slice(0, 3))).value);
  });

  it('tells time points apart as their files do', async (t) => {
    const files = volumes(3, (time) => ({ '00180081 DS': 30 - 10 * time })).flat();
    const server = await indexed(files);
    const probe = async (sources, engine) =>
      (await (await openView(t, sources, { engine, kind: 'volume', timePoint: 0 })).probeWorld([1, 1, 2])).value;
    assert.deepEqual([await probe(server.src, server.engine), await probe(files)], [301, 301]);
  });

  it('reads the files that it says too little about', async () => {
    const server = host(changed(({ files }) => delete files[4].instanceNumber));
    assert.deepEqual([(await list(server)).images.length, server.requested], [6, ['ct/4.dcm']]);
  });

  const WRONG = {
    position: (series) => (series.files[0].position[2] = -0.5),
    pixelSpacing: (series) => (series.common.pixelSpacing = [1, 1.001]),
    sopInstanceUid: (series) => (series.files[0].sopInstanceUid = '2.25.99'),
    patientId: (_, { studies }) => (studies[0].patientId = 'two'),
    'number of frames': (series) => (series.files[0].frames = 2),
  };
  for (const [name, change] of Object.entries(WRONG)) {
    it(`does not show a file whose ${name} is not the index's`, async () => {
      const { images } = await list(host(changed(change)));
      await assert.rejects(images[0].values(), { code: 'file-changed', message: new RegExp(`its ${name} differs`) });
    });
  }

  const INVALID = [
    [(_, index) => (index.version = 2), /version 2 of the format, which needs a newer release/],
    [(_, index) => delete index.version, /version must be the number 1/],
    [(_, index) => (index.studies = []), /lists no files/],
    [(series) => delete series.uid, /studies\[0\]\.series\[0\]\.uid must be text/],
    [(series) => (series.uid = '2.25.3'), /series\[1\]\.uid is that of an earlier series/],
    [(series) => (series.files[1].position = '0 0 2'), /files\[1\]\.position must be three numbers/],
    [(series) => (series.files[1].url = 'ct/0.dcm'), /files\[1\]\.url is that of an earlier file/],
    [(series) => (series.files[1].url = 'ct/{1..2}.dcm'), /not as a range/],
    [(series) => (series.common.orientation = [0, 0, 0, 0, 0, 0]), /common\.orientation must be six numbers/],
    [(series) => (series.files[1].frames = 100_000), /lists over 100000 images/],
  ];
  it('is refused with the place and the cause of a mistake', async () => {
    for (const [change, message] of INVALID) await assert.rejects(list(host(changed(change))), { message });
  });

  it('sends no request when it comes from a disk', async () => {
    const { engine, requested } = host(VERSION_1);
    const index = new TextEncoder().encode(VERSION_1);
    await assert.rejects(loadSeries(index, { engine }), { message: /only lists images/ });
    assert.deepEqual([(await loadSeries([index, slice(0)], { engine })).warnings, requested], [[], []]);
  });
});

describe('an OHIF manifest', () => {
  const instance = (index, more) => ({
    url: `dicomweb:https://example.test/scans/ct/${index}.dcm`,
    metadata: {
      Columns: 4,
      Rows: 4,
      InstanceNumber: index + 1,
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
      PhotometricInterpretation: 'MONOCHROME2',
      PixelSpacing: ['1', '1'],
      ImageOrientationPatient: AXIAL,
      ImagePositionPatient: [0, 0, 2 * index],
      SOPInstanceUID: `2.25.1.${index}`,
      SeriesInstanceUID: '2.25.1',
      ...more,
    },
  });
  const manifest = (...instances) => ({
    studies: [
      {
        StudyInstanceUID: '2.25.2',
        PatientName: [{ Alphabetic: 'Doe^Jo' }],
        PatientID: 'one',
        series: [{ SeriesInstanceUID: '2.25.1', Modality: 'CT', instances }],
      },
    ],
  });

  it('is listed and sorted with no image file', async () => {
    const server = host(manifest(...[2, 0, 1].map((index) => instance(index))));
    const { images } = await list(server);
    assert.deepEqual([server.requested, images[0].metadata.patientName], [[], 'Doe^Jo']);
    assert.deepEqual(await firstValues(images), [0, 10, 20]);
  });

  it('has a file read once, however many of its frames it lists', async () => {
    const frames = [1, 2].map((frame) => ({ ...instance(0), url: `dicomweb:loop%20%231.dcm?frame=${frame}` }));
    const server = host(manifest(...frames));
    assert.deepEqual([await firstValues((await list(server)).images), server.requested], [[0, 1, 2], ['loop #1.dcm']]);
  });

  it('has the files read where positions repeat, since it cannot order them', async () => {
    const server = host(manifest(instance(0), instance(1, { ImagePositionPatient: [0, 0, 0] })));
    await list(server);
    assert.equal(server.requested.length, 2);
  });

  it('is refused with the place of a mistake', async () => {
    const message = /studies\[0\]\.series\[0\]\.instances\[1\]\.url must be text/;
    await assert.rejects(list(host(manifest(instance(0), { metadata: {} }))), { code: 'invalid-source', message });
  });
});
