import type { Feature } from '../../core/viewport/features.js';
import { LayerScene } from '../../core/viewport/scenes/layer-scene.js';
import { VolumeScene } from '../../core/viewport/scenes/volume-scene.js';
import { volumeFeature } from '../../core/viewport/tools/volume-commands.js';
import type { SourceOptions } from '../sources/sources.js';
import { toVolumeSources } from '../sources/volume-sources.js';

/** Planes, slabs and 3D, and a second series fused over any of them or over a stack. */
export const feature: Feature = {
  ...volumeFeature,
  scenes: {
    volume: {
      create: (view, inputs, options: SourceOptions) =>
        new VolumeScene(view, options.engine, toVolumeSources(inputs, options)),
    },
    fusion: {
      create: (view, inputs, options: SourceOptions) =>
        new LayerScene(view, options.engine, toVolumeSources(inputs, options)),
    },
  },
};
