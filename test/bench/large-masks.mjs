// The longest task while 100 segments on 512 × 512 × 400 are written, measured and interpolated. It exits with 1 if one is
// over 100 ms.
import { writeDicom } from '../support/dicom-writer.js';
import { startBrowser, startServer } from './harness.mjs';

const [SIDE, SLICES, LIMIT] = [512, 400, 100];

const PixelData = Int16Array.from({ length: SIDE * SIDE }, (_, at) => at % 997);
const slice = (k) =>
  writeDicom({
    ...{
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
      SOPInstanceUID: `2.25.1.1.${k + 1}`,
      Modality: 'CT',
      PatientID: 'A',
    },
    ...{
      StudyInstanceUID: '2.25.1',
      SeriesInstanceUID: '2.25.1.1',
      FrameOfReferenceUID: '2.25.1.9',
      InstanceNumber: k + 1,
    },
    ...{ ImagePositionPatient: [0, 0, k], ImageOrientationPatient: [1, 0, 0, 0, 1, 0], PixelSpacing: [1, 1] },
    ...{ Rows: SIDE, Columns: SIDE, BitsAllocated: 16, BitsStored: 16, HighBit: 15, PixelRepresentation: 1 },
    ...{ SamplesPerPixel: 1, PhotometricInterpretation: 'MONOCHROME2', PixelData },
  });

const PAGE = `<!doctype html><script type="module" src="/dist/dicom-elements.js"></script>
  <form><dicom-viewport id="ct" src="/ct/{0..${SLICES - 1}}" tool="brush" style="width:512px;height:512px">
  <segmentation-layer name="mask"></segmentation-layer></dicom-viewport></form>
  <segment-list for="ct" style="height:500px"></segment-list>`;
const server = await startServer((path) =>
  path === '/' ? PAGE : path.startsWith('/ct/') ? slice(Number(path.slice(4))) : undefined,
);
const { browser } = await startBrowser();
const page = await browser.newPage();
await page.goto(server.origin);

// 99 balls of 70 slices each, and a body around them that is drawn on every 20th slice.
await page.evaluate(async () => {
  await customElements.whenDefined('segment-list');
  const viewport = document.querySelector('dicom-viewport');
  globalThis.layer = viewport.firstElementChild;
  await viewport.settled();
  const voxels = new Uint8Array(512 * 512 * 400);
  const disc = (label, x, y, k, radius) => {
    for (let j = Math.ceil(y - radius); j < y + radius; j++) {
      const half = Math.sqrt(radius ** 2 - (j - y) ** 2);
      voxels.fill(label, (k * 512 + j) * 512 + Math.ceil(x - half), (k * 512 + j) * 512 + Math.ceil(x + half));
    }
  };
  for (let k = 0; k < 400; k += 20) disc(100, 256, 256, k, 220 + 25 * Math.sin(k / 50));
  for (let ball = 0; ball < 99; ball++) {
    const [x, y, z] = [ball % 5, Math.floor(ball / 5) % 5, Math.floor(ball / 25)];
    for (let k = -34; k < 35; k++)
      disc(ball + 1, 106 + 75 * x, 106 + 75 * y, 50 + 100 * z + k, Math.sqrt(35 ** 2 - k ** 2));
  }
  await globalThis.layer.import({ voxels });
  await globalThis.layer.settled();
  await document.querySelector('segment-list').settled();
  globalThis.tasks = [];
  new PerformanceObserver((list) => globalThis.tasks.push(...list.getEntries())).observe({ type: 'longtask' });
});

const onLayer =
  (method, ...given) =>
  () =>
    page.evaluate(async (name, rest) => void (await globalThis.layer[name](...rest)), method, given);

async function strokes() {
  for (let stroke = 0; stroke < 10; stroke++) {
    await page.mouse.move(100, 100 + 20 * stroke);
    await page.mouse.down();
    await page.mouse.move(300, 100 + 20 * stroke, { steps: 8 });
    await page.mouse.up();
  }
}

const JOBS = {
  Interpolation: onLayer('editSegment', 100, 'interpolate-segment'),
  Statistics: onLayer('statistics', 100),
  'Binary SEG': onLayer('export', 'seg'),
  'Label map SEG': onLayer('export', 'seg', { type: 'labelmap' }),
  RTSTRUCT: onLayer('export', 'rtstruct'),
  NIfTI: onLayer('export', 'nifti'),
  NRRD: onLayer('export', 'nrrd'),
  'Ten strokes in a form': strokes,
};

const results = [];
for (const [job, run] of Object.entries(JOBS)) {
  const start = performance.now();
  await run();
  const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
  const longest = await page.evaluate(async () => {
    await new Promise((resolve) => setTimeout(resolve, 300));
    return Math.round(Math.max(0, ...globalThis.tasks.splice(0).map(({ duration }) => duration)));
  });
  results.push({ job, seconds, 'longest task, ms': longest || 'under 50', met: longest <= LIMIT });
}
console.table(results);
await browser.close();
server.close();
process.exitCode = results.every(({ met }) => met) ? 0 : 1;
