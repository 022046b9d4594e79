import { basisAt } from '../../geometry/plane-basis.js';
import { worldToPixel } from '../../geometry/plane.js';
import { cross, dot, scale, type Vec3 } from '../../geometry/vector.js';
import type { SeriesGeometry, SliceStack } from '../../series/series-geometry.js';
import { nearestPosition } from '../../series/slice-positions.js';
import type { ImageSlice } from '../../series/slice.js';
import { imagePointPlacing } from '../../viewport/camera.js';
import { placementOf } from '../../viewport/scenes/placement.js';
import { geometryOf } from '../../viewport/shown-series.js';
import type { View } from '../../viewport/view.js';
import { orientationOf } from '../../volume/mpr-positions.js';
import type { Orientation } from '../../volume/volume-settings.js';
import { ensureScope } from '../scope-membership.js';
import { viewPlaneOf } from '../view-plane.js';
import { meanOf, normalThrough } from './figures.js';
import { liesIn } from './own-series.js';
import { homeOf, isBeyond } from './samples.js';
import type { Shape } from './shape.js';

const isAlong = (a: Vec3, b: Vec3): boolean => Math.abs(dot(a, b)) > 0.999999;

function orientationFor(normal: Vec3, acquisition: Vec3): Orientation {
  const named = (['sagittal', 'coronal', 'axial'] as const).find((_, axis) => Math.abs(normal[axis]) > 0.999999);
  if (named || isAlong(normal, acquisition)) return named ?? 'acquisition';
  // Turned as nearly as possible like the nearest of the axial, coronal and sagittal views.
  const main = [0, 1, 2].reduce((best, axis) => (Math.abs(normal[axis]) > Math.abs(normal[best]) ? axis : best));
  const forward = scale(normal, Math.sign(normal[main]) * (main === 0 ? -1 : 1));
  const { across } = basisAt(normal, forward, main === 0 ? [0, 1, 0] : [1, 0, 0]);
  return orientationOf(across, cross(forward, across));
}

/** Pans a point that is off the screen to its middle. */
export function bringIntoView(view: View, point: Vec3): void {
  const size = view.host.size();
  const [x, y] = view.worldToCanvas(point) ?? [0, 0];
  if (!view.plane || (x >= 0 && y >= 0 && x <= size.width && y <= size.height)) return;
  const pixel = worldToPixel(view.plane, point);
  const imagePoint = imagePointPlacing(
    pixel,
    [size.width / 2, size.height / 2],
    view.settings.current,
    view.plane,
    size,
  );
  view.change('reader', { imagePoint });
}

const anchorOf = ({ type, points }: Shape): Vec3 =>
  type === 'point' || (!normalThrough(points) && points.length > 2 && type !== 'ellipsoid')
    ? points[0]
    : meanOf(points);

/** A view whose series a shape lies in, with the series' stacks in the shape's frame of reference. */
interface Destination {
  view: View;
  seriesGeometry: SeriesGeometry;
  stacks: SliceStack[];
}

function destinationsAmong(views: View[], shape: Shape): Destination[] {
  return views.flatMap((view) => {
    const seriesGeometry = geometryOf(view);
    const stacks = seriesGeometry?.stacks.get(shape.frameOfReference);
    return stacks && liesIn(shape, seriesGeometry) ? { view, seriesGeometry, stacks } : [];
  });
}

/** Returns whether the view now shows the shape's own plane. */
function goTo({ view, seriesGeometry, stacks }: Destination, shape: Shape): boolean {
  const point = anchorOf(shape);
  if (view.volumetric) {
    const viewPlane = viewPlaneOf(view);
    if (viewPlane && view.scene) view.change('reader', placementOf(view.scene).moveTo(point));
    return Boolean(viewPlane && isAlong(viewPlane.normal, shape.normal ?? viewPlane.normal));
  }
  const home = homeOf(shape, stacks);
  const [{ positions, normal }] = stacks;
  const slice: ImageSlice = home ?? positions[nearestPosition(positions, dot(point, normal))].slices[0];
  view.change('reader', { slice: seriesGeometry.series.indexOf(slice) });
  return Boolean(home) || !shape.normal;
}

/**
 * Takes every viewport of the scope to a shape. If none is on its plane, a volume turns to it, and if none has its
 * series open, one whose source holds it changes to it. Resolves to whether it can be seen.
 */
export async function reveal(origin: View, shape: Shape): Promise<boolean> {
  if (shape.points.length === 0) return false;
  const views = [...new Set([origin, ...ensureScope(origin).views])];
  const series = shape.image?.seriesUid;
  const holder = views.find(({ load }) => load?.seriesList.some(({ uid }) => uid === series));
  if (holder && destinationsAmong(views, shape).length === 0) {
    holder.run('set', { series });
    await holder.until(({ reading }) => !reading && !holder.waiting);
  }
  // The origin goes last, so that it has the last word in a sync group.
  const able = destinationsAmong(views, shape)
    .filter(({ stacks }) => !isBeyond(shape, stacks))
    .reverse();
  let seen = able.map((each) => goTo(each, shape)).includes(true);
  const volume = able.findLast(({ view }) => view.volumetric && !view.is3d);
  if (!seen && volume && shape.normal) {
    const orientation = orientationFor(shape.normal, volume.stacks[0].normal);
    volume.view.change('reader', { orientation, point: anchorOf(shape) });
    seen = true;
  }
  for (const { view } of able) if (!view.is3d) bringIntoView(view, anchorOf(shape));
  return seen;
}
