import { readNiftiHeader } from '../nifti/header.js';
import { readNifti } from '../nifti/nifti.js';
import { readLabels } from './label-volumes.js';
import type { Found, MaskReadContext } from './reading.js';

export function readNiftiMask(bytes: Uint8Array, version: 1 | 2, reading: MaskReadContext): Promise<Found[]> {
  const { size, oriented } = readNiftiHeader(bytes, version);
  const unplaced = oriented ? undefined : 'it has neither a qform nor an sform';
  return readLabels({ size, unplaced, open: () => readNifti(bytes, version) }, reading);
}
