import { invalidAttribute } from '../base/problem.js';
import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { Colormap } from '../image/colormaps.js';
import { describeImage, type ImageInfo } from '../image/image-info.js';
import type { Preset } from '../image/presets.js';
import type { SeriesSummary } from '../series/arrange.js';
import type { Crop, Mode, Orientation } from '../volume/volume-settings.js';
import { CENTER } from './camera.js';
import { parseSettings } from './setting-rules.js';
import type { SettingName } from './settings.js';
import type { ViewState } from './view-state.js';
import type { View } from './view.js';

/** Fractions of the image and of the canvas, with `[0, 0]` at the top left. What is left out takes its default. */
export interface DisplayArea {
  /** How much of the image's width and height must show. */
  imageArea?: Vec2;
  /** The point of the image that sits on `canvasPoint`. */
  imagePoint?: Vec2;
  canvasPoint?: Vec2;
}

/** What a view is showing, by the names that the elements and `createViewport` give it. Each value is a copy. */
export interface ViewProperties {
  /** The whole view as versioned JSON. */
  state: ViewState;
  /** The UID of the series shown. */
  series: string;
  seriesList: SeriesSummary[];
  /** What the file says of the image shown. */
  metadata: ImageInfo | null;
  /** The slice shown, from 0. */
  slice: number;
  sliceCount: number;
  preset: string;
  presets: Preset[];
  windowCenter: number | null;
  windowWidth: number | null;
  invert: boolean;
  colormap: Colormap;
  interpolation: 'linear' | 'nearest';
  hideOverlays: boolean;
  zoom: number;
  imageArea: Vec2;
  imagePoint: Vec2;
  canvasPoint: Vec2;
  rotation: number;
  flipHorizontal: boolean;
  flipVertical: boolean;
  tool: string;
  playing: boolean;
  frameRate: number;
  renderer: 'auto' | 'cpu' | 'gpu';
  referenceLines: boolean;
  /** This and those after it are for volumes. */
  orientation: Orientation;
  mode: Mode;
  slab: number | null;
  decimation: Vec3 | 'auto';
  crop: Crop;
  timePoint: number;
  timePointCount: number;
}

export type PropertyName = keyof ViewProperties;

/** Those that are their setting, with the value that each has while it is not set. */
const DEFAULTS = {
  invert: false,
  colormap: 'gray',
  interpolation: 'linear',
  hideOverlays: false,
  imagePoint: CENTER,
  canvasPoint: CENTER,
  rotation: 0,
  flipHorizontal: false,
  flipVertical: false,
  playing: false,
  renderer: 'auto',
  referenceLines: false,
  mode: 'mpr',
  slab: null,
  decimation: 'auto',
  crop: [0, 1, 0, 1, 0, 1],
} satisfies Partial<ViewProperties>;

/** Those that depend on what has been loaded, or on other settings. */
const DERIVED: { [Name in Exclude<PropertyName, keyof typeof DEFAULTS>]: (view: View) => ViewProperties[Name] } = {
  state: (view) => view.state,
  series: (view) => view.load?.seriesUid ?? view.settings.current.series ?? '',
  seriesList: (view) => view.load?.seriesList ?? [],
  metadata: ({ image }) => (image ? describeImage(image) : null),
  slice: (view) => view.slice,
  sliceCount: (view) => view.sliceCount,
  preset: (view) => view.preset,
  presets: (view) => view.scene?.presets ?? [],
  windowCenter: (view) => view.summary.windowCenter,
  windowWidth: (view) => view.summary.windowWidth,
  zoom: (view) => view.summary.zoom,
  imageArea(view) {
    const { imageArea, zoom = 1 } = view.settings.current;
    return imageArea ?? [1 / zoom, 1 / zoom];
  },
  tool: (view) => view.tool,
  frameRate: (view) => view.frameRateAt(0),
  orientation: (view) => view.settings.current.orientation ?? (view.is3d ? 'coronal' : 'axial'),
  timePoint: (view) => view.scene?.timePoint ?? view.settings.current.timePoint ?? 0,
  timePointCount: (view) => view.scene?.timePointCount ?? 0,
};

export const PROPERTY_NAMES = Object.keys({ ...DEFAULTS, ...DERIVED }) as PropertyName[];

const isDerived = (name: PropertyName): name is keyof typeof DERIVED => name in DERIVED;

/** The live value. */
export function readProperty<Name extends PropertyName>(view: View, name: Name): ViewProperties[Name] {
  const known: PropertyName = name;
  const value = isDerived(known) ? DERIVED[known](view) : (view.settings.current[known] ?? DEFAULTS[known]);
  return (typeof value === 'object' ? structuredClone(value) : value) as ViewProperties[Name];
}

const attributeOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Takes settings as a page gives them. An invalid one is unset, with a warning. With `keep`, a reset returns to them. */
export function applySettings(view: View, inputs: Partial<Record<SettingName, unknown>>, keep: boolean = false): void {
  const refuse = (name: SettingName, expected: string): void =>
    view.warn(invalidAttribute(attributeOf(name), inputs[name], expected));
  view.change('page', parseSettings(inputs, refuse), keep);
}
