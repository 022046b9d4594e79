// A server's metadata must make the same volumes as the files do.
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { startOrthanc } from '../../../scripts/orthanc/orthanc.mjs';
import { siteOf } from '../../support/gateway-pages.js';
import { startFront, withoutOrthanc } from '../../support/gateway.js';
import { grid, mosaic, ORIENTATIONS, placeOf, valueAt } from '../../support/mosaics.js';
import { useBrowser } from '../../support/pages.js';
import { ENHANCED, GROUPINGS, POSITIONS, valueOf, volumes } from '../../support/time-points.js';

const open = useBrowser();

const axes = ORIENTATIONS['sagittal, against the normal'];
const VOXELS = [
  [0, 0, 0],
  [5, 3, 4],
];

const sheet = (file) => ({
  files: [file],
  points: VOXELS.map((voxel) => placeOf(axes, ...voxel)),
  wanted: [VOXELS.map((voxel) => valueAt(...voxel))],
});
const repeated = (files) => ({
  files,
  points: POSITIONS.map((k) => [1, 1, 2 * k]),
  wanted: [0, 1, 2].map((time) => POSITIONS.map((k) => valueOf(time, k))),
});

const CASES = {
  'a Siemens mosaic': sheet(mosaic(axes)),
  'a UIH grid': sheet(grid(axes)),
  echoes: repeated(volumes(3, GROUPINGS['echo time']).flat()),
  'private b-values': repeated(volumes(3, GROUPINGS["Siemens' b-value"]).flat()),
  'dimension indices': repeated([ENHANCED['dimension indices']]),
};

/** Runs in the page. */
async function valuesIn(viewport, points) {
  const all = [];
  await viewport.settled();
  for (let timePoint = 0; timePoint < viewport.timePointCount; timePoint++) {
    await Object.assign(viewport, { timePoint }).settled();
    all.push(await Promise.all(points.map(async (point) => (await viewport.probeWorld(point))?.value)));
  }
  return all;
}

describe('a volume from a server', { skip: withoutOrthanc }, () => {
  let orthanc;
  before(async () => (orthanc = await startOrthanc()));
  after(() => orthanc.close());

  for (const [name, { files, points, wanted }] of Object.entries(CASES)) {
    it(`is right for ${name}, by DICOMweb and by Orthanc's own API`, async (t) => {
      const [{ ParentStudy }] = await orthanc.upload(files);
      t.after(() => orthanc.call('DELETE', `/studies/${ParentStudy}`));
      const study = (await orthanc.call('GET', `/studies/${ParentStudy}`)).MainDicomTags.StudyInstanceUID;
      const { url } = await startFront(t, orthanc.url);
      const viewport = (id) => `<volume-viewport id="${id}" study="${study}"></volume-viewport>`;
      const markup = `<orthanc-gateway url="${url}/dicom-web">${viewport('a')}</orthanc-gateway>
        <orthanc-gateway url="${url}" protocol="orthanc">${viewport('b')}</orthanc-gateway>`;
      const page = await open(t, await siteOf(t, markup));
      for (const id of ['#a', '#b']) assert.deepEqual(await page.$eval(id, valuesIn, points), wanted, id);
    });
  }
});
