// For the tests of reports, slides and attributes: their files, and a page to show them on.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { image, writeDicom } from './dicom-writer.js';
import { pageOf, recording } from './gateway-pages.js';
import { serve, useBrowser } from './pages.js';
import { corpus } from './prerequisites.js';

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  'worker-src blob:',
  'frame-src blob:',
  "connect-src 'self' blob: http://127.0.0.1:*",
  "img-src 'self'",
].join('; ');

/** Returns a function that opens markup under the manual's policy. A test fails if its page throws or breaks that. */
export function usePages(options) {
  const open = useBrowser(options);
  return async (t, markup, routes = {}, query = '') => {
    routes['/'] = pageOf(`${markup}<button id="after">After</button>`);
    const { origin, served } = await serve(t, routes, { headers: { 'Content-Security-Policy': POLICY } });
    const page = await open(t, `${origin}/${query}`, recording);
    t.after(() => assert.deepEqual(page.problems, []));
    return Object.assign(page, { served });
  };
}

export const corpusFile = (name) => readFileSync(path.join(corpus, name));

export const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';

export const focusedText = (page, selector) =>
  page.$eval(selector, ({ shadowRoot }) => shadowRoot.activeElement?.innerText.replace(/\s+/g, ' ').trim());

const IDENTITY = { PatientName: 'Sample^Phantom', PatientID: 'P1', StudyInstanceUID: '2.25.7' };

export const coded = (meaning, value = '1', scheme = '99TEST') => [
  { CodeValue: value, '00080102 SH': scheme, '00080104 LO': meaning },
];

/** A content item of a structured report. */
export const item = (type, name, attributes, children) => ({
  '0040a010 CS': 'CONTAINS',
  '0040a040 CS': type,
  '0040a043 SQ': coded(name),
  '0040a730 SQ': children,
  ...attributes,
});

export const textItem = (name, text, children) => item('TEXT', name, { '0040a160 UT': text }, children);

export const report = (items, attributes) =>
  writeDicom({
    ...IDENTITY,
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.88.33',
    SeriesInstanceUID: '2.25.7.1',
    SOPInstanceUID: '2.25.7.1.1',
    Modality: 'SR',
    '0040a040 CS': 'CONTAINER',
    '0040a043 SQ': coded('Report'),
    '0040a730 SQ': items,
    ...attributes,
  });

export const encapsulated = (text) =>
  writeDicom({
    ...IDENTITY,
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.104.1',
    '00420010 ST': 'Letter',
    '00420011 OB': new TextEncoder().encode(text),
    '00420012 LO': 'text/html',
    '00420015 UL': text.length,
  });

export const TILE = 32;

/** Each tile of a test slide has one colour, which says where it belongs. */
export const tileColor = (factor, column, row) => [10 * factor, 8 * column, 16 * row];

/**
 * A level of a slide of 1024 × 512 pixels of 0.5 µm, `factor` times coarser. `places` makes it sparse, with those
 * `[column, row]` alone. `pack` turns the tiles into pixel data of the transfer syntax `syntax`.
 */
export function slideLevel(factor, { places, pack, syntax, ...attributes } = {}) {
  const [columns, rows] = [1024 / factor, 512 / factor];
  const across = columns / TILE;
  const cells =
    places ?? Array.from({ length: (across * rows) / TILE }, (_, at) => [at % across, Math.floor(at / across)]);
  const tiles = cells.map((cell) => Buffer.alloc(3 * TILE * TILE, Uint8Array.from(tileColor(factor, ...cell))));
  const position = ([column, row]) => ({
    '0048021a SQ': [{ '0048021e SL': Int32Array.of(column * TILE + 1), '0048021f SL': Int32Array.of(row * TILE + 1) }],
  });
  const own = {
    ...IDENTITY,
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.77.1.6',
    SeriesInstanceUID: '2.25.7.2',
    SOPInstanceUID: `2.25.7.2.${factor}`,
    Modality: 'SM',
    ImageType: ['ORIGINAL', 'PRIMARY', 'VOLUME', 'NONE'],
    '00209311 CS': places ? 'TILED_SPARSE' : 'TILED_FULL',
    '00480006 UL': columns,
    '00480007 UL': rows,
    SharedFunctionalGroupsSequence: [{ PixelMeasuresSequence: [{ PixelSpacing: [factor / 2000, factor / 2000] }] }],
    PerFrameFunctionalGroupsSequence: places?.map(position),
    SamplesPerPixel: 3,
    PlanarConfiguration: 0,
    Rows: TILE,
    NumberOfFrames: tiles.length,
    ...(pack && { PixelData: pack(tiles) }),
  };
  return image(new Uint8Array(Buffer.concat(tiles)), { ...own, ...attributes }, { syntax });
}
