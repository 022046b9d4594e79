import { onDemand } from '../../core/base/problem.js';
import type { SceneLoader } from '../../core/viewport/view-source.js';

type Scenes = typeof import('../../loaders/assembly/volumes.js');

let scenes: Scenes | undefined;

/** The code for volumes is fetched when the first one is opened. */
export const volumeCode =
  (factory: keyof Scenes): SceneLoader =>
  () =>
    scenes?.[factory] ??
    onDemand(import('../../loaders/assembly/volumes.js'), 'volumes').then((module) => (scenes = module)[factory]);
