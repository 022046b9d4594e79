import { apart } from '../../geometry/plane-basis.js';
import { simpleOutline } from '../../geometry/polygons/outline.js';
import type { Vec2 } from '../../geometry/vector.js';

export const flatLength = (points: Vec2[]): number =>
  points.reduce((sum, point, at) => sum + (at ? apart(point, points[at - 1]) : 0), 0);

/**
 * The stroke up to where it came back to within `snap` of `goal`, or undefined if it has not. A hand overshoots, so a
 * short stretch after that is dropped.
 */
export function returnTo(goal: Vec2, stroke: Vec2[], snap: number): Vec2[] | undefined {
  const left = stroke.findIndex((point) => apart(point, goal) > 1.5 * snap);
  if (left < 0) return undefined;
  const total = flatLength(stroke);
  let best: { at: number; away: number } | undefined;
  for (let at = stroke.length - 1, tail = 0; at > left && tail <= total / 5; at--) {
    // Between two points of a quick stroke, the line may pass nearer than either.
    const [ax, ay] = stroke[at - 1];
    const [bx, by] = stroke[at];
    const length = apart(stroke[at - 1], stroke[at]);
    const share = Math.max(0, Math.min(1, ((goal[0] - ax) * (bx - ax) + (goal[1] - ay) * (by - ay)) / length ** 2));
    const away = apart(goal, [ax + share * (bx - ax), ay + share * (by - ay)]);
    tail += (1 - share) * length;
    if (away <= snap && tail <= total / 5 && !(best && best.away <= away)) best = { at: share < 1 ? at - 1 : at, away };
    tail += share * length;
  }
  return best && stroke.slice(0, best.at + 1);
}

function meeting([ax, ay]: Vec2, [bx, by]: Vec2, [cx, cy]: Vec2, [dx, dy]: Vec2): Vec2 | undefined {
  const turn = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx);
  const first = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / turn;
  const second = ((cx - ax) * (by - ay) - (cy - ay) * (bx - ax)) / turn;
  return first >= 0 && first <= 1 && second >= 0 && second <= 1
    ? [ax + first * (bx - ax), ay + first * (by - ay)]
    : undefined;
}

/** The stroke with each loop that it makes cut out, and the longest of those loops. */
export function withoutLoops(stroke: Vec2[]): { line: Vec2[]; loop: Vec2[] } {
  const line: Vec2[] = [];
  let loop: Vec2[] = [];
  for (const point of stroke) {
    for (let at = 0; at < line.length - 2; at++) {
      const crossing = meeting(line[at], line[at + 1], line.at(-1)!, point);
      if (!crossing) continue;
      const cut = [crossing, ...line.splice(at + 1, Infinity, crossing)];
      if (flatLength(cut) > flatLength(loop)) loop = cut;
    }
    if (line.length === 0 || apart(line.at(-1)!, point) > 0) line.push(point);
  }
  return { line, loop };
}

/** What a stroke on its own makes. It closes if it comes back to its start, or if most of it is a loop. */
export function contourOf(stroke: Vec2[], snap: number, alwaysClose: boolean): { points: Vec2[]; closed: boolean } {
  const returned = returnTo(stroke[0], stroke, snap) ?? (alwaysClose ? stroke : undefined);
  const outline = returned ? simpleOutline(returned) : [];
  if (outline.length >= 3) return { points: outline, closed: true };
  const { line, loop } = withoutLoops(stroke);
  const ring = flatLength(line) < flatLength(stroke) / 2 ? simpleOutline(loop) : [];
  return ring.length >= 3 ? { points: ring, closed: true } : { points: line, closed: false };
}
