// A series as one typed array, for a model or any other code of the page.

import { giveTurn, isTurnDue } from '../../base/long-work.js';
import { DicomError } from '../../base/problem.js';
import type { RawVolume, SeriesVoxels } from '../../data/volume-loader.js';
import { normalOf } from '../../geometry/plane.js';
import { addScaled, distance, dot, subtract } from '../../geometry/vector.js';
import { thicknessAt } from '../../labelmap/target.js';
import { planeAt } from '../../labelmap/voxel-grid.js';
import type { View } from '../../viewport/view.js';
import { referenceVolumeOf, type ReferenceVolume } from './reference-volume.js';

/** Bytes. No browser gives a larger array. */
const MAX_BYTES = 2 ** 31;

export type VolumeGeometry = Omit<RawVolume, 'voxels'>;

/** With the patient and the frame of reference, so that a result that repeats them is refused on other images. */
export function geometryOfVolume({ target: { grid }, placed, slices }: ReferenceVolume): VolumeGeometry {
  const { columns, rows, positions, right, down, pixelWidth, pixelHeight } = grid;
  const { patientId, frameOfReferenceUid, sides, sopInstanceUid } = slices[0].metadata;
  const normal = normalOf(planeAt(grid, 0));
  const length = dot(subtract(positions[positions.length - 1], positions[0]), normal);
  const gap = positions.length > 1 ? length / (positions.length - 1) : thicknessAt(grid, 0);
  const tolerance = Math.min(pixelWidth, pixelHeight, gap) / 100;
  const isRegular = positions.every((each, k) => distance(each, addScaled(positions[0], normal, k * gap)) <= tolerance);
  const isOriented = placed && (sides !== false || Boolean(sopInstanceUid));
  return structuredClone({
    dimensions: [columns, rows, positions.length],
    spacing: [pixelWidth, pixelHeight, gap],
    ...(placed && { position: positions[0] }),
    ...(isOriented && { orientation: [...right, ...down] }),
    ...(placed && !isRegular && { positions }),
    ...(patientId && { patientId }),
    ...(frameOfReferenceUid && { frameOfReferenceUid }),
  });
}

export function checkArraySize(bytes: number): void {
  if (bytes >= MAX_BYTES) throw new DicomError('too-large', 'This series is over 2 GB, which one array cannot hold.');
}

/** The smallest of Int16Array, Float32Array and Float64Array that keeps the values. */
async function valuesOf(volume: ReferenceVolume): Promise<RawVolume['voxels']> {
  const { columns, rows, positions } = volume.target.grid;
  const size = columns * rows;
  checkArraySize(2 * size * positions.length);
  let voxels: Int16Array | Float32Array | Float64Array = new Int16Array(size * positions.length);
  for (const k of positions.keys()) {
    const slice = await volume.values(k);
    const { pixels } = slice;
    const isWide = ArrayBuffer.isView(pixels) && /^(Float64|Int32|Uint32)/.test(pixels.constructor.name);
    for (let at = 0; at < size; at++) {
      const value = slice.toValue(pixels[at]);
      voxels[k * size + at] = value;
      if (voxels[k * size + at] === value || voxels instanceof Float64Array) continue;
      if (voxels instanceof Float32Array && !isWide) continue;
      checkArraySize((isWide ? 8 : 4) * voxels.length);
      voxels = isWide ? new Float64Array(voxels) : new Float32Array(voxels);
      voxels[k * size + at] = value;
    }
    if (isTurnDue()) await giveTurn();
  }
  return voxels;
}

/** Of the time point that is shown. */
export async function voxelsOf(view: View): Promise<SeriesVoxels> {
  await view.until(({ reading }) => !reading && !view.waiting);
  const volume = referenceVolumeOf(view);
  if (!volume) throw view.error ?? new DicomError('no-image', 'There are no voxels. Give the viewport a source first.');
  if (volume.seriesGeometry.incomplete)
    throw new DicomError(
      'partial-series',
      'Slices of this series are missing, so its voxels are not whole. Try again.',
    );
  const geometry = geometryOfVolume(volume);
  if (geometry.positions) {
    const message = 'The slices are tilted or unevenly spaced, so "spacing" does not place them. Use "positions".';
    view.warn({ code: 'uneven-spacing', message, source: '' });
  }
  const voxels = await valuesOf(volume);
  return Object.defineProperty({ ...geometry, voxels }, 'unit', { value: volume.unit }) as SeriesVoxels;
}
