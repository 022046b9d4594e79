import { addScaled, type Vec3 } from '../../geometry/vector.js';
import { packColor } from '../../image/colormaps.js';
import { cutterOf } from '../../labelmap/cross-section.js';
import { boundsOf } from '../../labelmap/extent.js';
import { firstOf, lastOf } from '../../labelmap/rows.js';
import { centreOf } from '../../labelmap/voxel-grid.js';
import type { LabelmapBlock } from '../../rendering/volume-drawables.js';
import type { HeldSegment } from './mask-store.js';

/** Texels along the longest side. */
const MAX_SIDE = 192;

/** The corners of the box around a segment's voxels. */
function cornersOf({ grid, mask }: HeldSegment): Vec3[] {
  const bounds = boundsOf(mask);
  if (!bounds) return [];
  const { min, max } = bounds;
  return [min[2], max[2]].flatMap((k) =>
    [min[0] - 0.5, max[0] + 0.5].flatMap((i) => [min[1] - 0.5, max[1] + 0.5].map((j) => centreOf(grid, [i, j, k]))),
  );
}

/** Segments as a dense block of colours, square to the patient. Undefined if they are all empty. */
export function labelmapBlockOf(segments: HeldSegment[]): LabelmapBlock | undefined {
  const corners = segments.flatMap(cornersOf);
  if (corners.length === 0) return undefined;
  const thickest = Math.max(
    ...segments.map(({ grid }) => grid.reaches.reduce((most, reach) => Math.max(most, ...reach), 0)),
  );
  const [low, high] = [Math.min, Math.max].map(
    (pick) =>
      [0, 1, 2].map((axis) => corners.reduce((end, corner) => pick(end, corner[axis]), corners[0][axis])) as Vec3,
  );
  const lengths = high.map((end, axis) => end - low[axis] + 2 * thickest);
  const finest = Math.min(...segments.map(({ grid }) => Math.min(grid.pixelWidth, grid.pixelHeight)));
  const texel = Math.max(finest, Math.max(...lengths) / MAX_SIDE);
  // An empty border gives every side a surface.
  const size = lengths.map((length) => Math.ceil(length / texel) + 4) as Vec3;
  const corner = addScaled(low, [1, 1, 1], -thickest - 2 * texel);
  const [columns, rows, layers] = size;
  const fill = (colors: Uint32Array): void => {
    for (const { mask, grid, color } of segments) {
      const [red, green, blue] = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
      const cut = cutterOf(mask, grid);
      for (let k = 0; k < layers; k++) {
        const origin = addScaled(corner, [0.5, 0.5, k + 0.5], texel);
        cut({
          origin,
          right: [1, 0, 0],
          down: [0, 1, 0],
          columns,
          rows,
          pixelWidth: texel,
          pixelHeight: texel,
        })?.forEach((row, j) => {
          const start = (k * rows + j) * columns;
          for (let at = 0; row && at < row.length; at += 3)
            colors.fill(packColor(red, green, blue), start + firstOf(row, at), start + lastOf(row, at) + 1);
        });
      }
    }
  };
  return { corner, texel, size, smoothing: Math.max(1.5 * texel, 2 * thickest), fill };
}
