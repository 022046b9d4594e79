// What a viewport should show, worked out from the stored values alone, as the greys of a coarse grid.
import { GRID } from './pages/pixels.js';

/** The size in millimetres of a plane of a set of files, and its stored value at fractions across and down it. */
function planeOf({ facts: { columns, rows, spacing, gap }, slices }, orientation, index) {
  const cell = (fraction, count) => Math.floor(fraction * count);
  const fromTop = (v) => slices[slices.length - 1 - cell(v, slices.length)];
  const [wide, deep, tall] = [columns * spacing, rows * spacing, slices.length * gap];
  return {
    axial: [wide, deep, (u, v) => slices[index][cell(v, rows) * columns + cell(u, columns)]],
    coronal: [wide, tall, (u, v) => fromTop(v)[index * columns + cell(u, columns)]],
    sagittal: [deep, tall, (u, v) => fromTop(v)[cell(u, rows) * columns + index]],
  }[orientation];
}

/** The plane is fitted to a square viewport, of which it takes the share `fill`. */
export function reference(set, orientation, index, fill, [center, width] = set.facts.window) {
  const [wide, tall, valueAt] = planeOf(set, orientation, index);
  // In a long, thin picture the anatomy is a pixel wide, and a few points would differ by where they happen to fall.
  const samples = tall > 2 * wide ? 32 : 8;
  const [side, points] = [Math.max(wide, tall) / fill, GRID * samples];
  const greys = new Array(GRID * GRID).fill(0);
  for (let y = 0; y < points; y++) {
    for (let x = 0; x < points; x++) {
      const [u, v] = [
        0.5 + (((x + 0.5) / points - 0.5) * side) / wide,
        0.5 + (((y + 0.5) / points - 0.5) * side) / tall,
      ];
      if (Math.min(u, v) < 0 || Math.max(u, v) >= 1) continue;
      const level = (valueAt(u, v) + set.facts.intercept - center) / width + 0.5;
      greys[Math.floor(y / samples) * GRID + Math.floor(x / samples)] += 255 * Math.min(1, Math.max(0, level));
    }
  }
  return { samples, greys: greys.map((sum) => Math.round(sum / samples ** 2)) };
}
