// sessions/ reads and writes the file that `save()` gives: JSON with the views, the annotations and the masks. A draft is
// such a file with no views. docs/sessions.md describes it.

import { DicomError } from '../../../core/base/problem.js';
import type { Calibrations, Shape } from '../../../core/editing/annotations/shape.js';
import type { HeldSegment } from '../../../core/editing/segmentation/mask-store.js';
import { parseSettings } from '../../../core/viewport/setting-rules.js';
import { LAYER_SETTINGS } from '../../../core/viewport/layer-settings.js';
import { pick, type Settings } from '../../../core/viewport/settings.js';
import { fromViewState, type ViewState } from '../../../core/viewport/view-state.js';
import { decodeTextFile } from '../../bytes/text.js';
import { fromStored, toStored } from '../annotations/json.js';
import { FieldError, fieldsOf, flag, isObject, listOf, name, object, text, type Reader } from '../json-fields.js';
import { readSegments, writeSegments, type StoredSegment } from './stored-segments.js';

const FORMAT = 'dicom-elements/session';
const VERSION = 1;

/** Bytes. A longer text is more than a browser can parse. */
const MAX_BYTES = 2 ** 29 - 32;

export interface SessionView {
  /** In a viewer: the ids of its cell, of its display set and of the one that is fused over it. */
  cell?: string;
  set?: string;
  fusedSet?: string;
  /** Of a viewport for images. It names its series. */
  state?: ViewState;
  /** Of a viewport of another kind, such as a slide's. */
  otherState?: object;
  /** The settings of each fused series. */
  fused: Settings[];
}

export interface SessionViewer {
  layout: string;
  active: string;
  linked: boolean;
}

export interface Session<Segment = StoredSegment> {
  /** See `studyKeyOf`. */
  studies: string[];
  views: SessionView[];
  viewer?: SessionViewer;
  /** For each stored mask or report that is shown, the ids of the segments or annotations that came from it. */
  derived: Record<string, string[]>;
  shapes: readonly Shape[];
  calibrations: Calibrations;
  segments: readonly Segment[];
}

export function writeSession({ shapes, calibrations, segments, ...rest }: Session<HeldSegment>): Blob {
  const traced = shapes.flatMap(({ id, segment }) => (segment ? [[id, segment] as const] : []));
  const file = {
    format: FORMAT,
    version: VERSION,
    ...rest,
    annotations: toStored([...shapes], calibrations),
    tracedFrom: Object.fromEntries(traced),
    masks: writeSegments(segments),
  };
  return new Blob([JSON.stringify(file)], { type: 'application/json' });
}

const refused = (why: string, cause?: unknown): DicomError =>
  new DicomError('invalid-session', `This session cannot be restored: ${why}.`, '', { cause });

const recordOf =
  <Value>(read: Reader<Value>): Reader<Map<string, Value>> =>
  (value, path) =>
    new Map(Object.entries(object(value, path)).map(([key, each]) => [key, read(each, `${path}.${key.slice(0, 40)}`)]));

const readFused: Reader<Settings> = (value, path) =>
  parseSettings(pick(object(value, path), LAYER_SETTINGS), (setting, expected) => {
    throw new FieldError(`${path}.${setting} must be ${expected}`);
  });

const readView: Reader<SessionView> = (value, path) => {
  const { optional } = fieldsOf(value, path);
  const state = optional('state', object) as ViewState | undefined;
  if (state) fromViewState(state);
  return {
    cell: optional('cell', text),
    set: optional('set', text),
    fusedSet: optional('fusedSet', text),
    state,
    otherState: optional('otherState', object),
    fused: optional('fused', listOf(readFused)) ?? [],
  };
};

const readViewer: Reader<SessionViewer> = (value, path) => {
  const { required } = fieldsOf(value, path);
  return { layout: required('layout', name), active: required('active', name), linked: required('linked', flag) };
};

function parse(bytes: Uint8Array): Record<string, unknown> {
  if (bytes.length > MAX_BYTES) throw new DicomError('too-large', 'A session can have at most 512 MB.');
  let file: unknown;
  try {
    file = JSON.parse(decodeTextFile(bytes, true));
  } catch (cause) {
    throw refused(bytes.length > 0 ? 'the file is not valid JSON, and may be cut short' : 'the file is empty', cause);
  }
  const fields = isObject(file) ? (file as Record<string, unknown>) : {};
  if (fields.format !== FORMAT) throw refused(`this is JSON of another kind, without "format": "${FORMAT}"`);
  if (typeof fields.version === 'number' && fields.version > VERSION)
    throw refused(`it is in version ${fields.version} of the format, which needs a newer release of dicom-elements`);
  if (fields.version !== VERSION) throw refused(`version must be ${VERSION}`);
  return fields;
}

/** Checks all of a file. It does not ask whose images the session is for. */
export async function readSession(bytes: Uint8Array): Promise<Session> {
  const { required, optional } = fieldsOf(parse(bytes), 'session');
  try {
    const { shapes, calibrations } = required('annotations', fromStored);
    const tracedFrom = optional('tracedFrom', recordOf(name));
    return {
      studies: required('studies', listOf(name)),
      views: required('views', listOf(readView)),
      viewer: optional('viewer', readViewer),
      derived: Object.fromEntries(optional('derived', recordOf(listOf(name))) ?? []),
      shapes: shapes.map((shape) =>
        tracedFrom?.has(shape.id) ? { ...shape, segment: tracedFrom.get(shape.id) } : shape,
      ),
      calibrations,
      segments: await required('masks', readSegments),
    };
  } catch (error) {
    throw error instanceof FieldError ? refused(error.message) : error;
  }
}
