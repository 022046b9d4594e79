import type { Plane } from '../geometry/plane.js';
import type { Vec3 } from '../geometry/vector.js';
import type { ColorScale } from '../volume/color-scale.js';
import type { Slab } from '../volume/reslice.js';
import type { TransferFunction } from '../volume/transfer-functions.js';
import type { Crop } from '../volume/volume-settings.js';
import type { Voxels } from '../volume/voxels.js';
import type { Raster } from './cpu-renderer.js';
import type { Picture } from './drawable.js';

/** A plane or slab through a volume. */
export interface Reformat {
  kind: 'reformat';
  voxels: Voxels;
  plane: Plane;
  slab: Slab;
  colors: ColorScale;
  opacity?: number;
  /** For the CPU renderer, whose code for volumes comes with the volume. */
  raster(picture: Picture): Raster | undefined;
}

/** Coloured regions, as a block of cubes that is square to the patient. */
export interface LabelmapBlock {
  corner: Vec3;
  /** Millimetres along the side of a cube. */
  texel: number;
  size: Vec3;
  /** Millimetres over which the slope of a surface is taken, which hides the steps between slices. */
  smoothing: number;
  /** Sets the packed colour of each cube that is in a region, with x running fastest. */
  fill(colors: Uint32Array): void;
}

/** A volume in 3D, seen along the normal of a plane through its centre. */
export interface RayCast {
  kind: 'rays';
  voxels: Voxels;
  plane: Plane;
  crop: Crop;
  transfer: TransferFunction;
  /** The values at the ends of the transfer function. */
  low: number;
  high: number;
  labelmap?: LabelmapBlock;
  opacity?: undefined;
}
