import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

const inProject = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

/** Each file of a small project, with the rule that it breaks. */
const FILES = {
  'core/base/low.ts': ['export type Low = 1;'],
  'core/image/high.ts': ["import type { Low } from '../base/low.js'; export type High = Low;"],
  'core/base/type.ts': ["import type { High } from '../image/high.js'; export type T = High;", 'core-layer-order'],
  'core/base/dynamic.ts': ["export const later = () => import('../image/high.js');", 'core-layer-order'],
  'core/base/inline.ts': ["export type T = import('../image/high.js').High;", 'core-layer-order'],
  'core/base/outward.ts': ["export * from '../../loaders/sources/high.js';", 'core-folders'],
  'core/base/lit.ts': ["import 'lit/decorators.js';", 'core-packages'],
  'core/base/lost.ts': ["import './nowhere.js';", 'unresolved'],
  'core/extras/stray.ts': ['export {};', 'core-unknown-layer'],
  'loaders/sources/high.ts': ["export * from '../../core/base/low.js';"],
  'loaders/bytes/up.ts': ["import '../sources/high.js';", 'loaders-layer-order'],
  'loaders/bytes/self.ts': ["import 'dicom-elements/core';", 'loaders-packages'],
};

test('the layer check reports each kind of wrong import, and no other', (t) => {
  const cwd = mkdtempSync(path.join(tmpdir(), 'layers-'));
  t.after(() => rmSync(cwd, { recursive: true }));
  for (const [file, [text]] of Object.entries(FILES)) {
    mkdirSync(path.join(cwd, path.dirname(file)), { recursive: true });
    writeFileSync(path.join(cwd, file), text);
  }
  const options = ['--config', inProject('dependency-cruiser.config.mjs'), 'core', 'loaders'];
  const { status, stdout } = spawnSync(inProject('node_modules/.bin/depcruise'), options, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1' },
  });
  const reported = [...stdout.matchAll(/error ([\w-]+): (\S+)/g)].map(([, rule, file]) => `${file} ${rule}`);
  const expected = Object.entries(FILES).flatMap(([file, [, rule]]) => (rule ? `${file} ${rule}` : []));
  assert.deepEqual(reported.sort(), expected.sort());
  assert.notEqual(status, 0);
});
