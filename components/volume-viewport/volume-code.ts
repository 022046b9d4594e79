import { onDemand } from '../../core/base/problem.js';
import type { SceneLoader } from '../shared/viewport/source-controller.js';

type Scenes = typeof import('./volume-scenes.js');

let scenes: Scenes | undefined;

/** The code for volumes is fetched when the first one is opened. */
export const volumeCode =
  (factory: keyof Scenes): SceneLoader =>
  () =>
    scenes?.[factory] ?? onDemand(import('./volume-scenes.js'), 'volumes').then((module) => (scenes = module)[factory]);
