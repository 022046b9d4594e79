import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { displayUrl, expandRanges } from '../../loaders/bytes/urls.js';

describe('a numbered range', () => {
  it('keeps its padding and its direction', () => {
    assert.deepEqual(expandRanges('a/{008..010}.dcm'), ['a/008.dcm', 'a/009.dcm', 'a/010.dcm']);
    assert.deepEqual(expandRanges('I{10..8}0'), ['I100', 'I90', 'I80']);
    assert.deepEqual(expandRanges('%7B0..1%7D/{1..2}'), ['0/1', '0/2', '1/1', '1/2']);
  });

  it('is refused when it multiplies out too far', () => {
    assert.throws(() => expandRanges('{1..999}/{1..999}'), { code: 'too-large' });
  });
});

describe('a URL in a message', () => {
  it('has no credentials, unknown arguments or fragment', () => {
    assert.equal(displayUrl('https://me:pw@host/a?sig=x&objectUID=1.2#token'), 'https://host/a?objectUID=1.2');
    assert.equal(displayUrl('data:application/dicom;base64,AAAA'), 'data:…');
  });
});
