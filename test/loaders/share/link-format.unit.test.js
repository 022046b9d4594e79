import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { deflateSync } from 'node:zlib';
import { secondsOf } from '../../../loaders/servers/share/duration.ts';
import { hostPartOf, payloadIn, withoutSecrets, withPayload } from '../../../loaders/servers/share/fragment.ts';
import { decodeLink, encodeLink } from '../../../loaders/servers/share/link-format.ts';

const view = { tag: 'dicom-viewport', at: '#a', series: '1.2.3', state: { version: 1, zoom: 1 / 3 }, layers: [] };
const link = { study: '1.2', token: 'abc', expires: 1_800_000_000, views: [view] };
const pack = (content) => `1.${deflateSync(JSON.stringify(content)).toString('base64url')}`;

describe('a link', () => {
  it('is its version and base64url of zlib of JSON', async () => {
    assert.deepEqual(await decodeLink(pack(link)), link);
    assert.deepEqual(await decodeLink(`${await encodeLink(link)}).`), link);
  });

  it('is refused, never misread, if it is cut or a letter is changed', async () => {
    const payload = await encodeLink(link);
    // The last letter has bits to spare.
    for (let at = 0; at < payload.length - 1; at++) {
      const changed = payload.slice(0, at) + (payload[at] === 'A' ? 'Q' : 'A') + payload.slice(at + 1);
      await assert.rejects(decodeLink(payload.slice(0, at)), { code: 'invalid-link' });
      await decodeLink(changed).then(
        (read) => assert.deepEqual(read, link),
        ({ code }) => assert.equal(code, 'invalid-link'),
      );
    }
  });

  it('of a later version says so', () => assert.rejects(decodeLink('2.abc'), { message: /newer version/ }));

  it('cannot name a path or another element', async () => {
    const bad = [
      { ...link, study: '../../tools' },
      { ...link, study: undefined },
      { ...link, views: [{ ...view, series: 'https://other.invalid/' }] },
      { ...link, views: [{ ...view, layers: [{ tag: 'script' }] }] },
      { ...link, views: [] },
      null,
    ];
    for (const content of bad) await assert.rejects(decodeLink(pack(content)), { code: 'invalid-link' });
  });
});

describe('the fragment', () => {
  const cases = {
    '': '#dicom-view=P',
    '#figure-2': '#figure-2&dicom-view=P',
    '#a=1&b=2': '#a=1&b=2&dicom-view=P',
    '#/cases/7': '#/cases/7?dicom-view=P',
    '#/cases/7?tab=2': '#/cases/7?tab=2&dicom-view=P',
  };
  for (const [own, wanted] of Object.entries(cases)) {
    it(`keeps the page's own "${own}"`, () => {
      assert.equal(withPayload(own, 'P'), wanted);
      assert.equal(withPayload(withPayload(own, 'OLD'), 'P'), wanted);
      assert.deepEqual([payloadIn(wanted), hostPartOf(wanted)], ['P', own.slice(1)]);
    });
  }

  it('keeps what the page has added after our part', () => {
    assert.equal(hostPartOf('#/a?dicom-view=P&tab=2'), '/a?tab=2');
    assert.equal(hostPartOf('#dicom-view=P&tab=2'), 'tab=2');
  });

  it("loses the sharer's credentials, wherever they are, and nothing else", () => {
    const address = 'https://me:pw@site.invalid/a?case=7&k=a%2Blong-own-token&token=x&p=pw#/b?access_token=y&tab=pwd';
    assert.equal(
      withoutSecrets(new URL(address), ['a+long-own-token', 'pw']).href,
      'https://site.invalid/a?case=7#/b?tab=pwd',
    );
  });
});

describe('an expiry', () => {
  it('is a whole number of seconds', () => {
    assert.deepEqual(
      ['7d', ' 90 m', '1.5h', '2w', '45s', '60', 30].map(secondsOf),
      [604_800, 5400, 5400, 1_209_600, 45, 60, 30],
    );
  });

  it('is read in any case, with spaces, a decimal comma or the unit in full', () => {
    assert.deepEqual(
      ['7D', ' 7  Days ', '1,5 H', '90 MIN', '1 week'].map(secondsOf),
      [604_800, 604_800, 5400, 5400, 604_800],
    );
  });

  it('is never none', () => {
    for (const given of [0, '0d', '0.2s', '-1h', '', 'never', '1 month', '1M', '1,000s', NaN, Infinity, '9999w', '1e3'])
      assert.throws(() => secondsOf(given), { code: 'cannot-share' }, String(given));
  });
});
