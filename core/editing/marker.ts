// Where a position in the patient is on a view, for HTML that is pinned to it.

import { invalidAttribute, type Problem } from '../base/problem.js';
import { dot, type Vec2, type Vec3 } from '../geometry/vector.js';
import { element, type Child } from '../viewport/dom/elements.js';
import type { Layer } from '../viewport/layer.js';
import { SETTING_RULES } from '../viewport/setting-rules.js';
import type { View } from '../viewport/view.js';
import { viewPlaneOf } from './view-plane.js';

export interface MarkerOptions {
  /** The position: x, y and z in LPS millimetres. */
  at?: string | ArrayLike<number> | null;
  /** It shows while the plane is within this many millimetres of the position. The default is on the position's own slice. */
  within?: number | string | null;
  /** The UID of the one series that it shows on. */
  series?: string | null;
}

export interface MarkerPlace {
  point: Vec3;
  within?: number;
  series?: string;
}

/** Undefined if there is no valid position. */
export function parseMarker(given: MarkerOptions, warn: (problem: Problem) => void): MarkerPlace | undefined {
  const { at, series } = given;
  const point = SETTING_RULES.point.parse(typeof at === 'object' && at ? Array.from(at) : at);
  const within = SETTING_RULES.slab.parse(given.within);
  if (at && !point) warn(invalidAttribute('at', at, 'three numbers: x, y and z in millimetres'));
  if (String(given.within ?? '') && within === undefined)
    warn(invalidAttribute('within', given.within, 'millimetres, from 0'));
  return point && { point, within, series: series?.trim() || undefined };
}

function isNearPlane(view: View, { point, within }: MarkerPlace): boolean {
  const viewPlane = viewPlaneOf(view);
  if (!viewPlane) return false;
  const { normal, offset, band } = viewPlane;
  const { mode = 'mpr', slab = Infinity } = view.settings.current;
  const along = dot(point, normal);
  const away = Math.abs(along - offset) - (view.volumetric && mode !== 'mpr' ? slab / 2 : 0);
  return within === undefined ? away <= 0 || (along >= band[0] && along < band[1]) : away <= within + 1e-6;
}

/** In CSS pixels. Undefined if the marker is off the plane or off the canvas. In 3D it is never off the plane. */
export function markerAt(view: View, place: MarkerPlace): Vec2 | undefined {
  if (place.series && place.series !== view.load?.seriesUid) return undefined;
  const at = (view.is3d || isNearPlane(view, place)) && view.worldToCanvas(place.point);
  const { width, height } = view.host.size();
  return at && at[0] >= 0 && at[1] >= 0 && at[0] <= width && at[1] <= height ? at : undefined;
}

/** Shows `content` in a view of `createViewport`. It is slotted, so that the page's styles reach it. */
export function addMarker(view: View, content: HTMLElement, given: MarkerOptions): () => void {
  const place = parseMarker(given, (problem) => view.warn(problem));
  const name = `marker-${Math.random().toString(36).slice(2)}`;
  const render = (): Child => {
    const at = place && markerAt(view, place);
    const where = at ? `left:${at[0]}px;top:${at[1]}px` : 'display:none';
    const style = `position:absolute;z-index:2;width:max-content;translate:-50% -50%;${where}`;
    return element('div', { style }, element('slot', { name }));
  };
  const layer: Layer = { overlay: { styles: [], render } };
  content.slot = name;
  view.host.element?.append(content);
  view.layers.add(layer);
  view.requestUpdate();
  return () => {
    content.remove();
    view.layers.delete(layer);
    view.requestUpdate();
  };
}
