import type { Vec2 } from '../geometry/vector.js';
import type { Colormap } from './colormaps.js';
import type { Appearance } from './display-table.js';
import { chooseVoi, type WindowChoice, type Windowed } from './presets.js';

/** The settings that decide how values become colours. */
export interface AppearanceChoice extends WindowChoice {
  invert?: boolean;
  colormap?: Colormap;
}

/** How an image looks under some settings. `dataRange` is asked only if the window must come from the data. */
export function appearanceOf(image: Windowed, settings: AppearanceChoice, dataRange: () => Vec2): Appearance {
  const { kind, inverted = false, palette } = image.metadata;
  const { preset, windowCenter, windowWidth, invert = false, colormap } = settings;
  // A supplemental palette would hide the effect of a window or colour map, so choosing one shows the values instead.
  const chosen = [preset, windowCenter, windowWidth, colormap].some((setting) => setting !== undefined);
  return {
    kind,
    scale: image.scale,
    voi: chooseVoi(image, settings, dataRange),
    invert: inverted !== invert,
    colormap: colormap ?? 'gray',
    palette: kind === 'palette' || !chosen ? palette : undefined,
  };
}
