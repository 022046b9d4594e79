// Puts the core and the loaders together: the features that every viewport has, `createViewport`, and the entry of
// `dicom-elements/core`.

import type { Attachment } from '../../core/base/attachments.js';
import { onDemand } from '../../core/base/lazy.js';
import type { DataStore } from '../../core/data/data-store.js';
import { getEngine } from '../../core/engine/engine.js';
import { BASIC_COMMANDS } from '../../core/viewport/commands.js';
import {
  addFeature,
  addLazyFeature,
  registriesOf,
  type Feature,
  type LazyFeature,
} from '../../core/viewport/features.js';
import { StackScene } from '../../core/viewport/scenes/stack-scene.js';
import { BASIC_TOOL_NAMES, MASK_TOOLS, MEASURE_TOOLS } from '../../core/viewport/tools/tools.js';
import { INPUT } from '../../core/viewport/viewport.js';
import { toSources, type SourceOptions } from '../sources/sources.js';

/** What the first picture needs. */
const STACKS: Feature = {
  commands: BASIC_COMMANDS,
  scenes: {
    stack: {
      create: (view, inputs, options: SourceOptions) =>
        new StackScene(view, options.engine, toSources(inputs, options)),
    },
  },
};

/** Undo comes with each feature that edits, so that it runs at once from the first edit on. */
async function withUndo<Code>(code: Promise<Code>): Promise<Code> {
  addBuiltInFeatures();
  const [loaded] = await Promise.all([code, registriesOf(getEngine()).commands.load('undo')]);
  return loaded;
}

/** Everything else. A feature's module must give each name that is listed for it here. */
export const LAZY_FEATURES: LazyFeature[] = [
  { code: INPUT, tools: BASIC_TOOL_NAMES },
  {
    purpose: 'crosshairs',
    load: () => import('../../core/viewport/tools/crosshairs-feature.js'),
    tools: ['crosshairs'],
    commands: ['center-others', 'turn-others'],
    layers: ['reference-lines'],
  },
  {
    purpose: 'volumes',
    load: () => import('./volumes.js'),
    scenes: ['volume', 'fusion'],
    tools: ['orbit', 'crop'],
    commands: ['volume/step-time', 'volume/orbit', '3d/rotate', '3d/crop', '3d/scroll'],
  },
  { purpose: 'preload', load: () => import('./preload.js'), layers: ['preload'] },
  { purpose: 'fusion', load: () => import('../../core/viewport/fusion.js'), layers: ['fusion'] },
  { purpose: 'corner text', load: () => import('../../core/viewport/frame/info.js'), layers: ['info'] },
  { purpose: 'attributes', load: () => import('./tag-texts.js'), layers: ['tag-texts'] },
  {
    purpose: 'this tool',
    load: () => import('../../core/study/tools/viewing-tools.js'),
    tools: ['magnify', 'window-region'],
    layers: ['viewing-tools'],
  },
  {
    purpose: 'the orientation cube',
    load: () => import('../../core/viewport/frame/orientation-marker.js'),
    layers: ['orientation-marker'],
  },
  { purpose: 'undo', load: () => import('../../core/editing/edit-commands.js'), commands: ['undo', 'redo'] },
  {
    purpose: 'annotations',
    load: () => withUndo(import('./annotations.js')),
    layers: ['annotations'],
    tools: ['freehand-roi', ...MEASURE_TOOLS],
    commands: ['add-annotation', 'update-annotation', 'delete-annotation', 'show-annotation', 'calibrate'],
  },
  { purpose: 'this tool', load: () => import('./livewire.js'), tools: ['livewire'], layers: ['livewire'] },
  {
    purpose: 'segmentation',
    load: () => withUndo(import('./segmentation.js')),
    layers: ['segmentation'],
    tools: MASK_TOOLS,
    commands: [
      'add-segment',
      'update-segment',
      'delete-segment',
      'select-segment',
      'show-segment',
      'keep-largest-island',
      'interpolate-segment',
      'add-contour',
      'cut-contour',
      'segment-to-contours',
      'contours-to-segment',
      'set-brush',
    ],
  },
];

const BUILT_INS: Attachment<DataStore, boolean> = {
  name: 'built-in features',
  create() {
    addFeature(getEngine(), STACKS);
    for (const feature of LAZY_FEATURES) addLazyFeature(getEngine(), feature);
    return true;
  },
};

/** Call it before a view is made. Only the first call does anything. */
export function addBuiltInFeatures(): void {
  getEngine().attachments.get(BUILT_INS);
}

/** Fetches the feature that has this layer, so that its commands and tools then work at once. */
export function loadFeatureOf(layer: string): Promise<unknown> {
  addBuiltInFeatures();
  return registriesOf(getEngine()).layers.load(layer);
}

/** The code behind the methods that read from a viewport, such as `readTag()`. It resolves once `started` has too. */
export async function loadQueries(started: Promise<unknown>): Promise<typeof import('./queries.js')> {
  const [code] = await Promise.all([onDemand(() => import('./queries.js'), 'this method'), started]);
  return code;
}
