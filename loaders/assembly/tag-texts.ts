// The attributes of the image that a view shows, for `readTag()` and for corner text.

import { sameItems } from '../../core/base/lists.js';
import { areParallel } from '../../core/geometry/plane.js';
import type { TagValue } from '../../core/image/tag-value.js';
import type { Slice } from '../../core/series/slice.js';
import type { Feature } from '../../core/viewport/features.js';
import type { Layer } from '../../core/viewport/layer.js';
import { geometryOf, shownSliceOf } from '../../core/viewport/shown-series.js';
import type { View } from '../../core/viewport/view.js';
import { dot } from '../../core/geometry/vector.js';
import { nearestPosition } from '../../core/series/slice-positions.js';
import { AttributeTexts } from '../dicom/attributes/attribute-texts.js';
import { tagNamed, type Attribute } from '../dicom/attributes/attribute-value.js';
import { attributeOf } from '../sources/slice-attributes.js';

/** The acquired image on screen. A slab, 3D or a plane across the slices has none, and gives the first, middle and last. */
function slicesShownBy(view: View): Slice[] {
  const { plane, volumetric, settings } = view;
  const shown = shownSliceOf(view);
  const stack = volumetric && plane && geometryOf(view)?.stacks.values().next().value?.[0];
  if (!stack) return shown ? [shown] : [];
  const { positions, normal } = stack;
  const isAcquired = (settings.current.mode ?? 'mpr') === 'mpr' && areParallel(plane, positions[0].slices[0].plane);
  const places = isAcquired
    ? [nearestPosition(positions, dot(plane.origin, normal))]
    : [0, positions.length >> 1, positions.length - 1];
  return places.map((at) => positions[at].slices[0]);
}

/** Undefined where the slices differ, since the value of one would be wrong for the picture. */
async function commonAttribute(view: View, slices: Slice[], keywordOrTag: string): Promise<Attribute | undefined> {
  const tag = await tagNamed(keywordOrTag);
  const all = await Promise.all(slices.map((slice) => attributeOf(slice, tag, view.engine.timeout)));
  return new Set(all.map((each) => JSON.stringify(each?.value))).size === 1 ? all[0] : undefined;
}

export async function readTag(view: View, keywordOrTag: string): Promise<TagValue | undefined> {
  if (!view.image || view.waiting || view.volumetric) await view.until(({ reading }) => !reading && !view.waiting);
  if (view.error) throw view.error;
  return (await commonAttribute(view, slicesShownBy(view), keywordOrTag))?.value;
}

function tagTextsLayer(view: View): Layer {
  const texts = new AttributeTexts(
    () => view.requestUpdate(),
    (message) => view.warn({ code: 'invalid-attribute', message, source: '' }),
  );
  let shown: Slice[] = [];
  const textOf = (name: string): string | undefined => {
    const slices = slicesShownBy(view);
    if (!sameItems(slices, shown)) shown = slices;
    return texts.get(shown, name, () => commonAttribute(view, slices, name));
  };
  // The last slices must not keep a closed series in memory.
  view.events.on('scene-change', () => {
    shown = [];
    texts.forget();
  });
  const loaded = (): Promise<void> => {
    view.flushUpdate();
    return texts.settled();
  };
  return { tagTexts: { textOf }, status: { loaded } };
}

export const feature: Feature = { layers: { 'tag-texts': tagTextsLayer } };
