import { Redo2, Undo2 } from 'lucide';
import type { Attachment } from '../base/attachments.js';
import { t } from '../base/text/translate.js';
import type { CommandButton, Layer } from '../viewport/layer.js';
import type { View } from '../viewport/view.js';
import { ensureScope } from './scope-membership.js';

export function historyButtons(view: View | undefined): CommandButton[] {
  const history = view && ensureScope(view).history;
  return [
    { label: t('Undo'), icon: Undo2, command: 'undo', disabled: !history?.canUndo },
    { label: t('Redo'), icon: Redo2, command: 'redo', disabled: !history?.canRedo },
  ];
}

/** Runs undo or redo for their usual keys. Returns whether it did. */
function handleKey(view: View, { key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): boolean {
  const letter = (ctrlKey || metaKey) && !altKey && key.toLowerCase();
  if (letter !== 'z' && letter !== 'y') return false;
  view.run(letter === 'y' || shiftKey ? 'redo' : 'undo');
  return true;
}

const HISTORY_CONTROLS: Attachment<View, { users: Set<object>; layer: Layer }> = {
  name: 'history controls',
  create: (view) => ({
    users: new Set(),
    layer: { input: { key: (event) => handleKey(view, event) }, controls: { buttons: () => historyButtons(view) } },
  }),
};

/** A viewport has the keys and buttons of undo and redo for as long as any `user` can edit in it. */
export function offerHistory(view: View, user: object, wanted: boolean): void {
  const { users, layer } = view.attachments.get(HISTORY_CONTROLS);
  if (wanted === users.has(user)) return;
  if (wanted) users.add(user);
  else users.delete(user);
  // It goes last, so that an editor in the middle of a stroke gets the keys first.
  view.layers.delete(layer);
  if (users.size > 0) view.layers.add(layer);
  view.requestUpdate();
}
