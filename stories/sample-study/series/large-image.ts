import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Part } from '../anatomy/tissues.js';
import { LUNG_LESION, UIDS, type Grid } from '../facts.js';
import { axialSlice, encodeObject, instanceOf } from './dicom-file.js';
import { correlatedNoise } from './noise.js';
import { paintSlice } from './paint.js';

const GRID: Grid = {
  size: 1920,
  slices: 1,
  pixelSpacing: 0.2,
  sliceSpacing: 3,
  origin: [-192, -192, LUNG_LESION.centre[2]],
};
const INTERCEPT = -1024;
const NOISE_HU = 25;
const JPEG_2000_LOSSLESS = '1.2.840.10008.1.2.4.90';

/** The part of OpenJPEG's encoder that we use. It has no types. */
interface Encoder {
  getDecodedBuffer(frame: object): Uint8Array;
  setDecompositions(count: number): void;
  encode(): void;
  getEncodedBuffer(): Uint8Array;
}
type CreateCodec = (options: object) => Promise<{ J2KEncoder: new () => Encoder }>;

async function compressed(pixels: Int16Array): Promise<Uint8Array> {
  const require = createRequire(import.meta.url);
  const wasmBinary = readFileSync(require.resolve('@cornerstonejs/codec-openjpeg/wasm'));
  const create = require('@cornerstonejs/codec-openjpeg/wasmjs') as CreateCodec;
  const encoder = new (await create({ wasmBinary, print: () => undefined })).J2KEncoder();
  const frame = { width: GRID.size, height: GRID.size, bitsPerSample: 16, componentCount: 1, isSigned: true };
  encoder.getDecodedBuffer({ ...frame, isUsingColorTransform: false }).set(new Uint8Array(pixels.buffer));
  encoder.setDecompositions(5);
  encoder.encode();
  return encoder.getEncodedBuffer().slice();
}

/** One slice of the chest in fine pixels, as JPEG 2000. It is large enough to get a preview. */
export async function largeImageFile(parts: readonly Part[]): Promise<Uint8Array> {
  const noise = correlatedNoise(GRID.size, 5000);
  const stored = paintSlice(parts, GRID, 0, 'hu').map((hu, at) => Math.round(hu + NOISE_HU * noise[at]) - INTERCEPT);
  const attributes = {
    ...instanceOf(UIDS.largeImageSeries, 1, '095900'),
    ...axialSlice(GRID, 0),
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
    Modality: 'CT',
    SeriesNumber: 8,
    SeriesDescription: 'Chest in fine pixels',
    ImageType: ['ORIGINAL', 'PRIMARY', 'AXIAL'],
    SamplesPerPixel: 1,
    PhotometricInterpretation: 'MONOCHROME2',
    RescaleIntercept: INTERCEPT,
    RescaleSlope: 1,
    WindowCenter: -600,
    WindowWidth: 1500,
    PixelData: [(await compressed(Int16Array.from(stored))).buffer],
    _vrMap: { PixelData: 'OB' },
  };
  return encodeObject(attributes, JPEG_2000_LOSSLESS);
}
