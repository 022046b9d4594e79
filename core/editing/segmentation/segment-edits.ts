import { DicomError } from '../../base/problem.js';
import type { Vec3 } from '../../geometry/vector.js';
import { largestIsland } from '../../labelmap/islands.js';
import { union } from '../../labelmap/mask-sets.js';
import { emptyMask, middleOf, voxelAt } from '../../labelmap/voxel-grid.js';
import { placementOf } from '../../viewport/scenes/placement.js';
import type { View } from '../../viewport/view.js';
import { bringIntoView } from '../annotations/reveal.js';
import type { Shape } from '../annotations/shape.js';
import { maskOfShapes, shapesOfSegment } from './contours.js';
import type { HeldSegment, MaskStore } from './mask-store.js';
import { startedOn, withMask, type Painted } from './paint.js';
import { referenceVolumeOf, type ReferenceVolume } from './reference-volume.js';
import { commit } from './stroke.js';

export interface SegmentLooks {
  label?: string;
  /** `#rrggbb`. */
  color?: string;
  visible?: boolean;
  locked?: boolean;
}

export function refuse(message: string): never {
  throw new DicomError('invalid-command', message);
}

export function checkOpen({ locked, label }: HeldSegment): void {
  if (locked) refuse(`The segment "${label}" is locked. Unlock it first.`);
}

/** The same segment if nothing differs. */
export function withProperties(segment: HeldSegment, { label, color, visible, locked }: SegmentLooks): HeldSegment {
  const hex =
    color === undefined
      ? segment.color
      : String(color)
          .trim()
          .toLowerCase()
          .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  if (!/^#[\da-f]{6}$/.test(hex)) refuse('A segment’s color must be written as #rrggbb.');
  const properties = {
    label: String(label ?? segment.label),
    color: hex,
    visible: Boolean(visible ?? segment.visible),
    locked: Boolean(locked ?? segment.locked),
  };
  return Object.entries(properties).every(([name, value]) => segment[name as keyof SegmentLooks] === value)
    ? segment
    : { ...segment, ...properties };
}

/** The segment's contours take its new label and colour in the same step. */
export function updateSegment(store: MaskStore, segment: HeldSegment, properties: SegmentLooks): void {
  const next = withProperties(segment, properties);
  const follow = (shape: Shape): Shape => ({
    ...shape,
    segment: segment.id,
    label: shape.label === segment.label ? next.label : shape.label,
    color: shape.color === segment.color ? next.color : shape.color,
  });
  const run = {};
  if (next.label !== segment.label || next.color !== segment.color)
    store.scope.shapeList.edit(store.ties.partsOf(segment).map(follow), [], run);
  store.list.edit([next], [], run);
}

export function keepLargestIsland(store: MaskStore, segment: HeldSegment): void {
  checkOpen(segment);
  const mask = largestIsland(segment.mask);
  if (mask !== segment.mask) store.list.edit([withMask(segment, mask)]);
}

/** `referenceVolume` is that of the images shown. With `consume`, the shapes are removed in the same step. */
export function applyShapes(
  store: MaskStore,
  given: HeldSegment,
  referenceVolume: ReferenceVolume,
  shapes: Shape[],
  { cut = false, consume = false },
): Painted {
  checkOpen(given);
  const segment = startedOn(given, referenceVolume);
  // Traced contours lie in the slices, whichever plane the segment was painted in.
  const normal = shapes.findLast((shape) => !shape.segment)?.normal;
  const dab = { grid: segment.grid, mask: maskOfShapes(shapes, segment), erase: cut, overlap: store.brush.overlap };
  const run = {};
  const result = commit(store, segment, true, { ...dab, normal }, run);
  if (!consume) return result;
  store.scope.shapeList.edit(
    [],
    shapes.map(({ id }) => id),
    run,
  );
  const now = store.list.get(segment.id);
  if (now?.traced && store.ties.partsOf(now).length === 0) store.list.edit([{ ...now, traced: undefined }], [], run);
  return result;
}

/** With `clear`, the segment is emptied in the same step, to be filled again from the edited contours. */
export function turnIntoContours(store: MaskStore, segment: HeldSegment, clear: boolean): void {
  if (clear) checkOpen(segment);
  const shapes = shapesOfSegment(segment);
  if (shapes.length === 0) return;
  const { grid, mask } = segment;
  const earlier = store.ties.partsOf(segment).length > 0 ? segment.traced : undefined;
  const traced = { mask: earlier ? union(earlier.mask, mask) : mask, cleared: clear || Boolean(earlier?.cleared) };
  const run = {};
  store.scope.shapeList.edit(shapes, [], run);
  store.list.edit([{ ...segment, traced, mask: clear ? emptyMask(grid) : mask }], [], run);
}

function goTo(view: View, referenceVolume: ReferenceVolume, point: Vec3): void {
  const { placed, target, slices, seriesGeometry } = referenceVolume;
  if (view.is3d || !view.scene) return;
  // Images without a position are stacked in their order, so the voxel says which image it is.
  const voxel = placed ? undefined : voxelAt(target.grid, point);
  view.change(
    'reader',
    voxel ? { slice: seriesGeometry.series.indexOf(slices[voxel[2]]) } : placementOf(view.scene).moveTo(point),
  );
  bringIntoView(view, point);
}

/** Makes a segment the active one and takes the scope's viewports to it. Returns false if it is empty, or in none of them. */
export function showSegment(store: MaskStore, segment: HeldSegment): boolean {
  store.list.edit([withProperties(segment, { visible: true })]);
  store.activate(segment.id);
  const point = middleOf(segment.grid, store.whole(segment).mask);
  if (!point) return false;
  const able = [...store.scope.views].flatMap((view) => {
    const shown = referenceVolumeOf(view);
    return shown?.sharesFrameOfReference(segment.referenceVolume) ? { view, shown } : [];
  });
  for (const { view, shown } of able) goTo(view, shown, point);
  return able.length > 0;
}
