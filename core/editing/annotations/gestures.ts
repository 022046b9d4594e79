import { newUid } from '../../base/uid.js';
import { apart, flatten, lift } from '../../geometry/plane-basis.js';
import { addScaled, distance, subtract, type Vec3 } from '../../geometry/vector.js';
import { boxAround } from './box.js';
import { construct, type BuiltType } from './constructions.js';
import { isSpot, translated } from './figures.js';
import { FlatShape, tidied } from './flat-shape.js';
import type { Outcome, Stroke, StrokeContext } from './freehand.js';
import { newShape } from './new-shape.js';
import type { Shape } from './shape.js';

/** An edit under way, in patient space, so that zooming or panning in the middle of it does no harm. */
export interface Edit {
  /** What it would make if it ended with the pointer at `to`. */
  to(point: Vec3): Outcome;
  finish(): Outcome;
}

/** An edit that depends only on where the pointer is now. One that never moved changes nothing. */
export function pointwise(make: (point: Vec3) => Shape | undefined): Edit {
  let shape: Shape | undefined;
  return { to: (point) => ({ shape: (shape = make(point)) }), finish: () => ({ shape: shape && tidied(shape) }) };
}

/** Gathers a stroke's points, at least `step` millimetres apart. */
export function stroking(stroke: Stroke, start: Vec3, step: number): Edit {
  const points = [start];
  let last = start;
  const all = (): Vec3[] => (distance(last, points.at(-1)!) > 0 ? [...points, last] : points);
  return {
    to(point) {
      last = point;
      if (distance(point, points.at(-1)!) >= step) points.push(point);
      return stroke(all(), false);
    },
    finish: () => (all().length > 1 ? stroke(all(), true) : {}),
  };
}

export const moving = (shape: Shape, start: Vec3): Edit => pointwise((to) => translated(shape, subtract(to, start)));

/** The handle keeps its distance from the pointer, so that it does not jump when it is taken. */
export function draggingHandle(shape: Shape, index: number, start: Vec3, { screen }: StrokeContext): Edit {
  const flat = new FlatShape(shape, screen);
  return pointwise((to) => flat.dragged(index, addScaled(shape.points[index], subtract(to, start), 1)));
}

/** `offset` is from the shape's centre to the box's, as it is shown now. */
export const draggingText = (shape: Shape, offset: Vec3, start: Vec3): Edit =>
  pointwise((to) => ({ ...shape, textOffset: addScaled(offset, subtract(to, start), 1) }));

/** The refusal for an angle that has only its first line. Undefined for any other shape. */
export function unfinished(shape: Shape | undefined): Outcome | undefined {
  if (shape?.type !== 'angle' && shape?.type !== 'cobb') return undefined;
  const [from, to] = shape.points.slice(-2);
  return distance(from, to) === 0 ? abandoned(shape.type) : undefined;
}

export const abandoned = (type: BuiltType): Outcome => ({
  refusal: type === 'cobb' ? 'A Cobb angle needs two lines.' : 'An angle needs two arms.',
});

/** A box on a single image, or on one without a position, has no depth. */
function boxOf([from, to = from]: Vec3[], { screen, drawingPlace, snap }: StrokeContext): Vec3[] | undefined {
  const [start, end] = [from, to].map((click) => flatten(screen, click));
  if ([0, 1].some((axis) => Math.abs(end[axis] - start[axis]) < snap / 10)) return undefined;
  const stacks = drawingPlace.seriesGeometry.stacks.get(drawingPlace.frameOfReference);
  return boxAround(from, to, screen.normal, (stacks?.[0].positions.length ?? 0) > 1);
}

/** Makes a shape from clicks. Undefined while it is too small to be meant. */
export function builder(type: BuiltType, context: StrokeContext): (clicks: Vec3[]) => Shape | undefined {
  const { screen, drawingPlace, snap } = context;
  const id = newUid();
  return (clicks) => {
    if (type === 'box') {
      const corners = boxOf(clicks, context);
      return corners && newShape(type, corners, drawingPlace, { id });
    }
    const flats = construct(
      type,
      clicks.map((click) => flatten(screen, click)),
    );
    const sides = type === 'ellipse' ? [0, 2] : isSpot(type) ? [] : type === 'rectangle' ? [0, 1] : [0];
    if (sides.some((at) => apart(flats[at], flats[at + 1]) < snap / 10)) return undefined;
    if (type === 'angle' && apart(flats[1], flats[2]) < snap / 10) flats[2] = flats[1];
    if (type === 'cobb' && apart(flats[2], flats[3]) < snap / 10) flats[3] = flats[2];
    const points = flats.map((flat) => lift(screen, flat));
    return newShape(type, points, drawingPlace, { id, normal: isSpot(type) ? undefined : screen.normal });
  };
}
