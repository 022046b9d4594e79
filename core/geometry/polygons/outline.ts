import type { Vec2 } from '../vector.js';
import { bearing, outerWalk, sweep } from './outer-walk.js';
import { isSimple, signedArea } from './polygon.js';
import { gap, sizeOf } from './segments.js';

/** Half-widths to try for a neck, as shares of the outline's size. A wider neck is less likely to be closed by rounding in a file. */
const HAIRS = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8];

/** Moves each point that a walk passes more than once outwards, so that lobes join by a neck and not by a point. */
function withNecks(walk: Vec2[], hair: number): Vec2[] {
  const visits = new Map<Vec2, number>();
  for (const point of walk) visits.set(point, (visits.get(point) ?? 0) + 1);
  return walk.map((point, index) => {
    if (visits.get(point) === 1) return point;
    const back = bearing(point, walk.at(index - 1)!);
    const outwards = back + sweep(back, bearing(point, walk[(index + 1) % walk.length])) / 2;
    return [point[0] + hair * Math.cos(outwards), point[1] + hair * Math.sin(outwards)];
  });
}

/** The loops of a walk, cut apart at the points that it passes again. */
function lobesOf(walk: Vec2[]): Vec2[][] {
  const lobes: Vec2[][] = [];
  const path: Vec2[] = [];
  for (const point of walk) {
    const earlier = path.indexOf(point);
    if (earlier >= 0) lobes.push(path.splice(earlier));
    path.push(point);
  }
  return [...lobes, path];
}

/** A simple ring of positive area for what `outerWalk` gave, or none. */
export function ringOf(walk: Vec2[]): Vec2[] {
  const size = sizeOf(walk);
  for (const hair of HAIRS) {
    const ring = withNecks(walk, hair * size);
    if (isSimple(ring)) return ring;
  }
  const largestFirst = lobesOf(walk).sort((a, b) => signedArea(b) - signedArea(a));
  return largestFirst.find(isSimple) ?? [];
}

/**
 * The outer outline of a closed stroke that may cross, touch or retrace itself, as a simple ring. It is empty if the
 * stroke encloses nothing, and the stroke itself if that is simple.
 */
export function simpleOutline(stroke: Vec2[]): Vec2[] {
  if (isSimple(stroke)) return stroke;
  const closed = outerWalk(stroke, true);
  if (closed.length === 0) return [];
  // A stroke that ran past its start is closed already, and the line between its ends would only add a tail. That
  // line does close a lobe if it adds much to the whole, or far more than so short a line could span.
  const drawn = outerWalk(stroke, false);
  const area = signedArea(drawn);
  const added = signedArea(closed) - area;
  const isTail = added < area / 5 && added < Math.max(area / 100, 4 * gap(stroke[0], stroke.at(-1)!) ** 2);
  const ring = ringOf(isTail ? drawn : closed);
  return signedArea(stroke) < 0 ? ring.reverse() : ring;
}
