// The files that the contenders open. Compressed copies are slow to make, so they are kept under node_modules/.cache.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import dcmjs from 'dcmjs';
import { deflateSync, zipSync } from 'fflate';
import { encoderFor } from '../support/compressed.js';
import { AXIAL, EXPLICIT, image, join, writeDataSet } from '../support/dicom-writer.js';
import { root } from '../support/prerequisites.js';
import { corpusFiles } from './harness.mjs';

const CT = '1.2.840.10008.5.1.4.1.1.2';
const MULTI_FRAME = '1.2.840.10008.5.1.4.1.1.7.3';
const RADIOGRAPH = '1.2.840.10008.5.1.4.1.1.1.1';

/** What every slice is, in the corpus's series and in the generated one. All pixels are unsigned, with 12 bits in use. */
const SLICE = { columns: 512, rows: 512, spacing: 0.451171875, gap: 1, intercept: -1024, window: [40, 80] };

function joined(frames) {
  const all = new Uint16Array(frames.length * frames[0].length);
  frames.forEach((pixels, at) => all.set(pixels, at * pixels.length));
  return all;
}

/** Codestreams as encapsulated pixel data. Several have a basic offset table. */
function encapsulated(fragments) {
  let end = 0;
  const offsets = fragments.map(({ length }) => (end += 8 + length + (length % 2)) - 8 - length - (length % 2));
  return fragments.length > 1 ? { fragments, offsets } : { fragments };
}

/** With the whole meta header, which the peers insist on. Unless `syntax` is the default, the `frames` are codestreams. */
function write({ columns, rows, spacing, gap, intercept, window }, frames, index, sopClass, syntax = EXPLICIT) {
  const uid = `2.25.1.${index + 1}`;
  const meta = writeDataSet({
    '00020001 OB': Uint8Array.of(0, 1),
    '00020002 UI': sopClass,
    '00020003 UI': uid,
    TransferSyntaxUID: syntax,
    '00020012 UI': '2.25.3',
  });
  const attributes = {
    SOPClassUID: sopClass,
    SOPInstanceUID: uid,
    StudyInstanceUID: '2.25.2',
    Modality: sopClass === RADIOGRAPH ? 'DX' : 'CT',
    InstanceNumber: index + 1,
    Rows: rows,
    Columns: columns,
    BitsStored: 12,
    PixelSpacing: [spacing, spacing],
    RescaleSlope: 1,
    RescaleIntercept: intercept,
    WindowCenter: window[0],
    WindowWidth: window[1],
    PixelData: syntax === EXPLICIT ? joined(frames) : encapsulated(frames),
    ...(frames.length > 1 && { NumberOfFrames: frames.length }),
    ...(gap &&
      frames.length === 1 && {
        FrameOfReferenceUID: '2.25.9',
        SliceThickness: gap,
        ImagePositionPatient: [0, 0, gap * index],
        ImageOrientationPatient: AXIAL,
      }),
  };
  return join([
    new Uint8Array(128),
    Buffer.from('DICM'),
    writeDataSet({ '00020000 UL': meta.length }),
    meta,
    image(new Uint16Array(0), attributes, { preamble: false, meta: false }),
  ]);
}

/** Stored values of `valueAt(x, y)`, which takes fractions from -1 to 1, with noise as a scanner's. */
function paint({ columns, rows }, valueAt, seed) {
  const pixels = new Uint16Array(columns * rows);
  for (let at = 0; at < pixels.length; at++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    pixels[at] = valueAt((2 * (at % columns)) / columns - 1, (2 * at) / columns / rows - 1) + (seed >>> 28);
  }
  return pixels;
}

/** A skull that narrows upwards, with a cavity that wanders from slice to slice. */
function head(x, y, z) {
  const radius = Math.sqrt(x * x + 0.7 * y * y) / (0.75 - 0.3 * z * z);
  if (radius > 0.9) return radius > 1 ? 20 : 2000;
  return (x - 0.4 * z + 0.2) ** 2 + (y + 0.3 - 0.5 * z) ** 2 < 0.06 ? 20 : 1065;
}

function pixelsOf(file) {
  const { dict } = dcmjs.data.DicomMessage.readFile(new Uint8Array(file).buffer);
  return new Uint16Array(dict['7FE00010'].Value[0]);
}

/**
 * A set of files is `{ facts, slices, count, file(index), frameBytes(slice) }`, with `slices` as the stored values that the
 * files hold. `frameBytes` is what one slice takes in them.
 */
function setOf(facts, slices, files, frameBytes = (slice) => slices[slice].byteLength) {
  return { facts, slices, count: files.length, file: (index) => files[index], frameBytes };
}

export function series() {
  const found = corpusFiles();
  if (found) return { name: found.name, ...setOf(SLICE, found.files.map(pixelsOf), found.files) };
  const slices = Array.from({ length: 140 }, (_, k) => paint(SLICE, (x, y) => head(x, y, k / 140), k));
  const files = slices.map((pixels, index) => write(SLICE, [pixels], index, CT));
  return { name: 'generated', ...setOf(SLICE, slices, files) };
}

export function middleOf({ facts, slices, count, file }) {
  return setOf(facts, [slices[count >> 1]], [file(count >> 1)]);
}

async function codestreamsOf({ facts, slices }, format) {
  const { syntax, encode } = await encoderFor(format, 5);
  const folder = path.join(root, 'node_modules/.cache/bench', syntax);
  mkdirSync(folder, { recursive: true });
  const codestreams = slices.map((data) => {
    const kept = path.join(folder, createHash('sha1').update(data).digest('hex'));
    if (!existsSync(kept)) {
      writeFileSync(`${kept}.part`, encode({ ...facts, data, samples: 1, precision: 12, signed: false }));
      renameSync(`${kept}.part`, kept);
    }
    return readFileSync(kept);
  });
  return { syntax, codestreams };
}

export async function compressed(set, format) {
  const { facts, slices } = set;
  const { syntax, codestreams } = await codestreamsOf(set, format);
  const files = codestreams.map((each, index) => write(facts, [each], index, facts.gap ? CT : RADIOGRAPH, syntax));
  return setOf(facts, slices, files, (slice) => codestreams[slice].length);
}

/** All the slices in one file, compressed if there is a `format`. */
export async function multiFrame(set, format) {
  const { facts, slices } = set;
  const { syntax, codestreams: frames = slices } = format ? await codestreamsOf(set, format) : {};
  return setOf(facts, slices, [write(facts, frames, 0, MULTI_FRAME, syntax)], (slice) => frames[slice].byteLength);
}

export function zipped({ facts, slices, count, file }) {
  const entries = Array.from({ length: count }, (_, index) => [`${String(index).padStart(3, '0')}.dcm`, file(index)]);
  const archive = zipSync(Object.fromEntries(entries));
  return { ...setOf(facts, slices, [archive], (slice) => deflateSync(file(slice)).length), extension: 'zip' };
}

/** Slices so small that the cost of handling each shows, and not that of its pixels. */
export function smallSlices(count) {
  const facts = { ...SLICE, columns: 64, rows: 64 };
  const pixels = paint(facts, (x, y) => head(x, y, 0), 1);
  const slices = new Array(count).fill(pixels);
  return { ...setOf(facts, slices, slices), file: (index) => write(facts, [pixels], index, CT) };
}

export function radiograph() {
  const facts = { columns: 3000, rows: 4000, spacing: 0.1, intercept: 0, window: [1064, 800] };
  const pixels = paint(facts, (x, y) => head(x, y, 0) + 200 * (1 + y), 1);
  return setOf(facts, [pixels], [write(facts, [pixels], 0, RADIOGRAPH)]);
}

/** The series `times` over, end to end. */
export function repeated({ facts, slices, count }, times) {
  const all = Array.from({ length: count * times }, (_, index) => slices[index % count]);
  const files = all.map((pixels, index) => write(facts, [pixels], index, CT));
  return setOf(facts, all, files);
}
