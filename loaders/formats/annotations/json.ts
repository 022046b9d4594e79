import type { AnnotationType, Calibrations, JsonValue, Shape } from '../../../core/editing/annotations/shape.js';
import { normalize, type Vec3 } from '../../../core/geometry/vector.js';
import type { ImageReference } from '../../../core/series/frame-of-reference.js';
import {
  checked,
  code,
  color,
  factor,
  FieldError,
  fieldsOf,
  flag,
  index,
  isObject,
  list,
  listOf,
  name,
  number,
  object,
  text,
  vector,
  type Reader,
} from '../json-fields.js';
import type { Annotations, DerivedValue, Measured } from './exchange.js';
import { copyOfData, invalid, SizeCounter } from './limits.js';
import { fitsType, isAnnotationType } from './point-counts.js';

const FORMAT = 'dicom-elements/annotations';
const VERSION = 1;

/** What is at its default is left out, which keeps links short. */
function storedShape(shape: Shape): object {
  const { id, type, frameOfReference, points, normal, color, textOffset, image, finding, sites, reported } = shape;
  const fields = {
    ...{ id, type, label: shape.label || undefined, space: frameOfReference, points, closed: shape.closed },
    holes: shape.holes.length ? shape.holes : undefined,
    ...{ normal, color, locked: shape.locked || undefined, hidden: shape.hidden || undefined },
    ...{ textOffset, image: image && defined(image), finding, sites, reported, data: shape.data },
  };
  return defined(fields);
}

function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}

export function toStored(shapes: Shape[], calibrations: Calibrations): object {
  return { format: FORMAT, version: VERSION, calibrations, annotations: shapes.map(storedShape) };
}

/** One annotation a line. The statistics are for people and scripts: reading computes them anew. */
export function writeJson(items: Measured[], calibrations: Calibrations): string {
  const lines = items.map(({ shape, stats }) => `\n    ${JSON.stringify({ ...storedShape(shape), stats })}`);
  return `{
  "format": "${FORMAT}",
  "version": ${VERSION},
  "calibrations": ${JSON.stringify(calibrations)},
  "annotations": [${lines.join(',')}
  ]
}
`;
}

const annotationType = checked<AnnotationType>(isAnnotationType, 'a known type of annotation');
const json: Reader<JsonValue> = (value, path) => {
  const copy = copyOfData(value);
  if (copy === undefined) throw invalid(`${path} is nested too deeply`);
  return copy;
};

const direction: Reader<Vec3> = (value, path) => {
  const given = vector(value, path);
  const length = Math.hypot(...given);
  if (length < 1e-6) throw invalid(`${path} must be a direction`);
  return Math.abs(length - 1) < 1e-9 ? given : normalize(given);
};

const reportedValue: Reader<DerivedValue> = (value, path) => {
  const { required, optional } = fieldsOf(value, path);
  return defined({
    name: required('name', code),
    value: required('value', number),
    unit: required('unit', code),
    derivation: optional('derivation', code),
  });
};

const imageReference: Reader<ImageReference> = (value, path) => {
  const { optional } = fieldsOf(value, path);
  return defined({
    studyUid: optional('studyUid', text),
    seriesUid: optional('seriesUid', text),
    sopClassUid: optional('sopClassUid', text),
    sopInstanceUid: optional('sopInstanceUid', text),
    frame: optional('frame', index),
    timePoint: optional('timePoint', index),
  });
};

function readShape(value: unknown, path: string, counter: SizeCounter): Shape {
  const { required, optional } = fieldsOf(value, path);
  const vectors: Reader<Vec3[]> = (given, where) => {
    counter.addPoints(list(given, where).length);
    return listOf(vector)(given, where);
  };
  const type = required('type', annotationType);
  const alwaysClosed = type === 'ellipse' || type === 'rectangle';
  const closed = optional('closed', flag) ?? alwaysClosed;
  const points = required('points', vectors);
  const holes = optional('holes', listOf(vectors)) ?? [];
  if (type !== 'freehand' && closed !== alwaysClosed) throw invalid(`${path}.closed must be ${alwaysClosed}`);
  if (!fitsType(type, closed, points.length)) {
    throw invalid(`${path} cannot have ${points.length} points, as its type is ${type}`);
  }
  if (holes.length && !(type === 'freehand' && closed)) throw invalid(`${path} has holes but is no closed contour`);
  if (holes.some((hole) => hole.length < 3)) throw invalid(`${path} has a hole of fewer than 3 points`);
  return defined({
    id: required('id', name),
    type,
    frameOfReference: required('space', type === 'finding' ? text : name),
    points,
    closed,
    holes,
    normal: optional('normal', direction),
    label: optional('label', text) ?? '',
    color: optional('color', color),
    locked: optional('locked', flag) ?? false,
    hidden: optional('hidden', flag) ?? false,
    textOffset: optional('textOffset', vector),
    image: optional('image', imageReference),
    finding: optional('finding', code),
    sites: optional('sites', listOf(code)),
    reported: optional('reported', listOf(reportedValue)),
    data: optional('data', json),
  });
}

function readStored(value: unknown): Annotations {
  const file = isObject(value) ? (value as Record<string, unknown>) : {};
  if (file.format !== FORMAT) throw invalid(`this is JSON of another kind, without "format": "${FORMAT}"`);
  if (typeof file.version === 'number' && file.version > VERSION) {
    throw invalid(`they are in version ${file.version} of the format, which needs a newer release of dicom-elements`);
  }
  if (file.version !== VERSION) throw invalid(`version must be ${VERSION}`);

  const counter = new SizeCounter();
  counter.addShapes(list(file.annotations, 'annotations').length);
  const shapes = listOf((shape, path) => readShape(shape, path, counter))(file.annotations, 'annotations');
  const ids = new Set<string>();
  for (const [at, { id }] of shapes.entries()) {
    if (ids.has(id)) throw invalid(`annotations[${at}] has the id of an earlier one`);
    ids.add(id);
  }
  const calibrations = Object.entries(object(file.calibrations ?? {}, 'calibrations')).map(
    ([frameOfReference, given]) => [frameOfReference, factor(given, 'each calibration')] as const,
  );
  return { shapes, calibrations: Object.fromEntries(calibrations), skipped: [] };
}

/** Checks and copies what `toStored` or `writeJson` made. It does not ask whose images the shapes are for. */
export function fromStored(value: unknown): Annotations {
  try {
    return readStored(value);
  } catch (error) {
    throw error instanceof FieldError ? invalid(error.message) : error;
  }
}
