import { LayerScene } from '../../core/viewport/scenes/layer-scene.js';
import { VolumeScene } from '../../core/viewport/scenes/volume-scene.js';
import type { SceneFactory } from '../../core/viewport/view-source.js';
import { toVolumeSources } from '../sources/volume-sources.js';

export const createVolume: SceneFactory = (view, inputs, options) =>
  new VolumeScene(view, options.engine, toVolumeSources(inputs, options));

export const createLayer: SceneFactory = (view, inputs, options) =>
  new LayerScene(view, options.engine, toVolumeSources(inputs, options));
