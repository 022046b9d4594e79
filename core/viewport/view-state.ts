import { DicomError } from '../base/problem.js';
import { parseSettings } from './setting-rules.js';
import { pick, RESET_SETTINGS, type SettingName, type Settings } from './settings.js';

const VERSION = 1;

/** A view as plain JSON. A member that is absent takes its default, so the file's own window stays the file's. */
export interface ViewState extends Omit<
  Settings,
  'tool' | 'playing' | 'frameRate' | 'renderer' | 'referenceLines' | 'decimation' | 'opacity'
> {
  version: number;
}

const VOLUME_SETTINGS: SettingName[] = ['orientation', 'point', 'mode', 'slab', 'timePoint', 'crop'];
const STATE_SETTINGS: SettingName[] = [
  'series',
  'slice',
  'interpolation',
  'hideOverlays',
  ...RESET_SETTINGS,
  ...VOLUME_SETTINGS,
];

export function toViewState(settings: Settings): ViewState {
  const state: Record<string, unknown> = { version: VERSION };
  for (const name of STATE_SETTINGS) if (settings[name] !== undefined) state[name] = settings[name];
  return JSON.parse(JSON.stringify(state)) as ViewState;
}

function refuse(reason: string, cause?: unknown): never {
  throw new DicomError('invalid-state', `The saved view was not restored: ${reason}.`, '', { cause });
}

/** Takes the object or its JSON text, and gives every setting that a state covers. Throws if any part is invalid. */
export function fromViewState(input: unknown): Settings {
  let state = input;
  try {
    if (typeof input === 'string') state = JSON.parse(input.trim());
  } catch (cause) {
    refuse('it is not valid JSON', cause);
  }
  const version = (state as Partial<ViewState> | null)?.version;
  if (typeof version !== 'number' || version < 1) refuse('it has no version, so it did not come from a viewport');
  if (version > VERSION) refuse(`it has version ${version}, which needs a newer dicom-elements`);
  return parseSettings(pick(state as Settings, STATE_SETTINGS), (name, expected) =>
    refuse(`"${name}" must be ${expected}`),
  );
}
