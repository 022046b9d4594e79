import { DicomError } from '../../base/problem.js';
import { flatten, lift, basisAt } from '../../geometry/plane-basis.js';
import { simpleOutline } from '../../geometry/polygons/outline.js';
import { isSimple } from '../../geometry/polygons/polygon.js';
import { distance, subtract, type Vec3 } from '../../geometry/vector.js';
import type { Code } from '../../image/codes.js';
import type { SeriesGeometry } from '../../series/series-geometry.js';
import { boxSides } from './box.js';
import { normalThrough, reshaped } from './figures.js';
import { tidied } from './flat-shape.js';
import { fitsAsHole } from './freehand.js';
import { newShape, type DrawingPlace } from './new-shape.js';
import { homeOf } from './samples.js';
import type { AnnotationType, JsonValue, Shape } from './shape.js';

/** Points in one annotation, holes included. */
const MAX_POINTS = 100_000;

/** Characters of JSON in one annotation's data. */
const MAX_DATA = 1_000_000;

/** What a page may say of an annotation. */
export interface AnnotationInput {
  /** Your own id, which no other annotation of the scope may have. The default is a new UID. */
  id?: string;
  /** The default is `freehand` on `<freehand-roi>`, and the element's own type on `<measure-tool>`. */
  type?: Exclude<AnnotationType, 'finding'>;
  points: ArrayLike<number>[];
  /** For a freehand contour. The default is true from three points on. */
  closed?: boolean;
  holes?: ArrayLike<number>[][];
  label?: string;
  /** `#rrggbb`. Null goes back to the page's style. */
  color?: string | null;
  locked?: boolean;
  hidden?: boolean;
  /** Anything that JSON can hold, such as a model's score. Null takes it away. */
  data?: unknown;
  /** What it shows, as a coded concept. Null takes it away. */
  finding?: Code | null;
}

export type TypedInput = AnnotationInput & { type: string };

const COUNTS: Partial<Record<string, [least: number, most: number]>> = {
  freehand: [2, MAX_POINTS],
  point: [1, MAX_POINTS],
  length: [2, 2],
  arrow: [2, 2],
  text: [1, 1],
  box: [2, 2],
  cobb: [4, 4],
  angle: [3, 3],
  axes: [4, 4],
  ellipse: [4, 4],
  rectangle: [4, 4],
  ellipsoid: [6, 6],
};

function refuse(reason: string): never {
  throw new DicomError('invalid-annotations', `The annotation was refused: ${reason}.`);
}

function checkedRing(ring: unknown): Vec3[] {
  if (!Array.isArray(ring)) refuse('its points must be an array');
  if (ring.length > MAX_POINTS) refuse(`it has more than ${MAX_POINTS} points`);
  return Array.from(ring, (given: ArrayLike<number> | null, at) => {
    const point = Array.from(given ?? []);
    const valid = point.length === 3 && point.every((part) => typeof part === 'number' && Math.abs(part) < 1e9);
    return valid ? (point as Vec3) : refuse(`point ${at} is not three numbers, x, y and z in millimetres`);
  });
}

/** Leaves out points that repeat the one before, and a last that repeats the first. */
const withoutRepeats = (ring: Vec3[], closed: boolean): Vec3[] =>
  ring.filter(
    (point, at) =>
      !at || (distance(point, ring[at - 1]) > 0 && !(closed && at === ring.length - 1 && !distance(point, ring[0]))),
  );

function checkedRegion(points: Vec3[], holes: Vec3[][]): Pick<Shape, 'points' | 'holes'> {
  const normal = points.length > 2 ? normalThrough([points, ...holes].flat()) : undefined;
  if (!normal) refuse('a closed shape needs three or more points that lie in one plane, and not in one line');
  const basis = basisAt(points[0], normal, subtract(points[1], points[0]));
  const rings = [points, ...holes].map((ring) => ring.map((point) => flatten(basis, point)));
  // One that crosses itself has no one area, so it becomes its outline, as a stroke does.
  const simple = rings.map((ring) => (isSimple(ring) ? ring : simpleOutline(ring)));
  if (simple.some((ring) => ring.length < 3)) refuse('it encloses nothing');
  if (simple.some((ring, at) => at > 0 && !fitsAsHole(simple.slice(0, at), ring)))
    refuse('each hole must lie inside the contour, and clear of the others');
  const [outer, ...inner] = [points, ...holes].map((ring, at) =>
    simple[at] === rings[at] ? ring : simple[at].map((flat) => lift(basis, flat)),
  );
  return { points: outer, holes: inner };
}

function checkedGeometry(type: string, input: Partial<AnnotationInput>): Pick<Shape, 'points' | 'holes' | 'closed'> {
  const counts = Object.hasOwn(COUNTS, type)
    ? COUNTS[type]!
    : refuse(`its type must be one of ${Object.keys(COUNTS).join(', ')}`);
  const given = checkedRing(input.points);
  const closed =
    type === 'freehand' ? Boolean(input.closed ?? given.length > 2) : type === 'ellipse' || type === 'rectangle';
  const points = type === 'freehand' ? withoutRepeats(given, closed) : given;
  if (points.length < counts[0] || points.length > counts[1])
    refuse(`a ${type} needs ${counts[0]}${counts[1] > counts[0] ? ' or more' : ''} points`);
  if (!Array.isArray(input.holes ?? [])) refuse('its holes must be an array of contours');
  const holes = (input.holes ?? []).map((hole) => withoutRepeats(checkedRing(hole), true));
  if (holes.length > 0 && !(closed && type === 'freehand')) refuse('only a closed freehand contour can have holes');
  if (type === 'cobb' && [0, 2].some((at) => distance(points[at], points[at + 1]) === 0))
    refuse('each line of a Cobb angle needs two different ends');
  if (type === 'box' && boxSides(points).filter(Boolean).length < 2)
    refuse('the corners of a box must differ in at least two of x, y and z');
  if (type === 'ellipse' && !normalThrough(points)) refuse('the axes of an ellipse must cross');
  if (type === 'rectangle' && checkedRegion(points, []).points !== points) refuse('the corners must be in order');
  return { closed, ...(closed && type === 'freehand' ? checkedRegion(points, holes) : { points, holes }) };
}

/** Refuses what JSON would drop or change in silence. */
function checkedData(data: unknown): JsonValue | undefined {
  const check = function (this: Record<string, unknown>, key: string, value: unknown): unknown {
    const given = this[key];
    const isPlain =
      typeof given !== 'object' || !given || /Object|Array/.test(Object.prototype.toString.call(given).slice(8));
    const isLost =
      ['function', 'symbol', 'bigint'].includes(typeof given) || (typeof given === 'number' && !Number.isFinite(given));
    if (isLost || !isPlain || ArrayBuffer.isView(given))
      refuse(`its data must be plain JSON, which ${key ? `"${key}"` : 'this'} is not`);
    return value;
  };
  let text: string;
  try {
    text = JSON.stringify(data, check);
  } catch (error) {
    if (error instanceof DicomError) throw error;
    refuse('its data must be plain JSON, and cannot hold itself');
  }
  if (text.length > MAX_DATA) refuse(`its data is longer than ${MAX_DATA} characters as JSON`);
  return (JSON.parse(text) as JsonValue) ?? undefined;
}

function checkedFinding(finding: Code | null): Code | undefined {
  if (finding === null) return undefined;
  const { value, scheme, meaning } = finding;
  if (![value, scheme, meaning].every((part) => typeof part === 'string' && part.trim()))
    refuse('its finding must be a code, such as { value: "27925004", scheme: "SCT", meaning: "Nodule" }');
  return { value, scheme, meaning };
}

function checkedProperties({ label, color, locked, hidden, data, finding }: Partial<AnnotationInput>): Partial<Shape> {
  const hex =
    typeof color === 'string'
      ? color
          .trim()
          .toLowerCase()
          .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3')
      : color;
  if (hex && !/^#[\da-f]{6}$/.test(hex)) refuse('its color must be written as #rrggbb');
  return {
    ...(label !== undefined && { label: String(label ?? '') }),
    ...(color !== undefined && { color: hex || undefined }),
    ...(locked !== undefined && { locked: Boolean(locked) }),
    ...(hidden !== undefined && { hidden: Boolean(hidden) }),
    ...(data !== undefined && { data: checkedData(data) }),
    ...(finding !== undefined && { finding: checkedFinding(finding) }),
  };
}

/** Throws, saying why, if it is no shape. */
export function shapeFrom(id: string, input: TypedInput, drawingPlace: DrawingPlace): Shape {
  const { points, ...geometry } = checkedGeometry(input.type, input);
  return tidied(newShape(input.type, points, drawingPlace, { id, ...geometry, ...checkedProperties(input) }));
}

/** The same shape if nothing differs. `own` is the series that it was drawn on, which only new points need. */
export function shapeWith(shape: Shape, changes: Partial<AnnotationInput>, own: SeriesGeometry | undefined): Shape {
  const properties = checkedProperties(changes);
  if ([changes.points, changes.holes, changes.closed].every((part) => part === undefined))
    return Object.entries(properties).every(
      ([name, value]) => JSON.stringify(shape[name as keyof Shape]) === JSON.stringify(value),
    )
      ? shape
      : { ...shape, ...properties };
  if (!own) refuse('its points can change only while its series is open');
  const { points = shape.points, holes = shape.holes, closed = shape.closed } = changes;
  const geometry = checkedGeometry(shape.type, { points, holes, closed });
  // Of the slices at one position, it stays on the one that it was drawn on.
  const slice = homeOf({ ...shape, ...geometry, normal: undefined }, own.stacks.get(shape.frameOfReference)!);
  const { normal, image } = newShape(
    shape.type,
    geometry.points,
    { frameOfReference: shape.frameOfReference, seriesGeometry: own, slice },
    geometry,
  );
  return tidied(reshaped(shape, { ...properties, ...geometry, normal, image }));
}
