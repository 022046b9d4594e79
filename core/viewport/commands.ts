import { DicomError } from '../base/problem.js';
import { numberOption, type Command, type CommandOptions } from '../engine/commands.js';
import { apply } from '../geometry/affine.js';
import { clamp, type Vec2 } from '../geometry/vector.js';
import { CENTER, imagePointPlacing } from './camera.js';
import { parseSettings, SETTING_RULES } from './setting-rules.js';
import type { SettingName, Settings } from './settings.js';
import type { View } from './view.js';

const MIN_ZOOM = 0.1;
const MAX_ZOOM = 100;

/** The share of the window's width that one CSS pixel of dragging is worth. */
const WINDOW_STEP = 1 / 250;

const pointOf = (options: CommandOptions, [x, y]: number[] = []): Vec2 => [
  numberOption(options, 'x', x),
  numberOption(options, 'y', y),
];

/** Applies `changes`, and pans so that what was at the canvas point `from` is then at `to`. */
function moveCamera(view: View, changes: Settings, from: Vec2, to: Vec2): void {
  const { plane, camera } = view;
  if (!plane || !camera) return view.change('reader', changes);
  const next = { ...view.settings.current, ...changes };
  const imagePoint = imagePointPlacing(apply(camera.toPixel, from), to, next, plane, view.host.size());
  view.change('reader', { ...changes, imagePoint });
}

const toggle =
  (name: SettingName): Command<View> =>
  (view) =>
    view.change('reader', { [name]: !view.settings.current[name] });

/** The commands that every viewport has from the start. */
export const BASIC_COMMANDS: Record<string, Command<View>> = {
  set(view, options) {
    const refuse = (reason: string): never => {
      throw new DicomError('invalid-command', `The "set" command was ignored: ${reason}.`);
    };
    for (const name of Object.keys(options)) if (!Object.hasOwn(SETTING_RULES, name)) refuse(`"${name}" is no setting`);
    const changes = parseSettings(options, (name, expected) => refuse(`"${name}" must be ${expected}`), view.tools);
    // What the reader did to one series does not suit another.
    if (changes.series !== undefined && changes.series !== view.load?.seriesUid) view.settings.forgetReader(['tool']);
    view.change('reader', changes);
  },

  scroll(view, options) {
    const slice = clamp(view.slice + Math.round(numberOption(options, 'by', 1)), 0, view.sliceCount - 1);
    if (slice !== view.slice) view.change('reader', { slice });
  },

  zoom(view, options) {
    const { zoom } = view.summary;
    const { width, height } = view.host.size();
    const [x, y] = view.settings.current.canvasPoint ?? CENTER;
    const about = pointOf(options, [x * width, y * height]);
    const next = clamp(zoom * numberOption(options, 'factor'), Math.min(zoom, MIN_ZOOM), Math.max(zoom, MAX_ZOOM));
    moveCamera(view, { zoom: next, imageArea: undefined }, about, about);
  },

  pan: (view, options) => moveCamera(view, {}, [0, 0], pointOf(options, [0, 0])),

  rotate(view, options) {
    const { rotation = 0, flipHorizontal, flipVertical } = view.settings.current;
    // Clockwise on the screen, which in a mirrored image is the other way round.
    const degrees = numberOption(options, 'degrees', 90) * (!flipHorizontal === !flipVertical ? 1 : -1);
    view.change('reader', { rotation: (((rotation + degrees) % 360) + 360) % 360 });
  },

  'adjust-window'(view, options) {
    const voi = view.appearance?.voi;
    if (!voi) return;
    const [x, y] = pointOf(options, [0, 0]);
    // Steps follow the width, so that they suit Hounsfield units and SUV alike.
    const narrowest = voi.shape === 'LINEAR' ? 1 : 1e-12;
    const windowWidth = clamp(voi.width * Math.exp(x * WINDOW_STEP), Math.min(narrowest, voi.width), 1e30);
    view.change('reader', { windowWidth, windowCenter: voi.center + y * WINDOW_STEP * voi.width });
  },

  probe(view, options) {
    view.pointer = options.x === undefined ? undefined : pointOf(options);
    view.requestUpdate();
  },

  'toggle-probe'(view) {
    view.probePinned = !view.probePinned;
    view.requestUpdate();
  },

  'next-preset'(view) {
    if (!view.scene?.image) return;
    const names = view.scene.presets.map(({ name }) => name);
    const present = Math.max(0, names.indexOf(view.settings.current.preset ?? ''));
    view.change('reader', { preset: names[(present + 1) % names.length] });
  },

  'flip-horizontal': toggle('flipHorizontal'),
  'flip-vertical': toggle('flipVertical'),
  invert: toggle('invert'),
  'toggle-overlays': toggle('hideOverlays'),
  'toggle-cine': toggle('playing'),
  reset: (view) => view.change('reader', view.settings.kept),
  repaint: (view) => view.layers.changed(),
  retry: (view) => view.retry(),
  'save-png': (view) => view.host.savePicture?.(),
};
