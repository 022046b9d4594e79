import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { transcode } from '../loaders/codecs/encoders.js';
import { FLAT, flatFile, WASM_FORMATS } from '../support/compressed.js';
import { ctSeries, image, writeDicom } from '../support/dicom-writer.js';
import { gzippedSize, outcomeOf, serve, useBrowser } from '../support/pages.js';
import { root, withoutTools } from '../support/prerequisites.js';

const open = useBrowser();

const CORS = { 'Access-Control-Allow-Origin': '*' };

const pageWith = (attributes, origin = '') =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="/icon"><script type="module" src="${origin}/dicom-elements.js"></script><dicom-viewport ${attributes}></dicom-viewport>`;

/** The policy as the manual gives it. */
function documentedPolicy(cdn) {
  const manual = readFileSync(path.join(root, 'docs/embedding.md'), 'utf8');
  return /^Content-Security-Policy:([^`]+)/m
    .exec(manual)[1]
    .replace(/\s+/g, ' ')
    .replaceAll('https://cdn.example', cdn)
    .trim();
}

/** Shows a file with the script on another origin, under a policy. */
async function embed(t, file, editPolicy = (policy) => policy) {
  const cdn = await serve(t, {}, { headers: CORS });
  const headers = { 'Content-Security-Policy': editPolicy(documentedPolicy(cdn.origin)) };
  const site = await serve(t, { '/': pageWith('src="a.dcm" controls info', cdn.origin), '/a.dcm': file }, { headers });
  const page = await open(t, site.origin);
  return { page, outcome: await outcomeOf(page), cdn };
}

describe('from another origin, under the documented policy', () => {
  for (const format of WASM_FORMATS) {
    it(`decodes ${format} in a worker`, async (t) => {
      const { page, outcome, cdn } = await embed(t, await flatFile(format));
      assert.deepEqual([outcome, page.problems], [FLAT, []]);
      assert.ok(!cdn.served.some((file) => file.includes('-codec-')), 'the main thread loaded a codec');
      assert.equal(cdn.served.filter((file) => file.includes('-wasm-')).length, 1);
      const styled = (viewport) => getComputedStyle(viewport.shadowRoot.querySelector('.controls')).display;
      assert.equal(await page.$eval('dicom-viewport', styled), 'flex');
    });

    it(`decodes ${format} on the main thread if workers are forbidden`, async (t) => {
      const forbid = (policy) => policy.replace('worker-src blob:', "worker-src 'none'");
      const { page, outcome } = await embed(t, await flatFile(format), forbid);
      assert.deepEqual([outcome, page.problems], [FLAT, ['worker-src']]);
    });
  }

  const byTool = [
    ['RLE', 'dcmcrle', [], Uint16Array],
    ['lossless JPEG', 'dcmcjpeg', ['+e1'], Uint16Array],
    ['12-bit JPEG', 'dcmcjpeg', ['+ee', '+bt', '+q', '100', '+sp'], Uint16Array],
    ['8-bit JPEG', 'dcmcjpeg', ['+eb', '+q', '100'], Uint8Array],
  ];
  for (const [name, tool, options, Type] of byTool) {
    it(`decodes ${name}`, { skip: withoutTools(tool) }, async (t) => {
      const pixels = new Type(32 * 32)
        .fill(200)
        .fill(0, -1)
        .fill(Type === Uint8Array ? 255 : 4095, -2, -1);
      const attributes = { Rows: 32, SOPInstanceUID: '2.25.5', BitsStored: Type === Uint8Array ? 8 : 12 };
      const { page, outcome } = await embed(t, transcode(tool, options, image(pixels, attributes)));
      assert.deepEqual([outcome.value, page.problems], [200, []]);
    });
  }

  it('says what to allow if WebAssembly is forbidden', async (t) => {
    const { outcome } = await embed(t, await flatFile('JPEG-LS'), (policy) => policy.replace("'wasm-unsafe-eval'", ''));
    assert.equal(outcome.code, 'code-unavailable');
    assert.match(outcome.message, /wasm-unsafe-eval/);
  });
});

describe('the script', () => {
  for (const [entry, kilobytes] of [
    ['dicom-elements.js', 68],
    ['dicom-viewport.js', 50],
  ]) {
    it(`${entry} fetches at most ${kilobytes} kB of gzipped code for an uncompressed picture`, async (t) => {
      const cdn = await serve(t, {}, { headers: CORS });
      const page = pageWith('src="a.dcm"', cdn.origin).replace('dicom-elements.js', entry);
      const site = await serve(t, { '/': page, '/a.dcm': await flatFile() });
      assert.deepEqual(await outcomeOf(await open(t, site.origin)), FLAT);
      const size = cdn.served.reduce((sum, file) => sum + gzippedSize(readFileSync(path.join(root, 'dist', file))), 0);
      t.diagnostic(`${size} bytes in ${cdn.served.length} files`);
      assert.ok(size > 0 && size <= 1000 * kilobytes, `${size} bytes`);
    });
  }

  /** Shows a page from a server that sends none of some files until all of them have been asked for. */
  async function askedTogether(t, markup, together) {
    const waiting = [];
    const routes = together.map((file) => [
      `/${file}`,
      (_, response) => {
        const body = readFileSync(path.join(root, 'dist', file));
        waiting.push(() => response.setHeader('Content-Type', 'text/javascript').end(body));
        if (waiting.length === together.length) for (const answer of waiting) answer();
      },
    ]);
    const site = await serve(t, { '/': markup, '/a.dcm': await flatFile(), ...Object.fromEntries(routes) });
    const page = await open(t, site.origin);
    await page.waitForSelector('dicom-viewport');
    assert.deepEqual(await outcomeOf(page), FLAT);
  }

  const chunksOf = (entry) => JSON.parse(readFileSync(path.join(root, 'dist/modulepreload.json'), 'utf8'))[entry];

  it('comes in one round trip with its chunks, given the links that modulepreload.json lists', async (t) => {
    const chunks = chunksOf('dicom-elements.js');
    const links = chunks.map((chunk) => `<link rel="modulepreload" href="/${chunk}">`).join('');
    await askedTogether(t, pageWith('src="a.dcm"') + links, ['dicom-elements.js', ...chunks]);
  });

  it('is fetched by the enhancer in one round trip with its chunks', async (t) => {
    const markup = '<script type="module" src="/enhance.js"></script><a href="a.dcm">a</a>';
    await askedTogether(t, markup, ['dicom-elements.js', ...chunksOf('dicom-elements.js')]);
  });

  it('of the viewer needs no more files than the main entry', () => {
    assert.deepEqual(chunksOf('study-viewer.js').toSorted(), chunksOf('dicom-elements.js').toSorted());
  });

  it("core.js fetches neither Lit nor the volumes' code for a stack", async (t) => {
    const site = await serve(t, { '/': '<div style="height: 99px"></div>', '/a.dcm': await flatFile() });
    const value = await (
      await open(t, site.origin)
    ).$eval('div', async (container) => {
      const viewport = (await import('/core.js')).createViewport(container, { src: 'a.dcm' });
      await viewport.settled();
      return (await viewport.probePixel(0, 0)).value;
    });
    assert.deepEqual([value, site.served.filter((file) => /volumes|viewport|elements/.test(file))], [FLAT.value, []]);
  });

  it('asks for the chunks of the first picture, and no others, to be compiled as they arrive', async (t) => {
    const site = await serve(t, { '/': pageWith('src="a.dcm"'), '/a.dcm': await flatFile() });
    assert.deepEqual(await outcomeOf(await open(t, site.origin)), FLAT);
    const folder = path.join(root, 'dist/chunks');
    const hinted = readdirSync(folder).filter((name) =>
      readFileSync(path.join(folder, name), 'utf8').startsWith('//# allFunctionsCalledOnLoad\n'),
    );
    const fetched = site.served.filter((file) => file.includes('chunks/')).map((file) => path.basename(file));
    assert.equal(hinted.length, 3);
    assert.deepEqual(hinted.sort(), fetched.sort());
  });

  it('fetches the code of controls and corner text only once there is a picture', async (t) => {
    const file = await flatFile();
    const asked = [];
    const slowly = (request, response) => setTimeout(() => (asked.push(...site.served), response.end(file)), 300);
    const site = await serve(t, { '/': pageWith('src="a.dcm" controls info'), '/a.dcm': slowly });
    assert.deepEqual(await outcomeOf(await open(t, site.origin)), FLAT);
    const extras = (paths) => paths.filter((each) => /control-bar|info/.test(each));
    assert.deepEqual(extras(asked), []);
    for (const name of [/control-bar/, /info/]) assert.match(extras(site.served).join(), name);
  });

  it('may be included twice, and both copies share one engine', async (t) => {
    const other = await serve(t, {}, { headers: CORS });
    const register = `<script type="module">
      import { getEngine } from '${other.origin}/dicom-elements.js';
      getEngine().registerImageLoader('late', () => fetch('/a.dcm'));
    </script>`;
    const site = await serve(t, { '/': pageWith('src="late:1"') + register, '/a.dcm': await flatFile('JPEG 2000') });
    const page = await open(t, site.origin);
    assert.deepEqual([await outcomeOf(page), page.problems], [FLAT, []]);
  });

  it('imports in Node by every entry', async () => {
    const { exports } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
    for (const entry of Object.keys(exports).filter((name) => !name.endsWith('.json'))) {
      const names = Object.keys(await import(`dicom-elements${entry.slice(1)}`));
      assert.equal(names.length === 0, entry === './enhance', entry);
    }
  });
});

describe('over HTTP', () => {
  const slices = Object.fromEntries(ctSeries(3).map((file, index) => [`/my scans/é/0${index}`, file]));
  const records = [0, 1, 2].map((index) => ({ DirectoryRecordType: 'IMAGE', ReferencedFileID: ['é', `0${index}`] }));
  const routes = {
    ...slices,
    '/my scans/list.json': Buffer.from(JSON.stringify(['é/02', 'é/{00..01}'])),
    '/my scans/DICOMDIR': writeDicom({ DirectoryRecordSequence: [{ DirectoryRecordType: 'PATIENT' }, ...records] }),
    '/moved': (_, response) => response.writeHead(302, { Location: '/my%20scans/list.json' }).end(),
    '/loop.json': Buffer.from('["loop.json"]'),
    '/private': (_, response) => response.writeHead(302, { Location: '/login' }).end(),
    '/login': '<html><body>Sign in</body></html>',
    '/forbidden': (_, response) => response.writeHead(403).end(),
    '/broken': (_, response) => response.writeHead(500).end(),
    '/dropped': (_, response) =>
      response.writeHead(200, { 'Content-Length': 9999 }).write('DICM', () => response.destroy()),
  };
  const outcomeFor = async (t, attributes) =>
    outcomeOf(await open(t, (await serve(t, { ...routes, '/': pageWith(attributes) })).origin));

  for (const src of ['my scans/é/{00..02}', 'my scans/list.json', 'my scans/DICOMDIR', 'moved']) {
    it(`opens ${src}`, async (t) => {
      assert.deepEqual(await outcomeFor(t, `src="${src}" slice="2"`), { value: 20, grey: 20, sliceCount: 3 });
    });
  }

  const failures = {
    private: 'html-page',
    forbidden: 'unauthorized',
    broken: 'http-error',
    dropped: 'truncated',
    'loop.json': 'invalid-source',
  };
  for (const [src, code] of Object.entries(failures)) {
    it(`reports ${code} for ${src}`, async (t) => assert.equal((await outcomeFor(t, `src="${src}"`)).code, code));
  }

  it('tells a server without CORS from one that does not answer', async (t) => {
    const other = await serve(t, { '/a.dcm': await flatFile(), '/mute': (request) => request.socket.destroy() });
    assert.equal((await outcomeFor(t, `src="${other.origin}/a.dcm"`)).code, 'cors');
    assert.equal((await outcomeFor(t, `src="${other.origin}/mute"`)).code, 'network');
  });

  it('sends cookies to another origin only with use-credentials', async (t) => {
    const file = await flatFile();
    const guarded = ({ headers }, response) => {
      const allow = { 'Access-Control-Allow-Origin': headers.origin, 'Access-Control-Allow-Credentials': 'true' };
      response.writeHead(headers.cookie ? 200 : 401, allow).end(file);
    };
    const { origin } = await serve(t, { '/a.dcm': guarded });
    for (const [crossorigin, wanted] of [
      ['anonymous', undefined],
      ['use-credentials', FLAT.value],
    ]) {
      const site = await serve(
        t,
        { '/': pageWith(`src="${origin}/a.dcm" crossorigin="${crossorigin}"`) },
        { headers: { 'Set-Cookie': 'user=1' } },
      );
      assert.equal((await outcomeOf(await open(t, site.origin))).value, wanted);
    }
  });

  it('shows the progress of one large file, and closes the connection when removed', async (t) => {
    let closed;
    const half = (_, response) => {
      closed = once(response, 'close');
      response
        .writeHead(200, { 'Content-Length': 20_000, 'Content-Type': 'application/dicom' })
        .write(Buffer.alloc(10_000));
    };
    const page = await open(t, (await serve(t, { '/': pageWith('src="half"'), '/half': half })).origin);
    await page.waitForSelector('dicom-viewport >>> [aria-valuenow="40"]', { visible: true });
    await page.$eval('dicom-viewport', (viewport) => viewport.remove());
    await closed;
  });
});
