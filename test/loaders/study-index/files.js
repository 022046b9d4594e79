// The files that version-1.json describes, and an engine that serves them.
import { Engine } from '../../../core/engine/engine.js';
import { ctSlice, image } from '../../support/dicom-writer.js';

const STORAGE = '1.2.840.10008.5.1.4.1.1.';

const inStudy = { StudyInstanceUID: '2.25.2', PatientID: 'one', PatientName: 'Doe^Jo', '00100030 DA': '19700101' };

export const slice = (index, attributes) =>
  ctSlice(index, {
    ...inStudy,
    SOPClassUID: `${STORAGE}2`,
    SeriesNumber: 1,
    SeriesDescription: 'Chest',
    ...attributes,
  });

const loop = image(
  Uint8Array.from({ length: 48 }, (_, at) => at >> 4),
  {
    ...inStudy,
    SOPClassUID: `${STORAGE}3.1`,
    SOPInstanceUID: '2.25.3.1',
    SeriesInstanceUID: '2.25.3',
    SeriesNumber: 2,
    InstanceNumber: 1,
    Modality: 'US',
    Rows: 4,
    Columns: 4,
    NumberOfFrames: 3,
    '00181063 DS': 40,
  },
);

const report = image(new Uint8Array(1), {
  ...inStudy,
  SOPClassUID: `${STORAGE}88.22`,
  SOPInstanceUID: '2.25.4.1',
  SeriesInstanceUID: '2.25.4',
  SeriesNumber: 3,
  Modality: 'SR',
  PixelData: undefined,
  '00081115 SQ': [{ SeriesInstanceUID: '2.25.1' }],
});

const prior = slice(0, { StudyInstanceUID: '2.25.5', SeriesInstanceUID: '2.25.5.1', SOPInstanceUID: '2.25.5.1.1' });

export const FILES = {
  ...Object.fromEntries([3, 0, 5, 1, 4, 2].map((index) => [`ct/${index}.dcm`, slice(index)])),
  'loop #1.dcm': loop,
  'report.dcm': report,
  'prior/0.dcm': prior,
};

export const toIndex = (files) => Object.entries(files).map(([path, bytes]) => ({ path, bytes }));

/** `requested` lists the paths that have been asked for, apart from the index's own. */
export function host(index, files = FILES) {
  const engine = new Engine();
  const requested = [];
  engine.registerImageLoader('https', (url) => {
    const path = decodeURIComponent(new URL(url).pathname).replace('/scans/', '');
    if (path === 'study.json')
      return new TextEncoder().encode(typeof index === 'string' ? index : JSON.stringify(index));
    requested.push(path);
    return files[path]?.slice() ?? new Response('', { status: 404 });
  });
  return { engine, requested, src: 'https://example.test/scans/study.json' };
}
