import { normalOf, offsetFrom, pixelToWorld, worldToPixel, type Plane } from '../geometry/plane.js';
import { addScaled, type Vec2, type Vec3 } from '../geometry/vector.js';
import type { SliceData, Volume } from '../image/volume.js';

/** One slice of a volume that is being shown. Until it has `data` or is `missing`, its neighbours stand in for it. */
export interface VoxelSlice {
  /** Millimetres along the normal from the first. */
  offset: number;
  /** Where its first pixel is, in pixels of the first slice. Gantry tilt makes this grow from slice to slice. */
  shift: Vec2;
  data?: SliceData;
  missing?: boolean;
}

export type LoadedSlice = VoxelSlice & { data: SliceData };

export const isLoaded = (slice: VoxelSlice | undefined): slice is LoadedSlice => slice?.data !== undefined;

/** What the GPU keeps one texture for. Successive geometries of a volume that is still arriving share it. */
export interface VoxelStore {
  capacity: number;
  /** Called when the volume is let go. */
  onRelease?: () => void;
}

/** A volume as the renderers sample it. Its coordinates are column and row of the first slice, and millimetres from it. */
export class Voxels {
  readonly plane: Plane;
  readonly normal: Vec3;
  /** In order along the normal. */
  readonly slices: VoxelSlice[];
  /** The offsets at which the data starts and ends: half a gap beyond the outer slices. */
  readonly start: number;
  readonly end: number;
  /** The least gap between slices, but not so small that one odd pair makes every view enormous. */
  readonly gap: number;
  /** Evenly spaced and squarely stacked. */
  readonly regular: boolean;
  /** The centres of the corner voxels of each slice. */
  readonly corners: Vec3[];
  /** Counts changes to the slices. */
  version = 0;

  /** `positions` must be in order along the normal. `thickness` is that of a lone slice. */
  constructor(
    grid: Omit<Volume, 'slices'>,
    positions: Vec3[],
    thickness: number,
    readonly store: VoxelStore,
    /** More slices may yet be found, in a new geometry. */
    readonly provisional: boolean,
  ) {
    const { columns, rows, right, down, pixelWidth, pixelHeight } = grid;
    const plane = (this.plane = { columns, rows, right, down, pixelWidth, pixelHeight, origin: positions[0] });
    this.normal = normalOf(plane);
    const slices = (this.slices = positions.map((position) => ({
      offset: offsetFrom(plane, position),
      shift: worldToPixel(plane, position).map((pixels) => (Math.abs(pixels) < 0.01 ? 0 : pixels)) as Vec2,
    })));
    const gaps = slices.length > 1 ? slices.slice(1).map(({ offset }, k) => offset - slices[k].offset) : [thickness];
    const { offset: last } = slices.at(-1)!;
    const mean = last / gaps.length || thickness;
    this.start = -gaps[0] / 2;
    this.end = last + gaps.at(-1)! / 2;
    this.regular = slices.every(
      ({ offset, shift }, k) => Math.abs(offset - k * mean) < mean / 100 && !shift[0] && !shift[1],
    );
    this.gap = this.regular
      ? mean
      : Math.max(
          mean / 8,
          gaps.reduce((least, gap) => Math.min(least, gap)),
        );
    this.corners = (this.regular ? [slices[0], slices.at(-1)!] : slices).flatMap(({ offset, shift }) =>
      [0, columns - 1].flatMap((x) =>
        [0, rows - 1].map((y) => addScaled(pixelToWorld(plane, [x + shift[0], y + shift[1]]), this.normal, offset)),
      ),
    );
  }

  /** The slices that have something to show. */
  get known(): VoxelSlice[] {
    return this.slices.filter(({ data, missing }) => data ?? missing);
  }

  fromWorld(point: Vec3): Vec3 {
    return [...worldToPixel(this.plane, point), offsetFrom(this.plane, point)];
  }

  /** A step in patient space as a step in these coordinates. */
  stepOf(vector: Vec3): Vec3 {
    return this.fromWorld(addScaled(this.plane.origin, vector, 1));
  }

  /** Millimetres from one voxel to the next in a direction. */
  spacingAlong(direction: Vec3): number {
    const [x, y, w] = this.stepOf(direction);
    return 1 / Math.hypot(x, y, w / this.gap);
  }

  /** The least and greatest distance of any voxel centre along a direction. */
  extentAlong([x, y, z]: Vec3): Vec2 {
    const distances = this.corners.map((corner) => corner[0] * x + corner[1] * y + corner[2] * z);
    return [distances.reduce((a, b) => Math.min(a, b)), distances.reduce((a, b) => Math.max(a, b))];
  }
}
