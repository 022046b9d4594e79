import type { Vec2 } from '../vector.js';
import { outerWalk } from './outer-walk.js';
import { ringOf } from './outline.js';
import { crossings, isSimple, nearestOn, signedArea, type Crossing } from './polygon.js';
import { between, gap, shareNearest, withoutRepeats } from './segments.js';

export interface Redrawn {
  points: Vec2[];
  /** The new stretch, with the two points at which it joins the old line. */
  changed: [first: number, last: number];
}

/** A place on the contour: `at` is the index of its segment, plus the share of that. */
interface Joint {
  point: Vec2;
  at: number;
}

/** The length of a stroke between two places along it. */
function lengthAlong(stroke: Vec2[], from: number, to: number): number {
  let length = 0;
  for (let index = Math.floor(from); index < to; index++) {
    length += gap(stroke[index], stroke[index + 1]) * (Math.min(to, index + 1) - Math.max(from, index));
  }
  return length;
}

/** Where the stroke leaves the contour and where it comes back. */
function endsOf(points: Vec2[], closed: boolean, stroke: Vec2[], snap: number): [Crossing, Crossing] | undefined {
  const all = crossings(points, closed, stroke);
  const start = { ...nearestOn(points, closed, stroke[0]), along: 0 };
  const end = { ...nearestOn(points, closed, stroke.at(-1)!), along: stroke.length - 1 };
  // An end that snaps from just across the line joins where it crosses, or it would leave a barb.
  const isClose = (from: Crossing, to: Crossing): boolean => lengthAlong(stroke, from.along, to.along) <= 2 * snap;
  const first = start.distance <= snap && !(all.length && isClose(start, all[0])) ? start : all.at(0);
  if (!first) return undefined;
  const last = all.at(-1);
  const cameBack = last && last.along > first.along && !(start.distance <= snap && isClose(start, last));
  return [first, cameBack && (end.distance > snap || isClose(last, end)) ? last : end];
}

function jointOf(points: Vec2[], { point, segment }: Crossing): Joint {
  const a = points[segment];
  const b = points[(segment + 1) % points.length];
  // What misses a vertex only by rounding is that vertex.
  const exact = shareNearest(a, b, point);
  const share = Math.abs(exact - Math.round(exact)) < 1e-6 ? Math.round(exact) : exact;
  return { point: between(a, b, share), at: (segment + share) % points.length };
}

/** The vertices of a ring that lie strictly between two places on it, going forwards. */
function arc(ring: Vec2[], from: number, to: number): Vec2[] {
  return [...ring, ...ring].slice(Math.floor(from) + 1, Math.ceil(to));
}

/** Turns a ring so that its longest stretch of old vertices comes first. The rest is what changed. */
function withOldFirst(ring: Vec2[], old: Set<Vec2>, joint: Vec2): Redrawn {
  let start = 0;
  let longest = 0;
  let length = 0;
  for (let index = 0; index < 2 * ring.length; index++) {
    length = old.has(ring[index % ring.length]) ? length + 1 : 0;
    if (length > longest) {
      start = (index + 1 - length) % ring.length;
      longest = length;
    }
  }
  if (longest < ring.length) {
    return { points: [...ring.slice(start), ...ring.slice(0, start)], changed: [longest, ring.length - 1] };
  }
  const { segment } = nearestOn(ring, true, joint);
  return { points: ring, changed: [segment, segment] };
}

function redrawRing(ring: Vec2[], from: Joint, to: Joint, stretch: Vec2[]): Redrawn {
  const outer = arc(ring, to.at, from.at + ring.length);
  const inner = arc(ring, from.at, to.at);
  const options = [
    { kept: outer, points: withoutRepeats([...outer, ...stretch], true) },
    { kept: inner, points: withoutRepeats([...inner, ...stretch.toReversed()], true) },
  ];
  // The two options add up to the old ring. The larger is its main body, whether the stroke adds or cuts.
  const sense = Math.sign(signedArea(ring)) || 1;
  const { kept, points } =
    options[sense * signedArea(options[0].points) >= sense * signedArea(options[1].points) ? 0 : 1];
  if (isSimple(points)) return withOldFirst(points, new Set(kept), from.point);
  const outline = ringOf(outerWalk(points, true));
  if (outline.length === 0) return withOldFirst(ring, new Set(ring), from.point);
  return withOldFirst(sense < 0 ? outline.reverse() : outline, new Set(kept), from.point);
}

/**
 * Redraws the stretch of a contour that a stroke spans, keeping the contour's direction. The stroke joins at its start
 * if that is within `snap`, else at its first crossing. It rejoins at its end if that is within `snap`, else at its
 * last crossing, else at the place nearest to its end. Undefined if it never meets the contour.
 */
export function redraw(points: Vec2[], closed: boolean, stroke: Vec2[], snap: number): Redrawn | undefined {
  const ends = points.length > 1 && stroke.length > 0 && endsOf(points, closed, stroke, snap);
  if (!ends) return undefined;
  const [first, last] = ends;
  let from = jointOf(points, first);
  let to = jointOf(points, last);
  // An end of the stroke that has not come back is still a part of the line, under the pointer.
  const loose = last.along === stroke.length - 1 && gap(last.point, stroke[last.along]) > snap;
  const drawn = stroke.slice(Math.floor(first.along + 1e-9) + 1, loose ? undefined : Math.ceil(last.along - 1e-9));
  const stretch = withoutRepeats([from.point, ...drawn, to.point], false);
  stretch[stretch.length - 1] = to.point;
  if (from.at > to.at) {
    const first = from;
    from = to;
    to = first;
    stretch.reverse();
  }
  if (closed) return redrawRing(points, from, to, stretch);
  const before = points.slice(0, Math.ceil(from.at));
  return {
    points: [...before, ...stretch, ...points.slice(Math.floor(to.at) + 1)],
    changed: [before.length, before.length + stretch.length - 1],
  };
}
