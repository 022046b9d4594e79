import type { Plane } from '../geometry/plane.js';
import { addScaled, cross, dot, normalize, scale, type Vec3 } from '../geometry/vector.js';
import type { Orientation } from './volume-settings.js';
import type { Voxels } from './voxels.js';

/** The directions to the right of the screen, down it, and from one slice to the next. */
export interface Axes {
  right: Vec3;
  down: Vec3;
  forward: Vec3;
}

/** As radiologists read them: from the feet, from the front and from the patient's left. */
const NAMED: Record<string, Axes> = {
  axial: { right: [1, 0, 0], down: [0, 1, 0], forward: [0, 0, 1] },
  coronal: { right: [1, 0, 0], down: [0, 0, -1], forward: [0, 1, 0] },
  sagittal: { right: [0, 1, 0], down: [0, 0, -1], forward: [1, 0, 0] },
};

export function axesOf(orientation: Orientation, { plane, normal }: Voxels): Axes {
  if (orientation === 'acquisition') {
    const main = normal.reduce((largest, part) => (Math.abs(part) > Math.abs(largest) ? part : largest));
    return { right: plane.right, down: cross(normal, plane.right), forward: scale(normal, Math.sign(main)) };
  }
  if (typeof orientation === 'string') return NAMED[orientation];
  const forward = normalize(orientation.slice(0, 3) as Vec3);
  const right = normalize(cross(forward, orientation.slice(3) as Vec3));
  return { right, down: cross(forward, right), forward };
}

/** The six numbers of a view whose screen has these directions. */
export const orientationOf = (right: Vec3, down: Vec3): Orientation =>
  [...cross(right, down), ...scale(down, -1)].map((part) => part + 0) as Orientation;

/** Points a `step` apart that cover the volume in one direction. On its own grid they are the voxel centres. */
function span(voxels: Voxels, direction: Vec3): { first: number; step: number; count: number } {
  const [low, high] = voxels.extentAlong(direction);
  const step = voxels.spacingAlong(direction);
  const count = Math.ceil((high - low) / step - 0.01) + 1;
  return { first: (low + high - (count - 1) * step) / 2, step, count };
}

/** All the parallel planes through a volume in one orientation. */
export class MprPositions {
  /** The distance of each slice along `forward`, in millimetres from the origin of patient space. */
  readonly distances: number[];
  private readonly base: Plane;

  constructor(
    readonly voxels: Voxels,
    readonly axes: Axes,
  ) {
    const { right, down, forward } = axes;
    const [x, y, z] = [right, down, forward].map((direction) => span(voxels, direction));
    const origin = addScaled(scale(right, x.first), down, y.first);
    this.base = { columns: x.count, rows: y.count, origin, right, down, pixelWidth: x.step, pixelHeight: y.step };

    const along = dot(forward, voxels.normal);
    const start = dot(voxels.plane.origin, forward);
    // Along the direction of the scan, the slices are the acquired ones, however unevenly they lie.
    this.distances =
      Math.abs(along) > 1 - 1e-8
        ? voxels.slices.map(({ offset }) => start + along * offset).sort((a, b) => a - b)
        : Array.from({ length: z.count }, (_, k) => z.first + k * z.step);
  }

  planeAt(distance: number): Plane {
    return { ...this.base, origin: addScaled(this.base.origin, this.axes.forward, distance) };
  }

  nearestTo(point: Vec3): number {
    const { distances } = this;
    const wanted = dot(point, this.axes.forward);
    return distances.reduce(
      (best, each, k) => (Math.abs(each - wanted) < Math.abs(distances[best] - wanted) ? k : best),
      0,
    );
  }
}

export const PATIENT_AXES: Vec3[] = [NAMED.axial.right, NAMED.axial.down, NAMED.axial.forward];

/** Pixels along the side of a 3D view's plane. It only sets the units of its camera. */
const FRAMING_PIXELS = 512;

/** The square that a 3D view frames: through the volume's centre, and of one size however it is turned. */
export function framingPlaneOf(voxels: Voxels, { right, down }: Axes): Plane {
  const extents = PATIENT_AXES.map((axis) => voxels.extentAlong(axis));
  const center = extents.map(([low, high]) => (low + high) / 2) as Vec3;
  const pixel = (1.25 * Math.max(voxels.gap, ...extents.map(([low, high]) => high - low))) / FRAMING_PIXELS;
  const back = (-pixel * (FRAMING_PIXELS - 1)) / 2;
  const origin = addScaled(addScaled(center, right, back), down, back);
  return { columns: FRAMING_PIXELS, rows: FRAMING_PIXELS, origin, right, down, pixelWidth: pixel, pixelHeight: pixel };
}
