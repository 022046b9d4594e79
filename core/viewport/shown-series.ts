import type { OpenImage } from '../series/frame-of-reference.js';
import { openImageOf, SeriesGeometry } from '../series/series-geometry.js';
import { hasImage, type ImageSlice } from '../series/slice.js';
import type { StackScene } from './scenes/stack-scene.js';
import type { VolumeScene } from './scenes/volume-scene.js';
import type { View } from './view.js';

const known = new WeakMap<object, { from: unknown[]; seriesGeometry: SeriesGeometry }>();

/** The same object for as long as the view's slices stay as they are. Undefined while it has none. */
export function geometryOf({ scene, volumetric }: View): SeriesGeometry | undefined {
  if (!scene) return undefined;
  const handle = volumetric ? (scene as VolumeScene).load : undefined;
  const series = handle ? handle.shared.series : (scene as StackScene).load;
  const from = [series.slices, handle?.shared.layout, handle?.shownTime];
  let entry = known.get(scene);
  if (!entry?.from.every((part, index) => part === from[index])) {
    const slices = handle ? handle.shared.slicesAt(handle.shownTime) : series.slices.filter(hasImage);
    const incomplete = handle ? handle.shared.incomplete : series.lostFiles;
    const isOneOfSeveral = handle?.shared.layout?.stations.some((station) => station.slices.length > 1);
    const timePoint = isOneOfSeveral ? handle!.shownTime : undefined;
    const seriesGeometry = new SeriesGeometry(series, slices, incomplete, series.slices, timePoint);
    known.set(scene, (entry = { from, seriesGeometry }));
  }
  return entry.seriesGeometry.slices.length > 0 ? entry.seriesGeometry : undefined;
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
