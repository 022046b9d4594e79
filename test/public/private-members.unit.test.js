import assert from 'node:assert/strict';
import { it } from 'node:test';
import { transformSync } from 'esbuild';
import { shortenPrivateMembers } from '../../scripts/build/private-members.mjs';

/** An instance of a class whose body is `members`, as the script-tag build would have it. */
function built(members) {
  const source = `class Made { ${members} }`;
  const shortened = shortenPrivateMembers().transform(source, 'made.ts')?.code ?? source;
  return new Function(`${transformSync(shortened, { loader: 'ts' }).code}; return new Made(5);`)();
}

it('the build shortens private members however they are written', () => {
  const made = built(`
    private total = 1;
    given: object;
    constructor(private readonly step: number) { this.given = { step }; }
    private get doubled() { return 2 * this.total; }
    run() { const { step, total: before } = this; this.total += step; return [before, this.doubled, this.given]; }`);
  assert.deepEqual(made.run(), [1, 12, { step: 5 }]);
  assert.deepEqual(
    ['total', 'step', 'doubled'].filter((name) => name in made),
    [],
  );
});

for (const [way, body] of Object.entries({
  'a computed key': "const key = ['total'][0]; return this[key];",
  'another instance': 'const other = this; return other.total;',
  'Object.assign': 'Object.assign(this, { total: 7 }); return this.total - 6;',
  'a destructuring assignment': 'let total; ({ total } = this); return total;',
})) {
  it(`the build keeps a private member that is reached by ${way}`, () => {
    assert.equal(built(`private total = 1; run() { ${body} }`).run(), 1);
  });
}
