// The plugin's markup and upload check in PHP, with stand-ins for WordPress's functions. The trial beside it uses the real ones.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, it } from 'node:test';
import { image } from '../support/dicom-writer.js';
import { root, withoutTools } from '../support/prerequisites.js';

const PROGRAM = `
  define('ABSPATH', '/');
  function __($text) { return $text; }
  function home_url($path) { return "https://site.example$path"; }
  function esc_attr($text) { return htmlspecialchars($text, ENT_QUOTES); }
  function esc_html($text) { return htmlspecialchars($text, ENT_QUOTES); }
  function esc_url($url, $schemes) { return in_array(parse_url($url, PHP_URL_SCHEME) ?? 'http', $schemes) ? esc_attr($url) : ''; }
  require 'markup.php';
  require 'uploads.php';
  echo json_encode(("DicomElements\\\\" . $argv[1])(...json_decode($argv[2], true)));`;

function call(name, ...args) {
  const cwd = path.join(root, 'integrations/wordpress/dicom-elements');
  return JSON.parse(execFileSync('php', ['-n', '-r', PROGRAM, name, JSON.stringify(args)], { cwd }));
}

const markup = (options) => call('markup', options, 'class="block"');

describe('the WordPress plugin', { skip: withoutTools('php') }, () => {
  it('writes a viewport, its children and a link', () => {
    assert.equal(
      markup({ src: 'scans/a.zip', mode: 'mip', controls: 'false', info: true, height: '300', draw: 'yes' }),
      '<figure class="block"><volume-viewport src="https://site.example/scans/a.zip" loading="lazy" preload="nearby" mode="mip" info' +
        ' style="height:300px;"><freehand-roi></freehand-roi></volume-viewport><figcaption class="wp-element-caption">' +
        '<a href="https://site.example/scans/a.zip">Download the DICOM file</a></figcaption></figure>',
    );
    assert.match(markup({ src: '/ct/{01..20}.dcm' }), /src="\/ct\/%7B01..20%7D.dcm"[^>]*><\/dicom-viewport><\/figure>/);
  });

  it('lets an author choose what is fetched at first', () => {
    assert.match(markup({ src: '/a.zip', preload: 'none' }), / preload="none"/);
  });

  it('keeps every value as text, and drops what it does not know', () => {
    const text = `/"'><b>[gallery]`;
    const names = 'src poster annotations segmentation alt caption preset mode width height info onclick style';
    const html = markup(Object.fromEntries(names.split(' ').map((name) => [name, text])));
    assert.doesNotMatch(html, /<b>|'|\[|\/"|onclick|style|info/);
    assert.match(html, /alt="\/&quot;&#039;&gt;&lt;b&gt;&#91;gallery&#93;"/);
    for (const src of ['javascript:alert(1)', 'data:text/html,a', '', ['/a.dcm']]) assert.equal(markup({ src }), '');
  });

  it('knows DICOM by its content, and refuses a preamble that is HTML', (t) => {
    const folder = mkdtempSync(path.join(tmpdir(), 'uploads-'));
    t.after(() => rmSync(folder, { recursive: true }));
    const isDicom = (bytes) => {
      writeFileSync(path.join(folder, 'a.dcm'), bytes);
      return call('is_dicom', path.join(folder, 'a.dcm'));
    };
    const withPreamble = (text) => Buffer.concat([Buffer.from(text.padEnd(128)), image([1]).subarray(128)]);
    const files = [image([1]), withPreamble('II*\0'), withPreamble(' <html>'), 'short', new Uint8Array(500)];
    assert.deepEqual(files.map(isDicom), [true, true, false, false, false]);
  });
});
