import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { transferSyntaxOf } from '../../loaders/dicom/transfer-syntax.js';

it('the conformance page lists exactly the transfer syntaxes that are read', () => {
  const page = readFileSync(new URL('../../docs/conformance.md', import.meta.url), 'utf8');
  const listed = [...page.matchAll(/^\| `(1\.2\.840\.10008\.1\.2[\d.]*)`/gm)].map(([, uid]) => uid);
  const steps = ['', ...Array.from({ length: 256 }, (_, number) => `.${number}`)];
  const possible = new Set(steps.flatMap((first) => steps.map((second) => `1.2.840.10008.1.2${first}${second}`)));
  assert.deepEqual(listed.sort(), [...possible].filter((uid) => transferSyntaxOf(uid)).sort());
});
