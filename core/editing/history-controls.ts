import { handleHistoryKey } from './edit-commands.js';
import type { Layer } from '../viewport/layer.js';
import type { View } from '../viewport/view.js';
import type { Viewport } from '../../components/shared/viewport/viewport-link.js';
import { historyButtons } from '../../components/shared/edits/panel-parts.js';

const offers = new WeakMap<View, { users: Set<object>; layer: Layer }>();

const historyLayer = (viewport: Viewport): Layer => ({
  input: { key: (event) => handleHistoryKey(viewport.view, event) },
  controls: { controls: () => historyButtons(viewport) },
});

/** A viewport has the keys and buttons of undo and redo for as long as any `user` can edit in it. */
export function offerHistory(viewport: Viewport, user: object, wanted: boolean): void {
  const { view } = viewport;
  const { users, layer } = offers.get(view) ?? { users: new Set<object>(), layer: historyLayer(viewport) };
  if (wanted === users.has(user)) return;
  offers.set(view, { users, layer });
  if (wanted) users.add(user);
  else users.delete(user);
  // Its buttons go after those of the tools.
  view.layers.delete(layer);
  if (users.size > 0) view.layers.add(layer);
  view.requestUpdate();
}
