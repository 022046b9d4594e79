import { DicomError } from '../../../core/base/problem.js';
import type { DataSet } from '../data-set.js';
import * as Tag from '../tags.js';

/** The Image Pixel module (PS3.3 C.7.6.3). */
export interface PixelFormat {
  columns: number;
  rows: number;
  frames: number;
  samples: number;
  photometric: string;
  bitsAllocated: number;
  bitsStored: number;
  highBit: number;
  signed: boolean;
  float: boolean;
  planar: boolean;
}

export const MAX_PIXELS = 2 ** 28;
export const MAX_FRAMES = 100_000;

export function checkImageSize(columns: number, rows: number, frames: number): void {
  if (columns * rows > MAX_PIXELS || frames > MAX_FRAMES) {
    const limits = `${MAX_PIXELS} pixels a frame and ${MAX_FRAMES} frames`;
    throw new DicomError('too-large', `This image is ${columns} × ${rows} × ${frames}. The limits are ${limits}.`);
  }
}

/** The tag that holds the pixels, if any does. */
export function pixelDataTag(top: DataSet): number | undefined {
  return [Tag.PixelData, Tag.FloatPixelData, Tag.DoubleFloatPixelData].find((tag) => top.has(tag));
}

const unsupported = (what: string): DicomError =>
  new DicomError('unsupported-image', `This image has ${what}, which cannot be shown. Export it in a standard form.`);

export function readPixelFormat(top: DataSet): PixelFormat {
  const us = (tag: number): number | undefined => top.number(tag, 'US');
  const columns = us(Tag.Columns);
  const rows = us(Tag.Rows);
  const tag = pixelDataTag(top);
  const float = tag !== Tag.PixelData;
  const bitsAllocated = float ? (tag === Tag.FloatPixelData ? 32 : 64) : us(Tag.BitsAllocated);
  if (!columns || !rows || !bitsAllocated || columns < 0 || rows < 0 || columns % 1 || rows % 1) {
    throw new DicomError(
      'damaged',
      'This DICOM file has pixels but does not say their size or depth. Export it again.',
    );
  }
  const frames = Math.max(1, parseInt(String(top.number(Tag.NumberOfFrames) ?? top.text(Tag.NumberOfFrames))) || 1);
  checkImageSize(columns, rows, frames);
  if (!float && ![1, 8, 16, 32].includes(bitsAllocated)) throw unsupported(`${bitsAllocated} bits a sample`);

  const stated = top.code(Tag.PhotometricInterpretation);
  const color = /^(RGB|XYB|YBR_(FULL|FULL_422|PARTIAL_422|RCT|ICT))$/.test(stated ?? '');
  const samples = us(Tag.SamplesPerPixel) || (color ? 3 : 1);
  const photometric = stated?.replace('PALETTE_', 'PALETTE ') ?? (samples === 3 ? 'RGB' : 'MONOCHROME2');
  const single = /^(MONOCHROME[12]|PALETTE COLOR)$/.test(photometric);
  if (!(samples === 1 ? single : samples === 3 && (color || !stated) && !float)) {
    throw unsupported(`the photometric interpretation ${photometric} with ${samples} samples a pixel`);
  }

  const bitsStored = Math.min(us(Tag.BitsStored) || bitsAllocated, bitsAllocated);
  const highBit = us(Tag.HighBit) ?? -1;
  return {
    columns,
    rows,
    frames,
    samples,
    photometric,
    bitsAllocated,
    bitsStored,
    highBit: highBit >= bitsStored - 1 && highBit < bitsAllocated ? highBit : bitsStored - 1,
    signed: float || (us(Tag.PixelRepresentation) === 1 && samples === 1 && bitsAllocated > 1),
    float,
    planar: samples === 3 && us(Tag.PlanarConfiguration) === 1,
  };
}
