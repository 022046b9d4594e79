import { LayerScene } from '../../core/viewport/scenes/layer-scene.js';
import { VolumeScene } from '../../core/viewport/scenes/volume-scene.js';
import { toVolumeSources } from '../../loaders/sources/volume-sources.js';
import type { SceneFactory } from '../shared/viewport/source-controller.js';

export const createVolume: SceneFactory = (view, inputs, options) =>
  new VolumeScene(view, options.engine, toVolumeSources(inputs, options));

export const createLayer: SceneFactory = (view, inputs, options) =>
  new LayerScene(view, options.engine, toVolumeSources(inputs, options));
