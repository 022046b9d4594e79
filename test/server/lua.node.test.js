// The scripts as they are shipped, in a real Orthanc.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { promisify } from 'node:util';
import { freePort, pluginPath, startOrthanc } from '../../scripts/orthanc/orthanc.mjs';
import { basic, eventually, fileOf, listen, send, SERVICE, startSite, withoutOrthanc } from '../support/companion.js';
import { writeDicom } from '../support/dicom-writer.js';
import { root, withoutTools } from '../support/prerequisites.js';

const scratch = mkdtempSync(path.join(tmpdir(), 'lua-'));
after(() => rmSync(scratch, { recursive: true }));

function written(name, content) {
  writeFileSync(path.join(scratch, name), content);
  return path.join(scratch, name);
}

const shipped = (name) => (path.isAbsolute(name) ? name : path.join(root, `server/lua/${name}.lua`));
const scripts = (names, DicomElements) => ({ LuaScripts: ['dispatcher', ...names].map(shipped), DicomElements });

async function run(t, settings) {
  const orthanc = await startOrthanc(settings);
  t.after(() => orthanc.close());
  return orthanc;
}

/** Orthanc's DICOM port cannot be bound to loopback, so it serves only the modalities listed, which are there. */
const dicomServer = async (DicomAet, callers) => ({
  DicomServerEnabled: true,
  DicomPort: await freePort(),
  DicomAet,
  DicomCheckModalityHost: true,
  DicomAlwaysAllowEcho: false,
  DicomAlwaysAllowStore: false,
  DicomModalities: Object.fromEntries(callers.map((aet) => [aet, [aet, '127.0.0.1', 1]])),
});

const uidsIn = async (orthanc) =>
  (await orthanc.call('GET', '/instances?expand')).map(({ MainDicomTags }) => MainDicomTags.SOPInstanceUID).sort();
const holds = (orthanc, count) => eventually(async () => (await uidsIn(orthanc)).length === count);
const logs = (orthanc, pattern) => eventually(() => pattern.test(orthanc.log));

describe('Lua scripts', { skip: withoutOrthanc, concurrency: 3 }, () => {
  describe('dispatcher.lua', () => {
    it('runs every definition of a callback, and refuses where one fails', async (t) => {
      const own = (name) =>
        written(
          `${name}.lua`,
          `function OnStoredInstance() print('${name} heard') error('on purpose') end
          function IncomingHttpRequestFilter(_, _, _, _, headers)
            if headers.fail == '${name}' then error('on purpose') end
            if headers.silent ~= '${name}' then return headers.refuse ~= '${name}' end
          end`,
        );
      const orthanc = await run(t, { LuaScripts: [own('early'), shipped('dispatcher'), own('middle'), own('late')] });
      await orthanc.upload([fileOf(1)]);
      await logs(orthanc, /early heard[^]*middle heard[^]*late heard/);
      for (const name of ['early', 'middle', 'late'])
        for (const how of ['fail', 'silent', 'refuse'])
          assert.equal((await send(orthanc.url, '', 'GET /system', { headers: { [how]: name } })).status, 403);
    });

    for (const [settings, message] of [
      [scripts(['http-filter'], {}), /HttpFilter is missing/],
      [scripts(['instance-filter'], { InstanceFilter: { Rejects: [] } }), /has no setting called Rejects/],
      [scripts(['instance-filter'], { InstanceFilter: { Reject: { Modality: 'SR' } } }), /Reject must be a list/],
      [scripts(['routing'], { Routing: { Routes: [{ Peer: 'typo' }] } }), /names typo, which is not/],
      [scripts(['queries'], { Queries: { Incoming: { Remove: ['PatientName'] } } }), /must write tags as/],
      [{ LuaScripts: [shipped('webhook')] }, /List dispatcher.lua first/],
    ])
      it(`stops Orthanc with ${message}`, (t) => assert.rejects(run(t, settings), message));
  });

  describe('http-filter.lua', { concurrency: 1 }, () => {
    let site, front, mine, theirs, link;
    let [asked, answer] = [0, undefined];
    const status = async (who, line, options) => (await send(site.orthanc.url, who, line, options)).status;

    before(async () => {
      // Counts the questions, and can answer in the companion's place.
      front = await listen(async (request, response) => {
        asked++;
        const body = Buffer.concat(await request.toArray());
        if (answer) return answer(response);
        const reply = await site.ask(request.headers.authorization, `POST ${request.url}`, { body });
        response.writeHead(reply.status).end(reply.bytes);
      });
      const HttpFilter = {
        TokenService: front.url,
        Username: 'portal',
        Password: 'portal-password',
        ServerId: 'a',
        UncheckedFolders: ['/app/'],
      };
      const HttpPort = await freePort();
      const orthanc = { url: `http://127.0.0.1:${HttpPort}`, username: 'companion', password: 'own-password' };
      site = await startSite(
        { orthanc, serverId: 'a', cacheSeconds: 2 },
        { HttpPort, HttpTimeout: 5, ...scripts(['http-filter'], { HttpFilter }) },
      );
      site.orthanc.headers.Authorization = basic('companion', 'own-password');
      [mine, theirs] = await site.orthanc.upload([fileOf(1), fileOf(2)]);
      link = await site.share(SERVICE, '2.25.1');
    });
    after(() => Promise.all([site?.close(), front?.close()]));

    it('lets a link read its study, and nothing else', async () => {
      const allowed = [
        `/instances/${mine.ID}/file`,
        `/series/${mine.ParentSeries}`,
        `/studies/${mine.ParentStudy}/series`,
        '/dicom-web/studies/2.25.1/metadata',
      ];
      for (const route of allowed) {
        assert.deepEqual(
          await Promise.all([link, '', `${link}x`].map((who) => status(who, `GET ${route}`))),
          [200, 403, 403],
          route,
        );
      }
      for (const line of [
        `GET /instances/${theirs.ID}/file`,
        'GET /dicom-web/studies/2.25.2/metadata',
        'GET /dicom-web/studies/2.25.1/../2.25.2/metadata',
        'GET /dicom-web/studies?StudyInstanceUID=2.25.1',
        'GET /wado?requestType=WADO&objectUID=2.25.2.1.1',
        `GET /studies/${mine.ParentStudy}/patient`,
        `GET /studies/${mine.ParentStudy}/metadata`,
        `GET /instances/${mine.ID}?_method=delete`,
        `DELETE /instances/${mine.ID}`,
        'POST /dicom-web/studies/2.25.1',
        'POST /tools/find',
        'GET /app/../studies',
        'GET /app/%2e%2e/studies',
      ])
        assert.equal(await status(link, line), 403, line);
      const search = await send(site.orthanc.url, link, 'GET /dicom-web/studies/2.25.1/series?StudyInstanceUID=2.25.2');
      assert.deepEqual(
        search.json.map((row) => row['0020000D'].Value[0]),
        ['2.25.1'],
      );
      assert.equal(await status('', 'GET /app/explorer.html'), 200);
    });

    it('lets users read by label, and an administrator do anything', async () => {
      const [reader, admin] = [await site.signIn('reader', ['reader']), await site.signIn('admin', ['admin'])];
      await site.must(admin, `PUT /studies/${mine.ParentStudy}/labels/heart`);
      const lines = [`GET /instances/${mine.ID}/file`, `GET /instances/${theirs.ID}/file`, 'GET /jobs'];
      assert.deepEqual(await Promise.all(lines.map((line) => status(reader, line))), [200, 403, 403]);
      assert.deepEqual(await Promise.all(lines.map((line) => status(admin, line))), [200, 200, 200]);
    });

    it('asks again only when an answer has run out, and then hears of a revocation', async () => {
      const token = await site.share(SERVICE, '2.25.1');
      const read = () => status(token, `GET /instances/${mine.ID}/file`);
      const before = asked;
      assert.deepEqual(new Set(await Promise.all(Array.from({ length: 12 }, read))), new Set([200]));
      assert.ok(asked - before < 12);
      await site.must(SERVICE, 'POST /tokens/revoke', { body: { 'token-value': token } });
      await eventually(async () => (await read()) === 403);
    });

    it('fails closed', async () => {
      const answers = [
        [200, (response) => response.end('{"granted":true}')],
        [403, (response) => response.end('{"granted":"true","validity":60}')],
        [403, (response) => response.end('<html>')],
        [403, (response) => response.end('{"granted":tru')],
        [403, (response) => response.writeHead(401).end()],
        [403, (response) => response.writeHead(500).end('{"granted":true}')],
        [403, (response) => response.destroy()],
      ];
      for (const [index, [expected, each]] of answers.entries()) {
        const before = asked;
        answer = each;
        assert.equal(await status(`token-${index}`, `GET /instances/${mine.ID}/file`), expected, String(each));
        assert.ok(asked > before);
      }
    });
  });

  it('instance-filter.lua keeps what is accepted and not rejected', async (t) => {
    const InstanceFilter = {
      Accept: [{ Modality: ['CT', 'MR'] }],
      Reject: [{ PatientName: 'QA^(*', RequestOrigin: 'RestApi' }],
    };
    const orthanc = await run(t, scripts(['instance-filter'], { InstanceFilter }));
    const files = [
      {},
      { Modality: 'MR' },
      { PatientName: 'QA^a' },
      { Modality: 'CTA' },
      { Modality: undefined },
      { PatientName: 'QA^(1)' },
    ];
    const stored = await orthanc.upload(files.map((attributes, index) => fileOf(1, 1, index, attributes)));
    assert.deepEqual(
      stored.map(({ Status }) => Status),
      [...Array(3).fill('Success'), ...Array(3).fill('FilteredOut')],
    );
    assert.equal((await uidsIn(orthanc)).length, 3);
  });

  describe('routing.lua', () => {
    const routing = (...Routes) => scripts(['routing'], { Routing: { Routes } });
    const noMr = scripts(['instance-filter'], { InstanceFilter: { Reject: [{ Modality: 'MR' }] } });

    it('deletes only what a peer confirms that it has', async (t) => {
      const peer = await run(t, { ...noMr, AuthenticationEnabled: true, RegisteredUsers: { router: 'pass' } });
      peer.headers.Authorization = basic('router', 'pass');
      const route = { Peer: 'archive', When: { Modality: ['CT', 'MR'] }, Delete: true };
      const orthanc = await run(t, { ...routing(route), OrthancPeers: { archive: [peer.url, 'router', 'pass'] } });
      await orthanc.upload([fileOf(1), fileOf(2, 1, 1, { Modality: 'MR' }), fileOf(3, 1, 1, { Modality: 'US' })]);
      await logs(orthanc, /archive does not confirm/);
      await holds(orthanc, 2);
      assert.deepEqual([await uidsIn(peer), await uidsIn(orthanc)], [['2.25.1.1.1'], ['2.25.2.1.1', '2.25.3.1.1']]);

      await peer.stop();
      await orthanc.upload([fileOf(4)]);
      await logs(orthanc, /was not sent to archive/);
      await holds(orthanc, 3);
      await peer.start();
      await orthanc.upload([fileOf(4)]);
      await Promise.all([holds(peer, 2), holds(orthanc, 2)]);
    });

    it('sends a modified copy to a modality, and deletes once C-FIND shows it', async (t) => {
      const server = await dicomServer('PACS', ['ORTHANC']);
      const pacs = await run(t, { ...noMr, ...server });
      const route = {
        Modality: 'pacs',
        Replace: { PatientName: 'Trial^1', StudyID: '1.20' },
        Remove: ['PatientSex'],
        Delete: true,
      };
      const orthanc = await run(t, {
        ...routing(route),
        DicomModalities: { pacs: ['PACS', '127.0.0.1', server.DicomPort] },
      });
      await orthanc.upload([fileOf(1, 1, 1, { PatientSex: 'F' }), fileOf(2, 1, 1, { Modality: 'MR' })]);
      await logs(orthanc, /pacs does not confirm/);
      await holds(orthanc, 1);
      assert.deepEqual(await uidsIn(orthanc), ['2.25.2.1.1']);
      const [id, ...others] = await pacs.call('GET', '/instances');
      const tags = await pacs.call('GET', `/instances/${id}/simplified-tags`);
      assert.deepEqual(
        [tags.PatientName, tags.StudyID, tags.PatientSex, tags.SeriesInstanceUID, others],
        ['Trial^1', '1.20', undefined, '2.25.1.1', []],
      );
    });

    for (const [name, route, ending] of [
      ['plainly', {}, /has been to other already/],
      ['and delete', { Delete: true }, /has been to other already/],
      ['and modify', { Replace: { StudyID: 'x' } }, /is a modified copy already/],
    ]) {
      it(`ends the loop of two servers that route to each other ${name}, and loses nothing`, async (t) => {
        const ports = [await freePort(), await freePort()];
        const start = (own) =>
          run(t, {
            ...routing({ Peer: 'other', ...route }),
            HttpPort: ports[own],
            HttpTimeout: 2,
            OrthancPeers: { other: [`http://127.0.0.1:${ports[1 - own]}/`] },
          });
        const pair = await Promise.all([start(0), start(1)]);
        await pair[0].upload([fileOf(1)]);
        await eventually(() => pair.some(({ log }) => ending.test(log)));
        const jobs = async () => (await Promise.all(pair.map((each) => each.call('GET', '/jobs?expand')))).flat();
        await eventually(async () => (await jobs()).every(({ State }) => State === 'Success'));
        assert.ok((await jobs()).length <= 2);
        assert.ok((await Promise.all(pair.map(uidsIn))).flat().includes('2.25.1.1.1'));
      });
    }
  });

  it('webhook.lua tells of stable, updated and deleted resources, and of jobs', async (t) => {
    const heard = [];
    const hook = await listen(async (request, response) => {
      heard.push({ key: request.headers['x-key'], ...JSON.parse(Buffer.concat(await request.toArray())) });
      response.end();
    });
    t.after(hook.close);
    const orthanc = await run(t, {
      ...scripts(['webhook', 'routing'], {
        Webhook: { Url: hook.url, Headers: { 'X-Key': 'k' } },
        Routing: { Routes: [{ Peer: 'down' }] },
      }),
      StableAge: 1,
      OrthancPeers: { down: [`http://127.0.0.1:${await freePort()}/`] },
    });
    const event = (name) => eventually(() => heard.find(({ event }) => event === name));
    const [{ ParentStudy: id }] = await orthanc.upload([fileOf(1, 1, 1, { StudyInstanceUID: '1.20' })]);
    assert.deepEqual(await event('StableStudy'), { key: 'k', event: 'StableStudy', id, uid: '1.20' });
    assert.equal((await event('JobFailure')).id, (await event('JobSubmitted')).id);
    await logs(orthanc, /was not sent to down/);
    const job = await orthanc.call('POST', `/studies/${id}/archive`, { Asynchronous: true });
    assert.equal((await event('JobSuccess')).id, job.ID);
    await orthanc.call('PUT', `/studies/${id}/metadata/2000`, 'x');
    assert.equal((await event('UpdatedStudy')).id, id);
    await event('StablePatient');
    await orthanc.call('DELETE', `/studies/${id}`);
    assert.equal((await event('DeletedStudy')).id, id);
    assert.doesNotMatch(JSON.stringify(heard), /Study\^|P1/);
  });

  it('queries.lua cleans incoming, outgoing and worklist queries', { skip: withoutTools('findscu') }, async (t) => {
    const server = await dicomServer('PACS', ['FINDSCU', 'ORTHANC']);
    mkdirSync(path.join(scratch, 'worklists'));
    for (const [PatientID, Modality] of [
      ['W1', 'CT'],
      ['W2', 'MR'],
    ])
      written(
        `worklists/${PatientID}.wl`,
        writeDicom({ PatientID, '00400100 SQ': [{ Modality, '00400001 AE': 'ROOM1' }] }),
      );
    const Queries = {
      Incoming: { Remove: ['0008,0050'], RemovePrivate: true, ClearStars: true },
      Worklist: { Clear: ['0040,0001'], Set: { '0008,0060': 'MR' } },
    };
    const echo = written(
      'echo.lua',
      'function IncomingFindRequestFilter(query) print("got " .. DumpJson(query, true)) return query end',
    );
    const pacs = await run(t, {
      ...server,
      ...scripts(['queries', echo], { Queries }),
      Plugins: [pluginPath('ModalityWorklists')],
      Worklists: { Enable: true, Database: path.join(scratch, 'worklists') },
    });
    await pacs.upload([fileOf(1), fileOf(2)]);
    async function patientsFound(model, ...keys) {
      const args = [
        model,
        '-aec',
        'PACS',
        ...['PatientID', ...keys].flatMap((key) => ['-k', key]),
        '127.0.0.1',
        server.DicomPort,
      ];
      const { stdout, stderr } = await promisify(execFile)('findscu', args);
      return [...(stdout + stderr).matchAll(/\(0010,0020\) LO \[(\w+)/g)].map(([, id]) => id).sort();
    }
    const odd = ['QueryRetrieveLevel=STUDY', 'AccessionNumber=none', 'PatientName=*', '0009,0010=MAKER'];
    assert.deepEqual(await patientsFound('-S', ...odd), ['P1', 'P2']);
    await logs(pacs, /got {/);
    assert.deepEqual(JSON.parse(/got ({.*})/.exec(pacs.log)[1]), {
      '0008,0052': 'STUDY',
      '0010,0010': '',
      '0010,0020': '',
    });
    assert.deepEqual(await patientsFound('-W', '(0040,0100)[0].Modality=CT', '(0040,0100)[0].(0040,0001)=ROOM2'), [
      'W2',
    ]);

    const asker = await run(t, {
      ...scripts(['queries'], { Queries: { Outgoing: { Set: { '0010,0020': 'P2' } } } }),
      DicomModalities: { pacs: ['PACS', '127.0.0.1', server.DicomPort] },
    });
    const { Path } = await asker.call('POST', '/modalities/pacs/query', { Level: 'Study', Query: {} });
    assert.deepEqual(
      (await asker.call('GET', `${Path}/answers?expand&simplify`)).map(({ PatientID }) => PatientID),
      ['P2'],
    );
  });
});
