import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { it } from 'node:test';
import { notices } from '../../scripts/build/notices.mjs';

it('the build fails if a bundled package has no licence text', (t) => {
  const scratch = mkdtempSync(path.join(tmpdir(), 'notices-'));
  t.after(() => rmSync(scratch, { recursive: true }));
  const folder = path.join(scratch, 'node_modules/bare');
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'package.json'), '{ "name": "bare", "version": "1.0.0", "license": "MIT" }');
  const generate = () =>
    notices([path.join(folder, 'index.js')]).generateBundle.call(
      { emitFile: ({ source }) => assert.match(source, /The terms/) },
      {},
      {},
    );
  assert.throws(generate, /bare is bundled but has no licence text/);
  writeFileSync(path.join(folder, 'LICENSE'), 'The terms.');
  assert.doesNotThrow(generate);
});
