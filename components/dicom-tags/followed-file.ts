import type { Source } from '../../core/data/source.js';
import type { StackScene } from '../../core/viewport/scenes/stack-scene.js';
import type { VolumeScene } from '../../core/viewport/scenes/volume-scene.js';
import type { View } from '../../core/viewport/view.js';

/** The file of the image on screen. A plane through a volume has none, so its series' first file stands for it. */
export function fileShownBy({ scene, volumetric }: View): Source | undefined {
  if (!scene?.image) return undefined;
  const slice = volumetric ? (scene as VolumeScene).load.shared.series.slices[0] : (scene as StackScene).image?.slice;
  return slice?.entry.source;
}
