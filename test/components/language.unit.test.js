import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ARABIC } from '../../core/base/text/ar.js';
import { literals, sourceText } from '../support/strings.js';

const placeholders = (text) => text.match(/\{\w+\}/g)?.sort() ?? [];

describe('the Arabic texts', () => {
  it('cover every text of the interface', () => {
    assert.ok(literals.length > 300);
    assert.deepEqual(
      literals.filter((text) => !ARABIC[text]),
      [],
    );
  });

  it('have none that is no longer used', () => {
    assert.deepEqual(
      Object.keys(ARABIC).filter((text) => !sourceText.includes(`'${text}'`) && !sourceText.includes(`"${text}"`)),
      [],
    );
  });

  it('keep each value', () => {
    for (const [english, arabic] of Object.entries(ARABIC))
      assert.deepEqual(placeholders(arabic), placeholders(english), english);
  });
});
