// polygons/ works on contours in 2D: area and containment, smoothing, redrawing, and the pixels that a contour covers.

import type { Vec2 } from '../vector.js';
import {
  between,
  intersectionsOf,
  gap,
  gapToSegment,
  indexSegments,
  meeting,
  segmentCount,
  shareNearest,
  toleranceFor,
  turn,
} from './segments.js';

/** Positive for a ring that turns from x towards y: clockwise on a screen. */
export function signedArea(ring: Vec2[]): number {
  let sum = 0;
  for (let index = 2; index < ring.length; index++) sum += turn(ring[0], ring[index - 1], ring[index]);
  return sum / 2;
}

/** Where an edge passes a height. Rounded alike in both directions, so rings that share an edge share no point. */
export function edgeAt(a: Vec2, b: Vec2, y: number): number {
  return a[1] > b[1] ? edgeAt(b, a, y) : a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
}

const passesRightOf = (a: Vec2, b: Vec2, point: Vec2): boolean =>
  a[1] > point[1] !== b[1] > point[1] && point[0] < edgeAt(a, b, point[1]);

/** By the even-odd rule. A point on a left or top edge is inside, and one on a right or bottom edge is not. */
export function contains(ring: Vec2[], point: Vec2): boolean {
  let inside = false;
  for (let index = 0; index < ring.length; index++) {
    if (passesRightOf(ring[index], ring[(index + 1) % ring.length], point)) inside = !inside;
  }
  return inside;
}

/** `contains` for many points: it looks only at the edges at the height of each. */
export function containsTest(ring: Vec2[]): (point: Vec2) => boolean {
  const near = indexSegments(ring, true);
  return (point) => {
    let inside = false;
    near(point, [Number.MAX_VALUE, point[1]], (_, a, b) => {
      if (passesRightOf(a, b, point)) inside = !inside;
    });
    return inside;
  };
}

/** Whether a ring encloses something, and nowhere crosses, touches or retraces itself. */
export function isSimple(ring: Vec2[]): boolean {
  const tolerance = toleranceFor(ring);
  const near = indexSegments(ring, true, tolerance);
  let simple = ring.length >= 3 && tolerance > 0;
  for (let index = 0; simple && index < ring.length; index++) {
    const a = ring[index];
    const b = ring[(index + 1) % ring.length];
    const next = ring[(index + 2) % ring.length];
    if (gapToSegment(a, b, next) <= tolerance || gapToSegment(b, next, a) <= tolerance) return false;
    near(a, b, (other, c, d) => {
      const apart = other - index;
      if (apart > 1 && apart < ring.length - 1 && intersectionsOf(a, b, c, d, tolerance).length) simple = false;
    });
  }
  return simple;
}

/** Whether any part of one ring's line is strictly inside another ring, and whether any is strictly outside. */
function sidesOf(line: Vec2[], ring: Vec2[]): { inside: boolean; outside: boolean } {
  const tolerance = toleranceFor([...line, ...ring]);
  const near = indexSegments(ring, true, tolerance);
  const sides = { inside: false, outside: false };
  line.forEach((a, index) => {
    const b = line[(index + 1) % line.length];
    const intersections: number[] = [];
    near(a, b, (_, c, d) => intersections.push(...intersectionsOf(a, b, c, d, tolerance)));
    // A line changes side only where it meets the ring.
    if (index > 0 && intersections.length === 0) return;
    const shares = [0, ...intersections.sort((p, q) => p - q), 1];
    for (let piece = 1; piece < shares.length; piece++) {
      const middle = between(a, b, (shares[piece - 1] + shares[piece]) / 2);
      let on = false;
      let inside = false;
      near(middle, [Number.MAX_VALUE, middle[1]], (_, c, d) => {
        on ||= gapToSegment(c, d, middle) <= tolerance;
        if (passesRightOf(c, d, middle)) inside = !inside;
      });
      if (!on) sides[inside ? 'inside' : 'outside'] = true;
    }
  });
  return sides;
}

/** Whether no part of one simple ring is outside another. Their lines may touch. */
export function encloses(outer: Vec2[], inner: Vec2[]): boolean {
  return outer.length >= 3 && inner.length > 0 && !sidesOf(inner, outer).outside;
}

/** Whether the interiors of two simple rings meet. Touching is not enough. */
export function overlap(a: Vec2[], b: Vec2[]): boolean {
  if (a.length < 3 || b.length < 3) return false;
  const { inside, outside } = sidesOf(a, b);
  return inside || !outside || sidesOf(b, a).inside;
}

/** The nearest place on a line. Segment n runs from point n to the next. The distance to no points is infinite. */
export function nearestOn(
  points: Vec2[],
  closed: boolean,
  point: Vec2,
): { point: Vec2; distance: number; segment: number } {
  let nearest = { point: points[0] ?? point, distance: points.length ? gap(points[0], point) : Infinity, segment: 0 };
  for (let segment = 0; segment < segmentCount(points, closed); segment++) {
    const a = points[segment];
    const b = points[(segment + 1) % points.length];
    const place = between(a, b, shareNearest(a, b, point));
    const distance = gap(place, point);
    if (distance < nearest.distance) nearest = { point: place, distance, segment };
  }
  return nearest;
}

export interface Crossing {
  point: Vec2;
  /** The contour's segment. */
  segment: number;
  /** How far along the stroke: the index of its segment, plus the share of that. */
  along: number;
}

/** Where an open stroke crosses or touches a contour, in the stroke's order. */
export function crossings(points: Vec2[], closed: boolean, stroke: Vec2[]): Crossing[] {
  const near = indexSegments(points, closed);
  const found: Crossing[] = [];
  for (let index = 0; index + 1 < stroke.length; index++) {
    near(stroke[index], stroke[index + 1], (segment, a, b) => {
      const shares = meeting(a, b, stroke[index], stroke[index + 1]);
      if (shares) found.push({ point: between(a, b, shares[0]), segment, along: index + shares[1] });
    });
  }
  // A crossing at a vertex is found on both of its segments.
  const tolerance = toleranceFor(points);
  return found
    .sort((a, b) => a.along - b.along)
    .filter(
      ({ point, along }, index) =>
        index === 0 || along - found[index - 1].along > 1e-9 || gap(point, found[index - 1].point) > tolerance,
    );
}
