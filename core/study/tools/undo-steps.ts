import type { Attachment } from '../../base/attachments.js';
import { offerHistory } from '../../editing/history-controls.js';
import { ensureScope } from '../../editing/scope-membership.js';
import type { Scope } from '../../editing/scope.js';
import { studyKeyOf } from '../../editing/study-key.js';
import { geometryOf } from '../../viewport/shown-series.js';
import type { View } from '../../viewport/view.js';
import { extensionProblem } from '../extension-registry.js';
import type { UndoStep } from '../extension.js';

const RECORDED: Attachment<Scope, true> = { name: 'recorded steps', create: () => true };

/** Gives a function that records steps for the study that a view shows now, even if it is called later. */
export function recorderFor(view: View, toolName: string): (step: UndoStep) => void {
  const scope = ensureScope(view);
  const studyOf = (each: View): string | undefined => {
    const geometry = geometryOf(each);
    return geometry && studyKeyOf(geometry);
  };
  const study = studyOf(view);
  const guarded = (act: () => void) => (): void => {
    try {
      act();
    } catch (thrown) {
      view.warn(extensionProblem('tool', toolName, thrown));
    }
    for (const each of scope.views) each.layers.changed();
  };
  return (step) => {
    if (typeof step?.undo !== 'function' || typeof step.redo !== 'function')
      throw new TypeError('record() needs an object with the functions undo and redo');
    const isShown = (): boolean => scope.shownViews.some((each) => studyOf(each) === study);
    scope.history.add({ undo: guarded(() => step.undo()), redo: guarded(() => step.redo()), isShown });
    scope.attachments.get(RECORDED);
    scope.notify();
  };
}

/** Once a tool has recorded a step, the viewports of its scope have the keys and buttons for undo. */
export function offerRecordedSteps(view: View): void {
  offerHistory(view, RECORDED, Boolean(ensureScope(view).attachments.peek(RECORDED)));
}
