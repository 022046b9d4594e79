import { normalOf, pixelToWorld, type Plane } from '../geometry/plane.js';
import { clamp, dot, scale, type Vec3 } from '../geometry/vector.js';
import { sameItems, type Appearance } from '../pixels/display-table.js';
import type { Raster } from '../rendering/cpu-renderer.js';
import type { Picture } from '../rendering/drawable.js';
import { visibleBounds } from '../rendering/region.js';
import type { Settings } from '../view/settings.js';
import { ColorScales, MISSING_COLORS, SCALE_STEPS, type ColorScale } from './color-scale.js';
import type { Section, Slab } from './drawables.js';
import { MISSING, reslice, type Lattice } from './reslice.js';
import type { Voxels } from './voxels.js';

/** Samples in a paint that keep up with a drag. A draft of more is made coarser. */
const DRAFT_SAMPLES = 2e6;

/** The samples for a mode and thickness, one voxel apart, as far as they are in the volume. A slab of no thickness is all of it. */
export function slabOf(voxels: Voxels, plane: Plane, { mode = 'mpr', slab = Infinity }: Settings): Slab {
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

/** Whether each pixel of the plane is exactly one voxel. */
function isOnGrid(voxels: Voxels, plane: Plane): boolean {
  const inVoxels = ([x, y, w]: Vec3): Vec3 => [x, y, w / voxels.gap];
  const steps = [scale(plane.right, plane.pixelWidth), scale(plane.down, plane.pixelHeight)].map((step) =>
    inVoxels(voxels.stepOf(step)),
  );
  const whole = [...inVoxels(voxels.fromWorld(plane.origin)), ...steps.flat()].every(
    (n) => Math.abs(n - Math.round(n)) < 1e-4,
  );
  return voxels.regular && whole && steps.every((step) => Math.abs(Math.hypot(...step) - 1) < 1e-4);
}

function paint(out: Uint32Array, values: Float32Array, width: number, { low, gain, colors }: ColorScale): void {
  // In locals, since an import is looked up anew at each use.
  const [last, missing] = [SCALE_STEPS - 1, MISSING];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value > missing) {
      const step = (value - low) * gain + 0.5;
      out[i] = colors[step < 0 ? 0 : step > last ? last : step | 0];
    } else out[i] = value === missing ? MISSING_COLORS[(((i % width) + Math.floor(i / width)) >> 2) & 1] : 0;
  }
}

/** Makes the sections of one viewport or layer. It keeps the last values, so that a change of window samples nothing. */
export class Sections {
  private readonly scales = new ColorScales();
  private last?: { inputs: unknown[]; values: Float32Array };

  /** With an `opacity`, it is a layer. */
  make(voxels: Voxels, plane: Plane, slab: Slab, appearance: Appearance, opacity?: number): Section {
    const colors = this.scales.get(appearance, opacity !== undefined);
    const section: Section = {
      kind: 'section',
      voxels,
      plane,
      slab,
      colors,
      opacity,
      raster: (picture) => this.rasterOf(section, picture),
    };
    return section;
  }

  private rasterOf({ voxels, plane, slab, colors }: Section, picture: Picture): Raster | undefined {
    const { camera, size, canvas, smooth, draft } = picture;
    const screenPixel = size.width / canvas.width / camera.scale;
    const finest = Math.min(voxels.plane.pixelWidth, voxels.plane.pixelHeight, voxels.gap);
    // Smooth pictures are sampled at the finest voxel and scaled; voxel edges that cut across the plane need the screen's pixels.
    const onGrid = !smooth && isOnGrid(voxels, plane);
    const steps = [plane.pixelWidth, plane.pixelHeight].map((pixel) => {
      if (screenPixel >= 2 * pixel) return Math.floor(screenPixel / pixel);
      if (!smooth) return onGrid ? 1 : screenPixel / pixel;
      // A preview is soon replaced, so the browser's scaling will do between its slices.
      return voxels.provisional ? 1 : 1 / Math.max(1, Math.round(pixel / Math.max(finest, screenPixel)));
    });
    const bounds = visibleBounds(
      plane.columns,
      plane.rows,
      camera.toPixel,
      size,
      Math.max(1, Math.floor(32 * Math.min(...steps))),
    );
    if (!bounds) return undefined;
    const { left, top, wide, tall } = bounds;
    const samples = (wide / steps[0]) * (tall / steps[1]) * slab.count;
    const coarser = draft && slab.count > 1 ? clamp(Math.sqrt(samples / DRAFT_SAMPLES), 1, 8) : 1;
    const [width, height] = [wide / steps[0], tall / steps[1]].map((count) =>
      clamp(Math.ceil(count / coarser - 1e-6), 1, 8192),
    );
    const [stepX, stepY] = [wide / width, tall / height];

    const lattice: Lattice = {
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
      ...lattice.origin,
      ...lattice.across,
      ...lattice.down,
    ];
    const inputs = [voxels, voxels.version, smooth, width, height, ...sampling];
    const fill = (out: Uint32Array): void => {
      if (!this.last || !sameItems(inputs, this.last.inputs))
        this.last = { inputs, values: reslice(voxels, lattice, slab, smooth, this.last?.values) };
      paint(out, this.last.values, width, colors);
    };
    return { left, top, width, height, stepX, stepY, inputs: [colors, ...inputs], fill };
  }
}
