import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { View } from './view.js';

export interface PickedValue {
  /** The acquired value. Null where there is no one voxel: outside the image, and in a slab. */
  value: number | null;
  /** `HU`, `SUVbw`, `Gy` or the file's own. Empty if there is none. */
  unit: string;
  /** The UID of the series that the value is from. */
  series: string;
}

/** What is at a point of a view. The layers add their parts. */
export interface Picked extends PickedValue {
  /** LPS millimetres, on the plane that is shown. */
  world: Vec3;
  /** One for each fused series that shows, from the bottom up. */
  layers: PickedValue[];
  segments: object[];
  annotation: object | null;
}

export const pickedValue = ({ image, load }: View, value: number | undefined): PickedValue => ({
  value: value ?? null,
  unit: image?.scale.unit ?? '',
  series: load?.seriesUid ?? '',
});

/** Null while nothing is shown, and in 3D, where a pixel has no one place behind it. */
export function pickAt(view: View, at: Vec2): Picked | null {
  const world = !view.is3d && view.canvasToWorld(at);
  if (!world) return null;
  const value = pickedValue(view, view.probeAt(at)?.value);
  const picked: Picked = { world, ...value, layers: [], segments: [], annotation: null };
  for (const picking of view.layers.parts('picking')) picking.pick(picked, at);
  return picked;
}
