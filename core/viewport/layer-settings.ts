import { COLOR_SETTINGS, WINDOW_SETTINGS, type SettingName } from './settings.js';

/** What links and sessions keep of a fused series. */
export const LAYER_SETTINGS: SettingName[] = [...WINDOW_SETTINGS, ...COLOR_SETTINGS, 'opacity', 'timePoint'];
