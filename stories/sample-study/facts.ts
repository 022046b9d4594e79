/** What is true of the sample study. Positions are LPS millimetres; indices count from 0, the top slice. */

export type Position = readonly [x: number, y: number, z: number];
export type Voxel = readonly [column: number, row: number, slice: number];

export interface Grid {
  /** Rows and columns. */
  readonly size: number;
  readonly slices: number;
  /** Millimetres between pixel centres. */
  readonly pixelSpacing: number;
  /** Millimetres between slices; z falls as the index rises. */
  readonly sliceSpacing: number;
  /** Centre of the first pixel of the top slice. */
  readonly origin: Position;
}

/** A voxel centre of both series, where the noise is zero: one voxel reads the stated values. */
export interface Landmark {
  readonly centre: Position;
  readonly hu: number;
  /** Body-weight SUV, g/ml. */
  readonly suv: number;
  readonly ctVoxel: Voxel;
  readonly petVoxel: Voxel;
  readonly ctSlice: number;
  readonly petSlice: number;
}

export interface Lesion extends Landmark {
  /** Millimetres. */
  readonly diameter: number;
}

export const CT_GRID: Grid = { size: 384, slices: 120, pixelSpacing: 1, sliceSpacing: 3, origin: [-192, -192, 0] };
export const PET_GRID: Grid = { size: 96, slices: 90, pixelSpacing: 4, sliceSpacing: 4, origin: [-190, -190, 0] };

/** Frame time in milliseconds, spacing in millimetres. */
export const CINE = { size: 192, frames: 24, frameTime: 40, pixelSpacing: 1 } as const;

/** The finest level's size in pixels, and its spacing in millimetres. Each further level is half as fine. */
export const SLIDE = { columns: 4096, rows: 2560, tile: 256, levels: 5, pixelSpacing: 0.0005 } as const;

function voxelAt([x, y, z]: Position, { origin, pixelSpacing, sliceSpacing }: Grid): Voxel {
  return [(x - origin[0]) / pixelSpacing, (y - origin[1]) / pixelSpacing, (origin[2] - z) / sliceSpacing];
}

function landmark(centre: Position, hu: number, suv: number): Landmark {
  const ctVoxel = voxelAt(centre, CT_GRID);
  const petVoxel = voxelAt(centre, PET_GRID);
  return { centre, hu, suv, ctVoxel, petVoxel, ctSlice: ctVoxel[2], petSlice: petVoxel[2] };
}

/** In the left lung. */
export const LUNG_LESION: Lesion = { ...landmark([78, 34, -120], 40, 8), diameter: 24 };
/** In the right lobe of the liver. */
export const LIVER_LESION: Lesion = { ...landmark([-90, -26, -264], 45, 6), diameter: 32 };

export const LIVER: Landmark = landmark([-102, 26, -264], 105, 2.2);
/** The ascending aorta, filled with contrast. */
export const AORTA: Landmark = landmark([-10, -30, -120], 190, 1.6);
/** In front of the chest. */
export const AIR: Landmark = landmark([2, -162, -120], -1000, 0);

export const LANDMARKS: readonly Landmark[] = [LUNG_LESION, LIVER_LESION, LIVER, AORTA, AIR];

/** The CT slices that show each region best. */
export const CHEST_SLICE = 40;
export const ABDOMEN_SLICE = 90;

export const PATIENT = { name: 'Sample^Phantom', id: 'SAMPLE-PHANTOM', weightKg: 75, heightM: 1.76 } as const;
export const TRACER = { doseBq: 300e6, halfLifeSeconds: 6586.2, uptakeSeconds: 3600 } as const;

const UID_ROOT = '2.25.1846302957716408823591074462038175';
export const UIDS = {
  study: `${UID_ROOT}10000`,
  frameOfReference: `${UID_ROOT}10001`,
  implementation: `${UID_ROOT}10002`,
  ctSeries: `${UID_ROOT}11000`,
  petSeries: `${UID_ROOT}12000`,
  cineSeries: `${UID_ROOT}13000`,
  slideSeries: `${UID_ROOT}14000`,
  reportSeries: `${UID_ROOT}15000`,
  pdfSeries: `${UID_ROOT}16000`,
  segmentationSeries: `${UID_ROOT}17000`,
  largeImageSeries: `${UID_ROOT}18000`,
  segmentationDimensions: `${UID_ROOT}10006`,
  slideFrameOfReference: `${UID_ROOT}10003`,
  specimen: `${UID_ROOT}10004`,
  slideDimensions: `${UID_ROOT}10005`,
} as const;
