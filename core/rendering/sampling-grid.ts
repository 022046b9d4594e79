import { chain, scaling } from '../geometry/affine.js';
import type { Plane } from '../geometry/plane.js';
import { clamp, scale, type Vec3 } from '../geometry/vector.js';
import { isPerpendicular } from '../volume/perpendicular.js';
import type { Voxels } from '../volume/voxels.js';
import type { Raster } from './cpu-renderer.js';
import type { Picture } from './drawable.js';
import { visibleBounds } from './region.js';
import type { Reformat } from './volume-drawables.js';

/** Where the CPU samples a reformat. */
export type SamplingGrid = Omit<Raster, 'inputs' | 'fill'>;

/** Samples in a paint that keep up with a drag. A draft of more is made coarser. */
const DRAFT_SAMPLES = 2e6;

/** Scaling a picture costs the browser about as much as this many times the samples. */
const WORTH_SCALING = 1.5;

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

/** One for each pixel of the canvas that the plane covers, unless that is turned or flipped. */
function canvasGrid({ columns, rows }: Plane, { camera, canvas, size }: Picture): SamplingGrid | undefined {
  const [a, b, c, d, x, y] = chain(camera.toCanvas, scaling(canvas.width / size.width, canvas.height / size.height));
  if (b !== 0 || c !== 0 || a < 0 || d < 0) return undefined;
  const [left, right] = [-0.5, columns - 0.5].map((edge) => clamp(Math.round(x + a * edge), 0, canvas.width));
  const [top, bottom] = [-0.5, rows - 0.5].map((edge) => clamp(Math.round(y + d * edge), 0, canvas.height));
  if (left === right || top === bottom) return undefined;
  const width = right - left;
  const height = bottom - top;
  return { left: (left - x) / a + 0.5, top: (top - y) / d + 0.5, width, height, stepX: 1 / a, stepY: 1 / d };
}

/** Undefined if it is all out of view. `roughness` widens the cells. */
export function samplingGridOf(
  { voxels, plane, slab }: Reformat,
  picture: Picture,
  roughness: number,
): SamplingGrid | undefined {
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
  const grid = Math.max(1, Math.floor(32 * Math.min(...steps)));
  const bounds = visibleBounds(plane.columns, plane.rows, camera.toPixel, size, grid);
  if (!bounds) return undefined;
  const { left, top, wide, tall } = bounds;
  const samples = (wide / steps[0]) * (tall / steps[1]) * slab.count;
  const coarser = Math.max(roughness, draft && slab.count > 1 ? Math.min(Math.sqrt(samples / DRAFT_SAMPLES), 8) : 1);
  const [width, height] = [wide / steps[0], tall / steps[1]].map((count) =>
    clamp(Math.ceil(count / coarser - 1e-6), 1, 8192),
  );

  // The rows of a perpendicular plane cost the same wherever they fall.
  const isCheap = isPerpendicular(voxels.stepOf(plane.right), voxels.stepOf(plane.down), slab, smooth);
  const direct = isCheap ? canvasGrid(plane, picture) : undefined;
  if (direct && direct.width * direct.height <= WORTH_SCALING * width * height) return direct;
  return { left, top, width, height, stepX: wide / width, stepY: tall / height };
}
