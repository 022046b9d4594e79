import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { Engine } from '../../core/engine/engine.js';
import { readOpening } from '../../loaders/dicom/header.js';
import { readImageInParts } from '../../loaders/dicom/image/frames-in-parts.js';
import { readContent } from '../../loaders/formats/content.js';
import { RemoteFile } from '../../loaders/sources/large/remote-file.js';
import { corpus, withoutCorpus } from '../support/prerequisites.js';
import { rangeHost } from '../support/range-host.js';

const cases = withoutCorpus ? [] : JSON.parse(readFileSync(path.join(corpus, 'expected.json'))).images;

const withoutCode = (image) => JSON.stringify(image, (_, value) => (ArrayBuffer.isView(value) ? value.join() : value));

/** The corpus files are small, so this takes the steps of a large file whatever the size and the number of frames. */
async function inParts(url, engine, signal) {
  const context = { signal, onProgress() {} };
  const file = new RemoteFile(url, { engine, credentials: 'same-origin' }, signal);
  const { head, header } = await readOpening(file, 160, context);
  if (!header) return readContent(await file.whole(context), engine);
  await file.inParts(context);
  return readImageInParts(header, head, file, engine, signal);
}

it('every corpus image has the same values by ranges, streamed and whole', { skip: withoutCorpus }, async (t) => {
  const files = Object.fromEntries(cases.map(({ file }) => [`/${file}`, readFileSync(path.join(corpus, file))]));
  const hosts = [await rangeHost(t, files), await rangeHost(t, files, { ranges: 'ignore', chunked: true })];
  const engine = new Engine();
  let readInParts = 0;
  for (const [name, bytes] of Object.entries(files)) {
    const lifetime = new AbortController();
    const { signal } = lifetime;
    const whole = await readContent(new Uint8Array(bytes), engine);
    const others = await Promise.all(hosts.map(({ origin }) => inParts(origin + name, engine, signal)));
    if (others.every(({ fetchFrame }) => fetchFrame)) readInParts++;
    for (const { images } of others) assert.deepEqual(images.map(withoutCode), whole.images.map(withoutCode), name);
    for (const frame of [...whole.images.keys()].reverse()) {
      const expected = await whole.decode(frame, signal);
      for (const other of others) assert.deepEqual(await other.decode(frame, signal), expected, `${name} ${frame}`);
    }
    lifetime.abort();
  }
  t.diagnostic(`${readInParts} of ${cases.length} files were read in parts`);
  assert.ok(readInParts > 0.75 * cases.length);
});
