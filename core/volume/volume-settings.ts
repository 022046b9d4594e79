export const ORIENTATIONS = ['axial', 'sagittal', 'coronal', 'acquisition'] as const;

export const MODES = ['mpr', 'mip', 'minip', 'average', '3d'] as const;

type Six = [number, number, number, number, number, number];

/** A name, or the direction of view and then the direction that is up on the screen, in patient space. */
export type Orientation = (typeof ORIENTATIONS)[number] | Six;

export type Mode = (typeof MODES)[number];

/** The settings that decide how thick a plane is, and how its depth is projected. */
export interface SlabChoice {
  mode?: Mode;
  /** Millimetres. */
  slab?: number;
}

/** From and to, as fractions of the volume's extent towards the left, posterior and head. */
export type Crop = Six;
