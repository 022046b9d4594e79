import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { request } from 'node:http';
import { after, before, describe, it } from 'node:test';
import { freePort } from '../../scripts/orthanc/orthanc.mjs';
import {
  eventually,
  fileOf,
  listen,
  PAGE,
  SECRET,
  send,
  SERVICE,
  startSite,
  stow,
  withoutOrthanc,
} from '../support/companion.js';
import { root } from '../support/prerequisites.js';

const linkTo = (DicomUid) => ({ body: { Resources: [{ Level: 'study', DicomUid }], ValidityDuration: 60 } });

/** Passes a request on, and the answer back. */
const relay = (url, incoming, outgoing) =>
  incoming.pipe(
    request(url + incoming.url, { method: incoming.method, headers: incoming.headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    ),
  );

describe('the proxy', { skip: withoutOrthanc }, () => {
  let site, admin, member, stored, link, file;

  before(async () => {
    const limits = { uploadBytes: 20_000, linksPerMinute: 10_000 };
    const filter = {
      LuaScripts: ['dispatcher', 'instance-filter'].map((name) => `${root}/server/lua/${name}.lua`),
    };
    site = await startSite(
      { tokenHeaders: ['X-Key'], tokenArguments: ['key'], limits },
      { ...filter, DicomElements: { InstanceFilter: { Reject: [{ Modality: 'MR' }] } }, HttpCompressionEnabled: true },
    );
    [admin, member] = [await site.signIn('admin', ['admin']), await site.signIn('member', ['cardiology'])];
    [stored] = await site.orthanc.upload([fileOf(1)]);
    file = `GET /instances/${stored.ID}/file`;
    link = await site.share(admin, '2.25.1');
  });
  after(() => site?.close());

  it('gives the stored bytes for a token in a configured place, and keeps them out of caches', async () => {
    for (const [who, line, headers] of [
      [link, file],
      ['', file, { 'x-key': link }],
      ['', file, { Authorization: `bearer ${link}` }],
      ['', `${file}?key=${link}`],
    ]) {
      const answer = await site.ask(who, line, { headers: { 'Accept-Encoding': 'gzip', ...headers } });
      assert.deepEqual(
        [answer.bytes, answer.headers['content-type'], answer.headers['cache-control']],
        [fileOf(1), 'application/dicom', 'no-store'],
      );
    }
    assert.equal(
      (await site.ask('', `${file}?token=${link}`, { headers: { token: link, Cookie: `key=${link}` } })).status,
      401,
    );
  });

  it('points the URLs in answers at itself', async () => {
    const [row] = await site.must(link, 'GET /dicom-web/studies');
    const [instance] = await site.must(link, 'GET /dicom-web/studies/2.25.1/metadata', {
      headers: { Forwarded: 'host=elsewhere' },
    });
    assert.equal(row['00081190'].Value[0], `${site.url}/dicom-web/studies/2.25.1`);
    assert.ok(instance['7FE00010'].BulkDataURI.startsWith(`${site.url}/dicom-web/`));
  });

  it('passes on lists and names in a query, and searches every study of a link', async () => {
    await site.orthanc.upload([fileOf(81), fileOf(82)]);
    const Resources = ['2.25.81', '2.25.82'].map((DicomUid) => ({ Level: 'study', DicomUid }));
    const body = { Resources, ValidityDuration: 60 };
    const { Token: both } = await site.must(admin, 'PUT /auth/tokens/viewer-instant-link', { body });
    const found = async (who, query) =>
      (await site.must(who, `GET /dicom-web/studies${query}`)).map((row) => row['0020000D'].Value[0]).sort();
    assert.deepEqual(await found(both, ''), ['2.25.81', '2.25.82']);
    assert.deepEqual(await found(admin, '?StudyInstanceUID=2.25.81,2.25.82'), ['2.25.81', '2.25.82']);
    assert.deepEqual(await found(admin, '?PatientName=Stud?%5E82'), ['2.25.82']);
    const frame = '/dicom-web/studies/2.25.81/series/2.25.81.1/instances/2.25.81.1.1/frames/1';
    const { status, headers } = await site.ask(both, `GET ${frame}/rendered?viewport=8,8`, {
      headers: { Accept: 'image/jpeg' },
    });
    assert.deepEqual([status, headers['content-type']], [200, 'image/jpeg']);
  });

  it('gives CORS headers to listed origins only, on refusals too', async () => {
    const asking = { 'Access-Control-Request-Method': 'GET', 'Access-Control-Request-Headers': 'authorization,x-key' };
    const preflight = await site.ask('', 'OPTIONS /dicom-web/studies', { headers: { Origin: PAGE, ...asking } });
    assert.deepEqual(
      [preflight.status, preflight.headers['access-control-allow-headers']],
      [204, 'accept, authorization, content-type, x-key'],
    );
    for (const [who, line, headers] of [
      [link, file],
      ['', file],
      [link, 'GET /jobs'],
      [link, 'GET /a/../b'],
      ['', 'OPTIONS /a', asking],
    ]) {
      const allowed = async (Origin) =>
        (await site.ask(who, line, { headers: { Origin, ...headers } })).headers['access-control-allow-origin'];
      assert.deepEqual(await Promise.all([PAGE, `${PAGE}0`, 'null'].map(allowed)), [PAGE, undefined, undefined]);
    }
  });

  it('stores for a user with labels, and reports truly what Orthanc discards', async () => {
    const { status, json } = await site.ask(
      member,
      'POST /dicom-web/studies',
      stow(fileOf(2), fileOf(2, 2, 1, { Modality: 'MR' })),
    );
    const listed = (tag) => json[tag].Value.map((item) => item['00081155'].Value[0]);
    assert.deepEqual([status, listed('00081199'), listed('00081198')], [202, ['2.25.2.1.1'], ['2.25.2.2.1']]);
    const colleague = await site.signIn('colleague', ['cardiology']);
    const { ID, ParentStudy } = await site.must(colleague, 'POST /instances', { body: fileOf(2, 3) });
    assert.deepEqual((await site.ask(member, `GET /instances/${ID}/file`)).bytes, fileOf(2, 3));
    assert.equal((await site.ask(member, 'POST /instances', { body: fileOf(1, 2) })).status, 403);
    assert.equal((await site.ask(member, `PUT /studies/${ParentStudy}/labels/lung`)).status, 403);
    assert.equal((await site.ask(member, `PUT /studies/${ParentStudy}/grants/anyone`)).status, 403);
    await site.must(member, `DELETE /studies/${ParentStudy}/labels/heart`);
    assert.equal((await site.ask(colleague, `GET /instances/${ID}/file`)).status, 403);
  });

  it('limits bodies, whether or not they state their length', async () => {
    const large = fileOf(3, 1, 1, { '00420011 OB': new Uint8Array(20_000) });
    for (const headers of [{}, { 'Transfer-Encoding': 'chunked' }]) {
      for (const who of [admin, member])
        assert.equal((await site.ask(who, 'POST /instances', { headers, body: large })).status, 413);
      assert.equal(
        (await site.ask('', 'POST /auth/tokens/decode', { headers, body: { TokenValue: 'x'.repeat(300_000) } })).status,
        413,
      );
      await site.must(admin, 'POST /dicom-web/studies', {
        body: stow(fileOf(4)).body,
        headers: { ...stow().headers, ...headers },
      });
    }
    const found = async (uid) => (await site.orthanc.call('POST', '/tools/lookup', uid)).length;
    assert.deepEqual([await found('2.25.3'), await found('2.25.4')], [0, 1]);
  });

  it('limits how fast each caller makes links', async () => {
    const { ask } = await site.another({ limits: { linksPerMinute: 3 } });
    const mint = (who) => ask(who, 'PUT /auth/tokens/viewer-instant-link', linkTo('2.25.1'));
    const answers = await Promise.all(Array(5).fill(admin).map(mint));
    assert.deepEqual(answers.map(({ status }) => status).sort(), [200, 200, 200, 429, 429]);
    assert.match(answers.find(({ status }) => status === 429).headers['retry-after'], /^[1-6]\d?$/);
    assert.equal((await mint(SERVICE)).status, 200);
  });

  it('logs each grant, refusal, share and revocation, and no token or name', async () => {
    const { ask, must, share, audit, companion } = await site.another();
    const token = await share(admin, '2.25.1');
    await must('', `GET /dicom-web/studies?PatientName=Study^1&key=${token}`);
    await ask(token, `DELETE /studies/${token}`);
    await ask(token, 'GET /studies/%2e%2e/%0a');
    await must(SERVICE, 'POST /tokens/validate', {
      body: { level: 'study', method: 'get', 'dicom-uid': '9', 'token-value': token },
    });
    await must(admin, 'POST /auth/tokens/revoke', { body: { TokenValue: token } });
    await eventually(() => audit().length === 6);
    const [made, ...rest] = audit();
    assert.deepEqual(
      [made.event, made.caller, made.resources],
      ['share', 'user:admin', [{ level: 'study', id: stored.ParentStudy, uid: '2.25.1' }]],
    );
    assert.deepEqual(
      rest.map(({ event, status, caller, path }) => [event, status, caller, path]),
      [
        ['grant', 200, made.link, '/dicom-web/studies'],
        ['refusal', 403, made.link, '/studies/[token]'],
        ['refusal', 400, undefined, '/studies/%2e%2e/%0a'],
        ['refusal', 200, 'service:portal', '/tokens/validate'],
        ['revoke', 200, 'user:admin', '/auth/tokens/revoke'],
      ],
    );
    for (const hidden of [token.split('.')[2], admin.split('.')[2], SECRET, 'portal-password', 'Study^'])
      assert.ok(!(companion.stdout + companion.stderr).includes(hidden));
  });

  it("answers 503, not 401, while the provider's keys cannot be read", async () => {
    const { ask } = await site.another({ oidc: { ...site.oidc, jwksUri: `http://127.0.0.1:${await freePort()}/` } });
    assert.deepEqual([(await ask(admin, file)).status, (await ask(link, file)).status], [503, 200]);
  });

  describe('with a tap on the line to Orthanc', () => {
    let tap, tapped, instead;
    const seen = [];
    const fetchFile = (signal) => fetch(tapped.url + file.slice(4), { headers: { 'X-Key': link }, signal });

    before(async () => {
      tap = await listen((incoming, outgoing) => {
        seen.push(incoming);
        if (instead && incoming.url.endsWith('/file')) instead(outgoing);
        else relay(site.orthanc.url, incoming, outgoing);
      });
      tapped = await site.another({ orthanc: { url: tap.url, timeoutSeconds: 3 }, cacheSeconds: 300 });
    });
    after(() => tap?.close());

    it("decides once a study, and sends Orthanc none of the caller's credentials", async () => {
      const instances = await site.orthanc.upload([2, 3, 4, 5].map((instance) => fileOf(1, 1, instance)));
      const read = (path) =>
        tapped.must(link, `GET ${path}?key=${link}`, { headers: { Cookie: 'a=b', 'X-Key': link } });
      await Promise.all([read(`/instances/${stored.ID}/tags`), read('/dicom-web/studies/2.25.1/metadata')]);
      const before = seen.length;
      for (const [index, { ID }] of instances.entries()) {
        await read(`/instances/${ID}/tags`);
        await read(`/dicom-web/studies/2.25.1/series/2.25.1.1/instances/2.25.1.1.${index + 2}/metadata`);
      }
      assert.equal(seen.length - before, 8);
      assert.doesNotMatch(JSON.stringify(seen.map(({ url, headers }) => [url, headers])), /eyJ|cookie/);
    });

    it('streams, and hangs up on Orthanc when the caller does', async () => {
      let closed;
      instead = (outgoing) => ((closed = once(outgoing, 'close')), outgoing.write('first'));
      const reader = (await fetchFile()).body.getReader();
      assert.equal(Buffer.from((await reader.read()).value).toString(), 'first');
      await reader.cancel();
      await closed;
    });

    it('waits for a slow answer on a connection that it has used before', async () => {
      await tapped.must(admin, 'GET /system');
      instead = (outgoing) => setTimeout(() => outgoing.end('late'), 900);
      assert.equal(await (await fetchFile()).text(), 'late');
    });

    it('never passes off half an answer as whole', async () => {
      instead = (outgoing) => outgoing.write('half', () => outgoing.destroy());
      await assert.rejects(async () => (await fetchFile()).arrayBuffer());
    });

    it('gives up on an Orthanc that is silent, before or during its answer', async () => {
      let count = 0;
      instead = (outgoing) => count++ && outgoing.write('half');
      const outcome = async () => {
        const response = await fetchFile();
        return response.text().then(
          () => response.status,
          () => 'broken',
        );
      };
      assert.deepEqual((await Promise.all([outcome(), outcome()])).sort(), [504, 'broken']);
    });

    it("does not pass on Orthanc's refusal of the companion as a refusal of the caller", async () => {
      instead = (outgoing) => outgoing.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
      assert.equal((await fetchFile()).status, 502);
    });
  });

  it('fails closed while Orthanc is stopped, and recovers', async () => {
    const { ask, must, share } = await site.another();
    const token = await share(admin, '2.25.1');
    await site.orthanc.stop();
    for (const line of [file, 'GET /auth/health']) assert.equal((await ask(token, line)).status, 502);
    const body = { level: 'study', method: 'get', 'dicom-uid': '2.25.1', 'token-value': token };
    assert.deepEqual(await must(SERVICE, 'POST /tokens/validate', { body }), { granted: false, validity: 1 });
    assert.match((await ask('', `GET /auth/landing?token=${token}`)).text, /cannot be opened just now/);
    await site.orthanc.start();
    assert.equal((await ask(token, file)).status, 200);
  });
});

for (const CheckRevisions of [false, true]) {
  describe(`two copies behind a balancer, with CheckRevisions ${CheckRevisions}`, { skip: withoutOrthanc }, () => {
    let copies, balancer, alice, bob;
    const ask = (who, line, options) => send(balancer.url, who, line, options);
    const onEach = (who, line) => Promise.all(copies.map(async (copy) => (await copy.ask(who, line)).status));

    before(async () => {
      const site = await startSite({ ownership: true, cacheSeconds: 1 }, { CheckRevisions });
      copies = [site, await site.another()];
      let turn = 0;
      balancer = await listen((incoming, outgoing) => relay(copies[turn++ % 2].url, incoming, outgoing));
      [alice, bob] = [await site.signIn('alice', ['member']), await site.signIn('bob', ['member'])];
    });
    after(() => Promise.all([copies?.[0].close(), balancer?.close()]));

    it('agree on the owner of a study whose files arrive at once', async () => {
      const answers = await Promise.all(
        [1, 2, 3, 4, 5, 6].map((n) => ask(alice, 'POST /instances', { body: fileOf(1, 1, n) })),
      );
      assert.deepEqual(
        answers.map(({ json }) => json.Status),
        Array(6).fill('Success'),
      );
      const line = 'GET /dicom-web/studies/2.25.1/metadata';
      assert.deepEqual(
        [await onEach(alice, line), await onEach(bob, line)],
        [
          [200, 200],
          [403, 403],
        ],
      );
    });

    it('never let two users share a new study by racing for it', async () => {
      for (let study = 10; study < 16; study++) {
        const PatientIDs = study % 2 ? ['a', 'b'] : ['a', 'a'];
        const answers = await Promise.all(
          [alice, bob].map((who, n) =>
            ask(who, 'POST /instances', { body: fileOf(study, 1, n, { PatientID: PatientIDs[n] }) }),
          ),
        );
        const winners = answers.filter(({ status }) => status === 200).map(({ json }) => json.ID);
        assert.ok(
          winners.length <= 1 && answers.every(({ status }) => status < 500),
          answers.map(({ text }) => text).join(),
        );
        const body = { Level: 'Instance', Query: { StudyInstanceUID: `2.25.${study}` } };
        assert.deepEqual(await copies[0].orthanc.call('POST', '/tools/find', body), winners);
      }
    });

    it("honour each other's links, and lose no revocation", async () => {
      const { ParentStudy } = (await ask(alice, 'POST /instances', { body: fileOf(2) })).json;
      const line = `GET /studies/${ParentStudy}`;
      await onEach(alice, line);
      const minted = await Promise.all(
        Array.from({ length: 7 }, () => ask(alice, 'PUT /auth/tokens/viewer-instant-link', linkTo('2.25.2'))),
      );
      const [kept, ...tokens] = minted.map(({ json }) => json.Token);
      for (const token of [kept, ...tokens]) assert.deepEqual(await onEach(token, line), [200, 200]);
      await Promise.all(tokens.map((TokenValue) => ask(alice, 'POST /auth/tokens/revoke', { body: { TokenValue } })));
      for (const token of tokens) await eventually(async () => String(await onEach(token, line)) === '401,401');
      assert.deepEqual(await onEach(kept, line), [200, 200]);
      await ask(alice, `DELETE /studies/${ParentStudy}/links`);
      await eventually(async () => String(await onEach(kept, line)) === '401,401');
    });
  });
}

const withoutSample = !existsSync(`${root}/stories/public/sample`) && 'no sample study; run npm test';

describe('npm run orthanc', { skip: withoutOrthanc || withoutSample }, () => {
  it('serves the sample study, and stops everything when it is interrupted', async (t) => {
    const child = spawn(process.execPath, ['scripts/orthanc/local.mjs'], {
      cwd: root,
      env: { ...process.env, PORT: '0' },
    });
    t.after(() => child.kill());
    const printed = String(await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]));
    const valueOf = (name) => new RegExp(`^${name}: (\\S+)`, 'm').exec(printed)?.[1] ?? assert.fail(printed);
    for (const token of [valueOf('User token'), valueOf('Share token')]) {
      const { json } = await send(
        valueOf('Companion'),
        token,
        `GET /dicom-web/studies/${valueOf('Sample study')}/series`,
      );
      assert.deepEqual(
        json.map((row) => row['00201209'].Value[0]).sort((a, b) => a - b),
        [1, 1, 1, 1, 1, 5, 90, 120],
      );
    }
    child.kill('SIGINT');
    await once(child, 'exit');
    for (const name of ['Orthanc', 'Companion']) await assert.rejects(fetch(valueOf(name)));
  });
});
