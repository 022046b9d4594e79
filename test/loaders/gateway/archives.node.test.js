import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { Connection } from '../../../loaders/servers/connection.ts';
import { Session } from '../../../loaders/servers/session.ts';
import { store } from '../../../loaders/servers/store.ts';
import { startOrthanc } from '../../../scripts/orthanc/orthanc.mjs';
import { answer, seriesOf, sliceOf, startFront, withoutOrthanc } from '../../support/gateway.js';

const FILTER = "function ReceivedInstanceFilter(dicom) return dicom.PatientID ~= 'FILTERED' end";

const sessionOf = (url, settings = {}) => new Session(new Connection(url, { settings: () => settings }));
const uidsOf = ({ studies }) => studies.map(({ uid }) => uid).sort();

for (const [name, settings, route] of [
  ['DICOMweb', {}, /^\/dicom-web\//],
  ["Orthanc's own API, without the plugin", { Plugins: [] }, /^\/tools\/find/],
]) {
  describe(name, { skip: withoutOrthanc }, () => {
    const folder = mkdtempSync(path.join(tmpdir(), 'filter-'));
    let orthanc, session;
    before(async () => {
      writeFileSync(path.join(folder, 'filter.lua'), FILTER);
      orthanc = await startOrthanc({ ...settings, LuaScripts: [path.join(folder, 'filter.lua')] });
      await orthanc.upload([
        ...seriesOf(1, 2, 5),
        ...seriesOf(1, 1, 1, { Modality: 'MR' }),
        sliceOf(2, 1, 0, { SpecificCharacterSet: 'ISO_IR 192', PatientName: 'Müller^Zoë', '00080050 SH': 'A&B 7' }),
        ...[3, 4, 5].map((study) => sliceOf(study, 1, 0)),
      ]);
      session = sessionOf(orthanc.url);
    });
    after(() => (rmSync(folder, { recursive: true }), orthanc.close()));

    it('is found by itself, once', async (t) => {
      const front = await startFront(t, orthanc.url);
      const own = sessionOf(front.url);
      await own.searchStudies();
      front.requests.length = 0;
      await own.searchStudies();
      assert.ok(
        front.requests.length > 0 && front.requests.every(({ url }) => route.test(url) && !url.endsWith('limit=1')),
      );
    });

    it('describes a study and its series', async () => {
      const [study] = (await session.searchStudies({ patientId: 'P1' })).studies;
      assert.deepEqual(
        { ...study, modalities: study.modalities.sort() },
        {
          uid: '2.25.1',
          patientName: 'Patient^Number1',
          patientId: 'P1',
          accessionNumber: '',
          date: '20260101',
          description: '',
          modalities: ['CT', 'MR'],
          seriesCount: 2,
        },
      );
      assert.deepEqual(await session.listSeries('2.25.1'), [
        { uid: '2.25.1.1', number: 1, modality: 'MR', description: 'Series 1 of 1', instanceCount: 1 },
        { uid: '2.25.1.2', number: 2, modality: 'CT', description: 'Series 2 of 1', instanceCount: 5 },
      ]);
    });

    it('searches by each field', async () => {
      const cases = [
        [{ patientName: '*müller*' }, [2]],
        [{ patientName: 'Patient^Number3' }, [3]],
        [{ accessionNumber: 'A&B 7' }, [2]],
        [{ date: '20260102-20260104' }, [2, 3, 4]],
        [{ date: '20260105-' }, [5]],
        [{ modality: 'MR' }, [1]],
        [{ uid: '2.25.3' }, [3]],
        [{ patientId: 'nobody' }, []],
      ];
      for (const [query, wanted] of cases)
        assert.deepEqual(
          uidsOf(await session.searchStudies(query)),
          wanted.map((study) => `2.25.${study}`),
          JSON.stringify(query),
        );
    });

    it('pages through every study once', async () => {
      const pages = await Promise.all([0, 2, 4].map((offset) => session.searchStudies({ limit: 2, offset })));
      assert.deepEqual(
        pages.map(({ more }) => more),
        [true, true, false],
      );
      assert.equal(new Set(pages.flatMap(uidsOf)).size, 5);
    });

    it('refuses a search that the server would answer with everything', async () => {
      for (const query of [{ patient: 'x' }, { limit: 0 }, { offset: -1 }])
        await assert.rejects(session.searchStudies(query), { code: 'invalid-query' });
      for (const uid of ['*', '..', '', '1.2/../3'])
        await assert.rejects(session.listSeries(uid), { code: 'invalid-source' });
    });

    it('stores a file, and gives it back as it was', async () => {
      const file = sliceOf(20, 1, 0, { Modality: 'SR' });
      const progress = [];
      const address = await store(session, new Blob([file]), { onProgress: (fraction) => progress.push(fraction) });
      assert.deepEqual(
        [address, progress.at(-1)],
        [{ study: '2.25.20', series: '2.25.20.1', instance: '2.25.20.1.0' }, 1],
      );
      assert.deepEqual(await (await session.archive()).file(address, {}), file);
      await store(session, file);
    });

    it('does not call a report stored if the server keeps an earlier one of its UID', async () => {
      await store(session, sliceOf(21, 1, 0, { Modality: 'SR' }));
      await assert.rejects(store(session, sliceOf(21, 1, 0, { Modality: 'SR', SeriesDescription: 'Edited' })), {
        code: 'not-stored',
      });
    });

    it('does not call a file stored that a filter discards', async () => {
      await assert.rejects(store(session, sliceOf(22, 1, 0, { PatientID: 'FILTERED' })), { code: 'not-stored' });
    });

    it('says so if it cannot confirm', async (t) => {
      let sent = false;
      const front = await startFront(t, orthanc.url, ({ method, url }, response) => {
        if (sent) return answer(response, 403, {});
        sent = method === 'POST' && url !== '/tools/find';
        return false;
      });
      await assert.rejects(store(sessionOf(front.url), sliceOf(23, 1, 0)), { code: 'not-confirmed' });
    });

    it('names what is wrong with a file before sending it', async () => {
      const cases = [
        [new File(['hello'], 'notes.txt'), { code: 'not-dicom', source: 'notes.txt' }],
        [sliceOf(24, 1, 0).slice(0, -10), { code: 'truncated' }],
        [sliceOf(24, 1, 0, { StudyInstanceUID: undefined }), { code: 'not-stored' }],
      ];
      for (const [file, wanted] of cases) await assert.rejects(store(session, file), wanted);
      assert.deepEqual(uidsOf(await session.searchStudies({ patientId: 'P24' })), []);
    });
  });
}

// Stand-ins, for what PS3.18 allows and Orthanc never does.
describe('another DICOMweb server', () => {
  const row = (tag, uid) => ({ [tag]: { vr: 'UI', Value: [uid] } });

  it('may be at its own root, and answer 204 for no match', async (t) => {
    const server = await startFront(
      t,
      undefined,
      ({ url }, response) => url.startsWith('/v2/studies?') && response.writeHead(204).end(),
    );
    assert.deepEqual(await sessionOf(`${server.url}/v2/`).searchStudies(), { studies: [], more: false });
  });

  it('may cap its pages', async (t) => {
    const server = await startFront(t, undefined, ({ url }, response) => {
      const offset = Number(new URL(url, server.url).searchParams.get('offset'));
      const rows = ['1', '2', '3', '4', '5'].slice(offset, offset + 2).map((uid) => row('0020000E', uid));
      return answer(response, 200, rows, {
        Warning: '299 server: There are 3 additional results that can be requested',
      });
    });
    const session = sessionOf(server.url, { protocol: 'dicomweb' });
    assert.equal((await session.listSeries('1.2')).length, 5);
    assert.equal((await session.searchStudies()).more, true);
  });

  it('may list a failure in an answer of 202', async (t) => {
    const failed = { '00081198': { vr: 'SQ', Value: [{ '00081197': { vr: 'US', Value: [0xa700] } }] } };
    const server = await startFront(t, undefined, (_, response) => answer(response, 202, failed));
    await assert.rejects(store(sessionOf(`${server.url}/rs`), sliceOf(1, 1, 0)), {
      code: 'not-stored',
      message: /a700/,
    });
  });

  it('is told from a web page', async (t) => {
    const server = await startFront(t, undefined, (_, response) => response.end('<html>Sign in</html>'));
    await assert.rejects(sessionOf(server.url).searchStudies(), { code: 'invalid-response' });
  });
});
