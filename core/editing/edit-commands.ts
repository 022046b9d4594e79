import type { Feature } from '../viewport/features.js';
import type { View } from '../viewport/view.js';
import { ensureScope } from './scope-membership.js';

const travel = (direction: 'undo' | 'redo') => (view: View) => {
  const scope = ensureScope(view);
  scope.history[direction]();
  scope.notify();
};

export const feature: Feature = { commands: { undo: travel('undo'), redo: travel('redo') } };

/** Runs undo or redo for their usual keys. Returns whether it did. */
export function handleHistoryKey(view: View, { key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): boolean {
  const letter = (ctrlKey || metaKey) && !altKey && key.toLowerCase();
  if (letter !== 'z' && letter !== 'y') return false;
  view.run(letter === 'y' || shiftKey ? 'redo' : 'undo');
  return true;
}
