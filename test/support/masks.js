import { loadSegmentation, loadSeries } from 'dicom-elements/loaders';
import { PHANTOM } from './edits.js';
import { writeNifti } from './nifti-writer.js';
import { evenly } from './phantom.js';

/** The centre of each voxel of the phantom. */
export const CENTRES = evenly(9, 2, -8).flatMap((z) =>
  evenly(64, 1, -31.5).flatMap((y) => evenly(64, 1, -31.5).map((x) => [x, y, z])),
);

/** The voxels that pass a test, in a form that compares and prints well. */
export const where = (passes) => CENTRES.filter((centre) => passes(...centre)).map(String);

export const box =
  (x0, y0, half, depth = 0) =>
  (x, y, z) =>
    Math.abs(x - x0) < half && Math.abs(y - y0) < half && Math.abs(z) <= depth;

export const disc =
  (x0, y0, radius, z0 = 0) =>
  (x, y, z) =>
    z === z0 && Math.hypot(x - x0, y - y0) <= radius;

/** A NIfTI in which label n is where the nth test passes. By default it is on the phantom's grid. */
export function labels(tests, { size = 64, slices = 9, spacing = 1, gap = 2, shift = 0 } = {}) {
  const [first, lowest] = [shift - ((size - 1) * spacing) / 2, (-(slices - 1) * gap) / 2];
  const voxels = Uint8Array.from({ length: size * size * slices }, (_, at) => {
    const [i, j, k] = [at % size, Math.floor(at / size) % size, Math.floor(at / size ** 2)];
    return 1 + tests.findIndex((passes) => passes(first + i * spacing, first + j * spacing, lowest + k * gap));
  });
  const sform = [
    [-spacing, 0, 0, -first],
    [0, -spacing, 0, -first],
    [0, 0, gap, lowest],
  ];
  return new Blob([writeNifti(voxels, [size, size, slices], { sform, pixdim: [1, spacing, spacing, gap] })]);
}

/** The voxels of each segment of a layer on the phantom, as its export holds them. */
export async function voxelsOf(layer) {
  await layer.settled();
  const { segments } = await loadSegmentation(await layer.export('seg'), { images: await loadSeries(PHANTOM) });
  return segments.map(({ mask, grid }) => {
    const dense = mask.toArray(Uint8Array);
    const sliceAt = new Map(grid.positions.map(([, , z], k) => [z, k]));
    return where((x, y, z) => dense[(sliceAt.get(z) * 64 + y + 31.5) * 64 + x + 31.5]);
  });
}

export const countsOf = (layer) => layer.segments.map(({ voxelCount }) => voxelCount);
