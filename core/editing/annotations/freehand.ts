import { newUid } from '../../base/uid.js';
import { apart, flatten, lift, type PlaneBasis } from '../../geometry/plane-basis.js';
import { simpleOutline } from '../../geometry/polygons/outline.js';
import { crossings, encloses, isSimple, overlap } from '../../geometry/polygons/polygon.js';
import { redraw } from '../../geometry/polygons/redraw.js';
import { smooth } from '../../geometry/polygons/smooth.js';
import type { Vec2, Vec3 } from '../../geometry/vector.js';
import { FlatShape } from './flat-shape.js';
import { newShape, type DrawingPlace } from './new-shape.js';
import type { Shape } from './shape.js';
import { contourOf, flatLength, returnTo, withoutLoops } from './strokes.js';

export interface FreehandOptions {
  /** The share of points kept as knots, or undefined for no smoothing. */
  drawKnots?: number;
  editKnots?: number;
  alwaysClose?: boolean;
}

/** What a stroke would make if it ended now. */
export interface Outcome {
  shape?: Shape;
  /** The same closed by a straight line, for the numbers of a contour that is nearly there. */
  closing?: Shape;
  /** Why it would change nothing. */
  refusal?: string;
}

/** Turns the points of a stroke into its outcome. Smoothing waits until it is `final`. */
export type Stroke = (points: Vec3[], final: boolean) => Outcome;

export interface StrokeContext {
  screen: PlaneBasis;
  drawingPlace: DrawingPlace;
  /** Millimetres within which a stroke meets a line or an end. */
  snap: number;
  options: FreehandOptions;
}

const HOLE_RULE = 'A hole must stay inside its contour, and clear of other holes.';

function smoothed(points: Vec2[], closed: boolean, knots: number | undefined, range?: [number, number]): Vec2[] {
  if (knots === undefined) return points;
  const curve = smooth(points, closed, knots, range);
  const result = closed && !isSimple(curve) ? simpleOutline(curve) : curve;
  return result.length >= (closed ? 3 : 2) ? result : points;
}

export const fitsAsHole = ([outer, ...holes]: Vec2[][], ring: Vec2[]): boolean =>
  encloses(outer, ring) && !holes.some((hole) => overlap(hole, ring));

/** Redraws a stretch of the outline, which is ring 0, or of a hole. */
export function redrawStroke(shape: Shape, ring: number, { screen, snap, options }: StrokeContext): Stroke {
  const flat = new FlatShape(shape, screen);
  return (points, final) => {
    const stroke = points.map((point) => flatten(flat.basis, point));
    const result = redraw(flat.rings[ring], shape.closed, stroke, snap);
    if (!result) return {};
    const edited = smoothed(result.points, shape.closed, final ? options.editKnots : undefined, result.changed);
    const [outer, ...holes] = flat.rings.map((each, at) => (at === ring ? edited : each));
    // A hole goes with the piece that is cut off.
    const kept = ring === 0 ? holes.filter((hole) => overlap(outer, hole)) : holes;
    const fits = kept.every((hole, at) => fitsAsHole([outer, ...kept.slice(0, at)], hole));
    return fits ? { shape: flat.with([outer, ...kept]) } : { refusal: HOLE_RULE };
  };
}

/** Goes on from one end of an open contour, and closes it on reaching the other. */
export function extendStroke(shape: Shape, fromStart: boolean, { screen, snap, options }: StrokeContext): Stroke {
  const flat = new FlatShape(shape, screen);
  const inOrder = (points: Vec2[]): Vec2[] => (fromStart ? [...points].reverse() : points);
  const old = inOrder(flat.rings[0]);
  return (points, final) => {
    const stroke = points.slice(1).map((point) => flatten(flat.basis, point));
    const whole = [...old, ...stroke];
    const returned = returnTo(old[0], whole, snap);
    const closed = Boolean(returned && returned.length >= old.length);
    const line = closed ? returned! : whole;
    const knots = final && line.length > old.length ? options.editKnots : undefined;
    const curve = smoothed(line, false, knots, [old.length - 1, line.length - 1]);
    const outline = closed ? simpleOutline(inOrder(curve)) : [];
    if (outline.length >= 3) return { shape: flat.with([outline], { closed: true, normal: flat.basis.normal }) };
    return { shape: flat.with([inOrder(final ? withoutLoops(curve).line : curve)]) };
  };
}

/**
 * A stroke that starts in the open. It is a new contour; or a hole, if it closes inside `selected`; or an edit, if it goes
 * across one of `editable` and back.
 */
export function drawStroke(editable: Shape[], selected: Shape | undefined, context: StrokeContext): Stroke {
  const { screen, drawingPlace, snap, options } = context;
  const id = newUid();
  const flats = editable.map((shape) => new FlatShape(shape, screen));
  const host = flats.find(({ shape }) => shape === selected && shape.closed);
  const make = (points: Vec2[], closed: boolean): Shape => {
    const lifted = points.map((point) => lift(screen, point));
    return newShape('freehand', lifted, drawingPlace, { id, closed, normal: screen.normal });
  };

  return (points, final) => {
    const stroke = points.map((point) => flatten(screen, point));
    if (!returnTo(stroke[0], stroke, snap)) {
      for (const flat of host ? [host, ...flats] : flats) {
        const there = points.map((point) => flatten(flat.basis, point));
        const ring = flat.rings.findIndex((each) => crossings(each, flat.shape.closed, there).length >= 2);
        if (ring >= 0) return redrawStroke(flat.shape, ring, { ...context, snap: 0 })(points, final);
      }
    }
    const { closed, points: drawn } = contourOf(stroke, snap, Boolean(options.alwaysClose));
    if (drawn.length < 2 || (final && (flatLength(drawn) < snap / 2 || (options.alwaysClose && !closed)))) return {};
    const shape = make(smoothed(drawn, closed, final ? options.drawKnots : undefined), closed);
    if (host && closed) {
      const hole = shape.points.map((point) => flatten(host.basis, point));
      if (fitsAsHole(host.rings, hole)) return { shape: host.with([...host.rings, hole]) };
    }
    const nearly = !closed && !final && apart(stroke[0], stroke.at(-1)!) < flatLength(stroke) / 2;
    const outline = nearly ? simpleOutline(stroke) : [];
    return { shape, closing: outline.length >= 3 ? make(outline, true) : undefined };
  };
}
