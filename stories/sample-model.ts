// Stands in for a model. It is told roughly where to look, and finds the voxels there whose values fit.

import type { LabelVolume, RawVolume, SeriesVoxels, Vec3 } from 'dicom-elements';
import { AORTA, LIVER_LESION, LUNG_LESION } from './sample-study/facts.js';

export interface Finding {
  id: string;
  label: string;
  score: number;
  /** Its label value in the mask. */
  value: number;
  /** Two opposite corners of its box. */
  corners: [Vec3, Vec3];
}

const CANDIDATES = [
  { id: 'lung', label: 'Lung nodule', score: 0.94, ...LUNG_LESION, color: '#ff7a59' },
  { id: 'liver', label: 'Liver lesion', score: 0.81, ...LIVER_LESION, color: '#4dd2ff' },
  { id: 'node', label: 'Lymph node', score: 0.37, ...AORTA, diameter: 16, color: '#c792ff' },
];

/** HU. */
const TOLERANCE = 30;

/** The sample's slices are axial, so each axis of the array is one of the patient's. */
export function runModel(ct: SeriesVoxels): { mask: LabelVolume; heatMap: RawVolume; findings: Finding[] } {
  const [columns, rows, slices] = ct.dimensions;
  const [left, top, first] = ct.position!;
  const zOf = (slice: number): number => ct.positions?.[slice][2] ?? first + slice * ct.spacing[2];
  const labels = new Uint8Array(columns * rows * slices);
  const probabilities = new Float32Array(labels.length);

  const findings = CANDIDATES.map(({ id, label, score, centre, diameter, hu }, at): Finding => {
    const [x, y, z] = centre;
    const radius = diameter / 2;
    const near = (middle: number, step: number): number[] =>
      Array.from({ length: 3 * diameter }, (_, offset) => Math.round(middle / step - 1.5 * diameter + offset));
    for (let slice = 0; slice < slices; slice++)
      for (const row of near(y - top, ct.spacing[1]))
        for (const column of near(x - left, ct.spacing[0])) {
          const away = Math.hypot(left + column * ct.spacing[0] - x, top + row * ct.spacing[1] - y, zOf(slice) - z);
          const index = (slice * rows + row) * columns + column;
          probabilities[index] = Math.max(probabilities[index], score * Math.exp(-((away / radius) ** 2) / 2));
          if (away <= radius && Math.abs(ct.voxels[index] - hu) <= TOLERANCE) labels[index] = at + 1;
        }
    const corner = (reach: number): Vec3 => [x + reach, y + reach, z + reach];
    return { id, label, score, value: at + 1, corners: [corner(-radius - 3), corner(radius + 3)] };
  });

  const segments = Object.fromEntries(CANDIDATES.map(({ label, color }, at) => [at + 1, { label, color }]));
  return { mask: { ...ct, voxels: labels, segments }, heatMap: { ...ct, voxels: probabilities }, findings };
}
