/** Writes the sample study: `npx tsx stories/sample-study/generate.ts [folder]`. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildPhantom } from './anatomy/phantom.js';
import { pdfFile } from './documents/pdf.js';
import { reportFile } from './documents/report.js';
import { CT_GRID, PET_GRID } from './facts.js';
import { cineFile } from './series/cine.js';
import { ctFile } from './series/ct.js';
import { petSeries } from './series/pet.js';
import { segmentationFile } from './series/segmentation.js';
import { slideFiles } from './slide/slide-files.js';

const STUDY_FILES = [
  'ct/{001..120}.dcm',
  'pet/{001..090}.dcm',
  'cine.dcm',
  'seg.dcm',
  'report.dcm',
  'pdf.dcm',
  'slide/{0..4}.dcm',
];

type Half = 'upper' | 'lower';

function writeSlices(folder: string, slices: number, half: Half, file: (slice: number) => Uint8Array): void {
  mkdirSync(folder, { recursive: true });
  const middle = Math.floor(slices / 2);
  const [first, end] = half === 'upper' ? [0, middle] : [middle, slices];
  for (let slice = first; slice < end; slice++) {
    writeFileSync(join(folder, `${String(slice + 1).padStart(3, '0')}.dcm`), file(slice));
  }
}

function writeHalf(folder: string, half: Half): void {
  const { parts, aroundHeart } = buildPhantom();
  writeSlices(join(folder, 'ct'), CT_GRID.slices, half, (slice) => ctFile(parts, slice));
  writeSlices(join(folder, 'pet'), PET_GRID.slices, half, petSeries(parts));
  if (half === 'upper') writeFileSync(join(folder, 'cine.dcm'), cineFile(aroundHeart));
  if (half === 'upper') writeFileSync(join(folder, 'seg.dcm'), segmentationFile(parts));
}

const [folder = fileURLToPath(new URL('../public/sample', import.meta.url)), half] = process.argv.slice(2);

if (half === 'lower') {
  writeHalf(folder, 'lower');
  mkdirSync(join(folder, 'slide'), { recursive: true });
  for (const [level, file] of (await slideFiles()).entries()) writeFileSync(join(folder, `slide/${level}.dcm`), file);
} else {
  // Painting is bound by the processor, so a second process takes the lower half of the body.
  const lowerHalf = once(fork(fileURLToPath(import.meta.url), [folder, 'lower']), 'exit');
  writeHalf(folder, 'upper');
  writeFileSync(join(folder, 'report.dcm'), reportFile());
  writeFileSync(join(folder, 'pdf.dcm'), pdfFile());
  writeFileSync(join(folder, 'study.json'), JSON.stringify(STUDY_FILES));
  const [exitCode] = (await lowerHalf) as [number | null];
  if (exitCode !== 0) throw new Error(`Could not write the lower slices to ${folder}`);
  console.log(`Wrote the sample study to ${folder}`);
}
