import { getEngine } from '../../../core/engine/engine.js';
import { registriesOf } from '../../../core/viewport/features.js';
import { addBuiltInFeatures } from '../../../loaders/assembly/built-in-features.js';

/** Fetches the features that have these commands, and undo, so that an element's methods can run them at once. */
export function loadCommands(...names: string[]): Promise<unknown> {
  addBuiltInFeatures();
  return Promise.all(['undo', ...names].map((name) => registriesOf(getEngine()).commands.load(name)));
}
