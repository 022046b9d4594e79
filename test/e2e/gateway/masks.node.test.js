// Storing masks on a real Orthanc, behind the companion.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { startSite, withoutOrthanc } from '../../support/companion.js';
import { eventsOf, pageOf, press, recording, set, settle, shown, siteOf } from '../../support/gateway-pages.js';
import { useBrowser } from '../../support/pages.js';
import { evenly, ramp, scan } from '../../support/phantom.js';
import { NESTED, SET_UID, structureSet } from '../../support/structure-sets.js';

const open = useBrowser();

const seriesOf = (study, Modality) =>
  scan(ramp, {
    heights: evenly(9, 2, -8),
    each: (index) => ({
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
      PatientID: 'MRN77',
      StudyInstanceUID: study,
      SeriesInstanceUID: `${study}.1`,
      SOPInstanceUID: `${study}.1.${index}`,
      Modality,
    }),
  });

describe('<segment-list> on Orthanc', { skip: withoutOrthanc }, () => {
  it('stores a structure set as one, under its own study, with the contours on screen, and asks first', async (t) => {
    const routes = { '/rs.dcm': structureSet(NESTED, { '300e0002 CS': 'APPROVED' }) };
    const origin = await siteOf(t, '', routes);
    const site = await startSite({ origins: [origin], cacheSeconds: 0 });
    t.after(() => site.close());
    routes['/'] = pageOf(`<orthanc-gateway url="${site.url}">
      <dicom-viewport id="v"><segmentation-layer src="rs.dcm"></segmentation-layer><freehand-roi></freehand-roi></dicom-viewport>
      <segment-list for="v"></segment-list></orthanc-gateway>`);
    await site.orthanc.upload([...seriesOf('2.25.2', 'CT'), ...seriesOf('2.25.3', 'PT')]);
    const page = await open(t, origin, recording);
    await set(page, 'orthanc-gateway', { token: await site.signIn('ada', ['admin']) });
    const show = async (study) => {
      await set(page, 'dicom-viewport', { study, series: `${study}.1` });
      await settle(page, 'segment-list');
    };
    await show('2.25.2');
    await page.$eval('segmentation-layer', async (layer) => {
      await layer.editSegment(3, 'segment-to-contours', { clear: true });
      const tool = document.querySelector('freehand-roi');
      await tool.settled();
      tool.removeAnnotation(tool.annotations[0].id);
    });
    await show('2.25.3');

    await press(page, 'Save to the server');
    await shown(page, 'segment-list', 'unapproved');
    await press(page, 'Cancel');
    const isModified = () => page.$eval('segmentation-layer', ({ modified }) => modified);
    assert.deepEqual([await eventsOf(page, 'store'), await isModified()], [[], true]);
    await press(page, 'Save to the server');
    await press(page, 'Save anyway');
    await shown(page, 'segment-list', 'Saved on the server');
    const [{ study, series }] = await eventsOf(page, 'store');
    assert.deepEqual([study, await isModified()], ['2.25.2', false]);

    const ask = (path, options) => fetch(`${site.orthanc.url}/${path}`, options).then((response) => response.json());
    const query = { Level: 'Instance', Query: { SeriesInstanceUID: series } };
    const [id] = await ask('tools/find', { method: 'POST', body: JSON.stringify(query) });
    const stored = await ask(`instances/${id}/tags?simplify`);
    assert.equal(stored.PredecessorStructureSetSequence[0].ReferencedSOPInstanceUID, SET_UID);
    assert.deepEqual(
      stored.ROIContourSequence.map(({ ContourSequence }) => ContourSequence.length),
      NESTED.map(({ contours }, at) => contours.length - (at === 0 ? 1 : 0)),
    );
  });
});

describe('<segmentation-layer> on Orthanc', { skip: withoutOrthanc }, () => {
  it('shows the series that it names, beside another layer and after a change', async (t) => {
    const routes = {};
    const origin = await siteOf(t, '', routes);
    const site = await startSite({ origins: [origin], cacheSeconds: 0 });
    t.after(() => site.close());
    routes['/'] = pageOf(`<orthanc-gateway url="${site.url}"><dicom-viewport>
      <segmentation-layer id="a"></segmentation-layer><segmentation-layer id="b"></segmentation-layer>
      </dicom-viewport></orthanc-gateway>`);
    const sets = NESTED.slice(0, 3).map((roi, at) =>
      structureSet([roi], { PatientID: 'MRN77', SeriesInstanceUID: `2.25.48${at}`, SOPInstanceUID: `2.25.48${at}.1` }),
    );
    await site.orthanc.upload([...seriesOf('2.25.2', 'CT'), ...sets]);
    const page = await open(t, origin, recording);
    await set(page, 'orthanc-gateway', { token: await site.signIn('ada', ['admin']) });
    await set(page, 'dicom-viewport', { study: '2.25.2', series: '2.25.2.1' });
    const labelsAfter = async (id, series) => {
      await set(page, id, { study: '2.25.2', series });
      await settle(page, id);
      return page.$eval(id, ({ segments }) => segments.map(({ label }) => label));
    };
    assert.deepEqual(await labelsAfter('#a', '2.25.480'), ['GTV']);
    assert.deepEqual(await labelsAfter('#b', '2.25.481'), ['PTV']);
    assert.deepEqual(await labelsAfter('#a', '2.25.482'), ['BODY']);
  });
});
