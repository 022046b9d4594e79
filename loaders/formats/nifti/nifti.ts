import { DicomError } from '../../../core/base/problem.js';
import type { ImageFile } from '../../../core/data/source.js';
import { decodeUnlabelled } from '../../dicom/text.js';
import { SAMPLE_TYPES, volumeFile, type SampleType, type VolumeLayout } from '../volume-files/volume-file.js';
import { readNiftiHeader, type NiftiHeader } from './header.js';

const RGB = 128;

/** By `datatype`. */
const TYPES = new Map<number, SampleType>([
  [2, SAMPLE_TYPES.uint8],
  [4, SAMPLE_TYPES.int16],
  [8, SAMPLE_TYPES.int32],
  [16, SAMPLE_TYPES.float],
  [64, SAMPLE_TYPES.double],
  [RGB, SAMPLE_TYPES.uint8],
  [256, SAMPLE_TYPES.int8],
  [512, SAMPLE_TYPES.uint16],
  [768, SAMPLE_TYPES.uint32],
  [1024, SAMPLE_TYPES.int64],
  [1280, SAMPLE_TYPES.uint64],
]);

export function niftiLayoutOf({ datatype, size, steps, origin, littleEndian, oriented }: NiftiHeader): VolumeLayout {
  const type = TYPES.get(datatype);
  if (!type)
    throw new DicomError(
      'unsupported-image',
      `This NIfTI file has data type ${datatype}, which cannot be shown. Save it as real numbers.`,
    );
  const unoriented = oriented
    ? undefined
    : 'This NIfTI file has neither a qform nor an sform, so its left and right are unknown.';
  const samples = datatype === RGB ? 3 : 1;
  return { format: 'NIfTI', size, volumeAxis: 3, type, samples, littleEndian, steps, origin, unoriented };
}

/** A single-file NIfTI as frames: each slice of each volume, in stored order, at its place in the patient. */
export function readNifti(bytes: Uint8Array, version: 1 | 2): ImageFile {
  const header = readNiftiHeader(bytes, version);
  const { size, slope, intercept, dataOffset, timeStep = 0 } = header;
  const [low, high] = header.displayRange;
  return volumeFile(niftiLayoutOf(header), bytes.subarray(Number.isNaN(dataOffset) ? bytes.length : dataOffset), {
    slope,
    intercept,
    frameTime: size[3] > 1 && timeStep > 0 ? timeStep : undefined,
    windows: high > low ? [{ center: (low + high) / 2, width: high - low }] : undefined,
    seriesDescription: decodeUnlabelled(header.description).split('\0')[0].trim() || undefined,
  });
}
