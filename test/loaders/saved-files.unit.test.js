// Files as editors, Windows and macOS save them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { zipSync } from 'fflate';
import { Engine } from '../../core/engine/engine.js';
import { fromViewState } from '../../core/viewport/view-state.js';
import { readAnnotations } from '../../loaders/formats/annotations/read.js';
import { jsonOf } from '../../loaders/servers/connection.js';
import { readContent } from '../../loaders/formats/content.js';
import { ctSeries } from '../support/dicom-writer.js';
import { readAll } from '../support/read.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');

const SAVED = {
  'with a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'with CRLF and blank lines': (text) => Buffer.from(`\n\n${text}\n\n`.replaceAll('\n', '\r\n')),
  'as UTF-16': (text) => utf16(`\ufeff${text}`),
  'as big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'as UTF-16 without a mark': utf16,
};

const annotations = JSON.parse(readFileSync(new URL('annotations/version-1.json', import.meta.url), 'utf8'));
annotations.annotations[0].label = 'Läsion';
const LIST = ['mes scans/é/{01..03}.dcm'];
const pretty = (value) => JSON.stringify(value, null, 2);

describe('JSON', () => {
  for (const [name, save] of Object.entries(SAVED)) {
    it(`is read ${name}`, async () => {
      assert.deepEqual((await readContent(save(pretty(LIST)), new Engine())).urls, LIST);
      assert.equal((await readAnnotations(save(pretty(annotations)), [])).shapes[0].label, 'Läsion');
      assert.deepEqual(jsonOf({ bytes: save(pretty(LIST)) }), LIST);
    });
  }

  it('of a view may keep the mark and the line ends of its file', () => {
    assert.equal(fromViewState('\ufeff{\r\n"version": 1, "zoom": 2\r\n}\r\n').zoom, 2);
  });

  it('in a legacy code page is refused, not garbled', async () => {
    const refusal = { message: /not saved as UTF-8/ };
    await assert.rejects(readContent(Buffer.from(pretty(LIST), 'latin1'), new Engine()), refusal);
    await assert.rejects(readAnnotations(Buffer.from(pretty(annotations), 'latin1'), []), refusal);
  });
});

describe('a ZIP', () => {
  const [first, second, third] = ctSeries(3);
  const text = Buffer.from('Not an image, and long enough to be looked at.');

  async function outcome(files) {
    const images = await readAll(zipSync(files));
    return [images.map(({ values }) => values[0]), images[0].warnings.map(({ code }) => code)];
  }

  it('from macOS, Windows or a CD gives its series without a word', async () => {
    const files = {
      'Mes examens/é/1/IM3': third,
      'Mes examens\\é\\': new Uint8Array(),
      'Mes examens\\é\\IM2': second,
      'inner.zip': zipSync({ 'a/b/IM1': first }),
    };
    const clutter = ['__MACOSX/Mes examens/._IM3', 'a/._IM2', 'a/.DS_Store', 'a\\Thumbs.db', 'LOCKFILE', 'VERSION'];
    for (const name of clutter) files[name] = text;
    assert.deepEqual(await outcome(files), [[0, 10, 20], []]);
  });

  it('names the stray files that it skips', async () => {
    const strays = { 'README.TXT': text, 'index.htm': Buffer.from('<html></html>'), 'a.json': Buffer.from('{"a":1}') };
    assert.deepEqual(await outcome({ first, second, ...strays }), [[0, 10], Array(3).fill('skipped-file')]);
  });
});
