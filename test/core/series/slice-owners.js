// Asks each feature which slice of a series a point belongs to.
import { homeOf } from '../../../core/editing/annotations/samples.js';
import { ReferenceVolume } from '../../../core/editing/segmentation/reference-volume.js';
import { normalOf } from '../../../core/geometry/plane.js';
import { addScaled, scale } from '../../../core/geometry/vector.js';
import { planeOf } from '../../../core/image/image-plane.js';
import { voxelAt } from '../../../core/labelmap/voxel-grid.js';
import { SeriesGeometry } from '../../../core/series/series-geometry.js';
import { reslice } from '../../../core/volume/reslice.js';
import { layOut } from '../../../core/volume/volume-layout.js';
import { Voxels } from '../../../core/volume/voxels.js';

const SIDE = 64;

/** A slice at each offset along the normal. `shear` moves each down its own columns, as gantry tilt does. */
export function slicesAt(offsets, { shear = 0, ...more } = {}) {
  const shared = {
    kind: 'grey',
    columns: SIDE,
    rows: SIDE,
    pixelSpacing: [20, 20],
    orientation: [1, 0, 0, 0, 1, 0],
    frameOfReferenceUid: '2.25.1',
    ...more,
  };
  const base = planeOf(shared);
  return offsets.map((offset, index) => {
    const position = addScaled(scale(normalOf(base), offset), base.down, shear * offset);
    const metadata = { ...shared, position, sopInstanceUid: `2.25.2.${index}`, instanceNumber: index + 1 };
    const entry = { source: { id: String(index), name: `${index}.dcm` }, images: [metadata] };
    return { entry, frame: 0, metadata, plane: planeOf(metadata), scale: { unit: 'HU' } };
  });
}

export const geometryOf = (slices, lostFiles = false) => new SeriesGeometry({ slices }, slices, lostFiles);

/** Each voxel of the volume holds the index of its slice. */
function voxelsOf(slices, lostFiles) {
  const { plane, positions } = layOut(slices, lostFiles);
  const origins = positions.map(({ position }) => position);
  const voxels = new Voxels(plane, origins, slices[0].metadata.sliceThickness ?? 1, {}, false);
  positions.forEach(({ slices: [slice] }, k) => {
    const pixels = new Int16Array(SIDE * SIDE).fill(slices.indexOf(slice));
    Object.assign(voxels.slices[k], slice ? { data: { pixels, slope: 1, intercept: 0 } } : { missing: true });
  });
  return voxels;
}

/** For each feature, a function from an offset along the normal to the index of a slice, or -1. */
export function ownersOf(slices, lostFiles = false) {
  const geometry = geometryOf(slices, lostFiles);
  const [stacks] = geometry.stacks.values();
  const firstTimePoint = stacks[0].positions.flatMap(({ timePoints }) => timePoints[0] ?? []);
  const reference = new ReferenceVolume(geometry, firstTimePoint);
  const voxels = voxelsOf(slices, lostFiles);
  const { plane } = slices[0];
  const middle = addScaled(scale(plane.right, 10 * SIDE), plane.down, 10 * SIDE);
  const pointAt = (offset) => addScaled(middle, normalOf(plane), offset);
  return {
    probe: (offset) => slices.indexOf(geometry.voxelAt(pointAt(offset))?.slice),
    region: (offset) => slices.indexOf(homeOf({ points: [pointAt(offset)] }, stacks)),
    mask: (offset) => slices.indexOf(reference.slices[voxelAt(reference.target.grid, pointAt(offset))?.[2]]),
    plane(offset) {
      const none = [0, 0, 0];
      const points = { origin: voxels.fromWorld(pointAt(offset)), across: none, down: none, width: 1, height: 1 };
      const [value] = reslice(voxels, points, { mode: 'mip', first: 0, count: 1, step: none }, false);
      return Number.isFinite(value) ? value : -1;
    },
  };
}

/** The offsets that each slice answers for, to 0.05 mm, as `index:from..to`. */
export function extentsOf(owner, from, to) {
  const runs = [];
  for (let step = 20 * from; step < 20 * to; step++) {
    const index = owner((step + 0.5) / 20);
    if (runs.at(-1)?.index === index) runs.at(-1).end = step + 1;
    else runs.push({ index, start: step, end: step + 1 });
  }
  return runs
    .filter(({ index }) => index >= 0)
    .map(({ index, start, end }) => `${index}:${start / 20}..${end / 20}`)
    .join(' ');
}
