import { openImageOf, type OpenImage } from '../series/frame-of-reference.js';
import { geometryOfSeries, type SeriesGeometry } from '../series/series-geometry.js';
import type { ImageSlice } from '../series/slice.js';
import type { StackScene } from './scenes/stack-scene.js';
import type { VolumeScene } from './scenes/volume-scene.js';
import type { View } from './view.js';

/** The same object for as long as the view's slices stay as they are. Undefined while it has none. */
export function geometryOf({ scene, volumetric }: View): SeriesGeometry | undefined {
  if (!scene) return undefined;
  const geometry = volumetric ? (scene as VolumeScene).load.geometry : geometryOfSeries((scene as StackScene).load);
  return geometry.slices.length > 0 ? geometry : undefined;
}

/** The slice on the screen of a stack. */
export const shownSliceOf = ({ scene, volumetric }: View): ImageSlice | undefined =>
  volumetric ? undefined : (scene as StackScene | undefined)?.image?.slice;

/** Every image in the sources of some views, whichever series they show. */
export function imagesOfScope(views: View[]): OpenImage[] {
  const entries = views.flatMap((view) => geometryOf(view)?.series.collection.entries ?? []);
  const files = new Map(entries.map((entry) => [entry.file, entry]));
  return [...files.values()].flatMap(
    (entry) => entry.images?.map((metadata, frame) => openImageOf({ metadata, frame, entry })) ?? [],
  );
}
