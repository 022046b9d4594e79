import type { Vec2 } from '../../../core/geometry/vector.js';
import type { TracedRegion } from '../../../core/labelmap/trace.js';

/** A corner of a pixel on a ring. */
interface Stop {
  point: Vec2;
  next: Stop;
}

const keyOf = ([x, y]: Vec2): number => (y + 0.5) * 65536 + x + 0.5;

/** A ring along the edges of pixels, with a stop at each corner that it passes. */
function stopsOf(ring: Vec2[]): Stop[] {
  const stops = ring.flatMap(([x, y], at) => {
    const [toX, toY] = ring[(at + 1) % ring.length];
    const dx = Math.sign(toX - x);
    const dy = Math.sign(toY - y);
    const length = Math.abs(toX - x) + Math.abs(toY - y);
    return Array.from({ length }, (_, step) => ({ point: [x + step * dx, y + step * dy] }) as Stop);
  });
  stops.forEach((stop, at) => (stop.next = stops[(at + 1) % stops.length]));
  return stops;
}

/**
 * A traced outline as one ring, which reaches each hole by a channel of no width (PS3.3 C.8.8.6.3). Channels run
 * straight up between pixels of the region, so that readers agree on every centre, whatever their rule.
 */
export function withKeyholes({ outer, holes }: TracedRegion): Vec2[] {
  if (holes.length === 0) return outer;
  const joined = new Map<number, Stop>();
  const join = (stops: Stop[]): void => stops.forEach((stop) => joined.set(keyOf(stop.point), stop));
  const outerStops = stopsOf(outer);
  join(outerStops);
  const topmost = holes
    .map(stopsOf)
    .map((stops) => ({ stops, top: stops.reduce((a, b) => (keyOf(b.point) < keyOf(a.point) ? b : a)) }))
    .sort((a, b) => keyOf(a.top.point) - keyOf(b.top.point));
  for (const { stops, top } of topmost) {
    // Whatever ring is above a hole starts higher, so it has been joined already.
    const mouth: Vec2 = [...top.point];
    while (!joined.has(keyOf(mouth))) mouth[1]--;
    const host = joined.get(keyOf(mouth))!;
    const back: Stop = { point: mouth, next: host.next };
    host.next = { point: top.point, next: top.next };
    top.next = back;
    join(stops);
  }

  const points: Vec2[] = [];
  for (let stop = outerStops[0]; stop !== outerStops[0] || points.length === 0; stop = stop.next)
    points.push(stop.point);
  const distinct = points.filter((point, at) => keyOf(point) !== keyOf(points.at(at - 1)!));
  const heading = (from: Vec2, to: Vec2): number => 3 * Math.sign(to[0] - from[0]) + Math.sign(to[1] - from[1]);
  return distinct.filter(
    (point, at) => heading(distinct.at(at - 1)!, point) !== heading(point, distinct[(at + 1) % distinct.length]),
  );
}
