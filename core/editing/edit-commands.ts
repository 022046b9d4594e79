import type { Feature } from '../viewport/features.js';
import type { View } from '../viewport/view.js';
import { ensureScope } from './scope-membership.js';

const travel = (direction: 'undo' | 'redo') => (view: View) => {
  const scope = ensureScope(view);
  scope.history[direction]();
  scope.notify();
};

export const feature: Feature = { commands: { undo: travel('undo'), redo: travel('redo') } };
