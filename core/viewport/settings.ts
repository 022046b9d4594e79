import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { Colormap } from '../image/colormaps.js';
import type { Crop, Mode, Orientation } from '../volume/volume-settings.js';

/** What has been asked of a viewport. Whatever is undefined comes from the file or a default. */
export interface Settings {
  series?: string;
  slice?: number;
  preset?: string;
  windowCenter?: number;
  windowWidth?: number;
  invert?: boolean;
  colormap?: Colormap;
  interpolation?: 'linear' | 'nearest';
  hideOverlays?: boolean;
  zoom?: number;
  imageArea?: Vec2;
  imagePoint?: Vec2;
  canvasPoint?: Vec2;
  rotation?: number;
  flipHorizontal?: boolean;
  flipVertical?: boolean;
  tool?: string;
  playing?: boolean;
  frameRate?: number;
  renderer?: 'auto' | 'cpu' | 'gpu';
  referenceLines?: boolean;
  orientation?: Orientation;
  /** A point that a volume's plane goes through. */
  point?: Vec3;
  mode?: Mode;
  slab?: number;
  timePoint?: number;
  crop?: Crop;
  decimation?: Vec3 | 'auto';
  opacity?: number;
}

export type SettingName = keyof Settings;

/** Who asked. What the page set survives a change of source; what the reader set does not. */
export type Origin = 'page' | 'reader';

export const WINDOW_SETTINGS: SettingName[] = ['preset', 'windowCenter', 'windowWidth'];
export const COLOR_SETTINGS: SettingName[] = ['invert', 'colormap'];
export const AREA_SETTINGS: SettingName[] = ['zoom', 'imageArea', 'imagePoint', 'canvasPoint'];
export const CAMERA_SETTINGS: SettingName[] = [...AREA_SETTINGS, 'rotation', 'flipHorizontal', 'flipVertical'];
export const RESET_SETTINGS: SettingName[] = [...WINDOW_SETTINGS, ...COLOR_SETTINGS, ...CAMERA_SETTINGS];

/** These take precedence over the setting they are listed under, so setting that one clears them. */
const OVERRIDDEN_BY: Partial<Record<SettingName, SettingName[]>> = {
  preset: ['windowCenter', 'windowWidth'],
  zoom: ['imageArea'],
  slice: ['point'],
};

export const namesIn = (settings: Settings): SettingName[] => Object.keys(settings) as SettingName[];

/** The named settings, with undefined for those that are not set. */
export const pick = (settings: Settings, names: SettingName[]): Settings =>
  Object.fromEntries(names.map((name) => [name, settings[name]]));

/** The reader's settings over the page's. */
export class LayeredSettings {
  current: Readonly<Settings> = {};
  /** What the page has set, whether or not the reader has set something over it. */
  readonly page: Settings = {};
  private reader: Settings = {};
  private home: Settings = {};

  originOf(name: SettingName): Origin | undefined {
    return this.current[name] === undefined ? undefined : name in this.reader ? 'reader' : 'page';
  }

  /** Returns the names of what was set or cleared. With `keep`, a reset comes back to these values. */
  set(origin: Origin, changes: Settings, keep: boolean = false): SettingName[] {
    const cleared = namesIn(changes).flatMap((name) =>
      changes[name] === undefined ? [] : (OVERRIDDEN_BY[name] ?? []),
    );
    const all = { ...pick({}, cleared), ...changes };
    Object.assign(this[origin], all);
    if (keep) Object.assign(this.home, all);
    if (origin === 'page') for (const name of namesIn(all)) delete this.reader[name];
    this.merge();
    return namesIn(all);
  }

  /** What a reset sets. */
  get kept(): Settings {
    // Which plane a viewport shows is its part in a layout, however the page said it.
    return { ...pick(this.home, RESET_SETTINGS), ...pick(this.page, ['orientation', 'crop']) };
  }

  /** Drops what the reader set, apart from the named settings. */
  forgetReader(except: SettingName[] = []): void {
    this.reader = pick(
      this.reader,
      except.filter((name) => name in this.reader),
    );
    this.merge();
  }

  private merge(): void {
    this.current = { ...this.page, ...this.reader };
  }
}
