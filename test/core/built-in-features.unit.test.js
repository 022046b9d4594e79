import assert from 'node:assert/strict';
import { it } from 'node:test';
import { LAZY_FEATURES } from '../../loaders/assembly/built-in-features.js';

for (const lazy of LAZY_FEATURES) {
  it(`the code for ${lazy.tools?.[0] ?? lazy.purpose} gives exactly the names that are listed for it`, async () => {
    const { feature } = await (lazy.code ?? lazy).load();
    for (const kind of ['tools', 'commands', 'layers', 'scenes'])
      assert.deepEqual(Object.keys(feature[kind] ?? {}).sort(), [...(lazy[kind] ?? [])].sort(), kind);
  });
}
