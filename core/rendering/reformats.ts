import { sameItems } from '../base/lists.js';
import { normalOf, pixelToWorld, type Plane } from '../geometry/plane.js';
import { dot, scale } from '../geometry/vector.js';
import type { Appearance } from '../image/display-table.js';
import { ColorScales } from '../volume/color-scale.js';
import { reslice, type SamplePoints, type Slab } from '../volume/reslice.js';
import { isPerpendicular, samplePerpendicular, type PerpendicularRow } from '../volume/perpendicular.js';
import type { SlabChoice } from '../volume/volume-settings.js';
import type { Voxels } from '../volume/voxels.js';
import type { Raster } from './cpu-renderer.js';
import type { Picture } from './drawable.js';
import { paintPerpendicular, paintValues } from './reformat-colors.js';
import { samplingGridOf } from './sampling-grid.js';
import type { Reformat } from './volume-drawables.js';

/** How much wider the cells of the very first preview are. The code is not yet compiled then. */
const FIRST_ROUGHNESS = 3;

/** The samples for a mode and thickness, one voxel apart, as far as they are in the volume. A slab of no thickness is all of it. */
export function slabOf(voxels: Voxels, plane: Plane, { mode = 'mpr', slab = Infinity }: SlabChoice): Slab {
  const normal = normalOf(plane);
  const spacing = voxels.spacingAlong(normal);
  const step = scale(normal, spacing);
  if (mode === 'mpr') return { mode: 'mip', first: 0, count: 1, step };
  const reach = Math.floor((mode === '3d' ? Infinity : slab) / 2 / spacing + 1e-3);
  const [near, far] = voxels.extentAlong(normal).map((end) => (end - dot(plane.origin, normal)) / spacing);
  const first = Math.max(-reach, Math.floor(near));
  return {
    mode: mode === '3d' ? 'mip' : mode,
    first,
    count: Math.max(1, Math.min(reach, Math.ceil(far)) - first + 1),
    step,
  };
}

/** Makes the reformats of one viewport or layer. It keeps the last values, so that a change of window samples nothing. */
export class Reformats {
  private readonly scales = new ColorScales();
  private last?: { inputs: unknown[]; values: Float32Array; rows?: PerpendicularRow[] };

  /** With an `opacity`, it is a layer. */
  make(voxels: Voxels, plane: Plane, slab: Slab, appearance: Appearance, opacity?: number): Reformat {
    const colors = this.scales.get(appearance, opacity !== undefined);
    const reformat: Reformat = {
      kind: 'reformat',
      voxels,
      plane,
      slab,
      colors,
      opacity,
      raster: (picture) => this.rasterOf(reformat, picture),
    };
    return reformat;
  }

  private rasterOf(reformat: Reformat, picture: Picture): Raster | undefined {
    const { voxels, plane, slab, colors } = reformat;
    const { smooth } = picture;
    const grid = samplingGridOf(reformat, picture, voxels.provisional && !this.last ? FIRST_ROUGHNESS : 1);
    if (!grid) return undefined;
    const { left, top, width, height, stepX, stepY } = grid;
    const points: SamplePoints = {
      origin: voxels.fromWorld(pixelToWorld(plane, [left - 0.5 + stepX / 2, top - 0.5 + stepY / 2])),
      across: voxels.stepOf(scale(plane.right, stepX * plane.pixelWidth)),
      down: voxels.stepOf(scale(plane.down, stepY * plane.pixelHeight)),
      width,
      height,
    };
    const sampling = [
      slab.mode,
      slab.first,
      slab.count,
      ...slab.step,
      ...points.origin,
      ...points.across,
      ...points.down,
    ];
    const inputs = [voxels, voxels.version, smooth, width, height, ...sampling];
    const fill = (out: Uint32Array): void => {
      if (!this.last || !sameItems(inputs, this.last.inputs)) {
        const spare = this.last?.values;
        this.last = isPerpendicular(points.across, points.down, slab, smooth)
          ? { inputs, ...samplePerpendicular(voxels, points, slab, spare) }
          : { inputs, values: reslice(voxels, points, slab, smooth, spare) };
      }
      const { values, rows } = this.last;
      if (rows) paintPerpendicular(out, { values, rows }, width, colors);
      else paintValues(out, values, width, colors);
    };
    return { ...grid, inputs: [colors, ...inputs], fill };
  }
}
