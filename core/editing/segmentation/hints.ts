import { t } from '../../base/text/translate.js';
import type { View } from '../../viewport/view.js';
import { masksOf, type HeldSegment } from './mask-store.js';

const hints = new WeakMap<View, { text: string; segments: readonly HeldSegment[] }>();

/** A sentence for the user of a view, such as why a tool did nothing. It lasts until a segment changes. */
export function hintIn(view: View): string {
  const hint = hints.get(view);
  return hint?.segments === masksOf(view).list.items ? hint.text : '';
}

export const clearHint = (view: View): void => void hints.delete(view);

export function say(view: View, text: string): void {
  hints.set(view, { text, segments: masksOf(view).list.items });
  view.requestUpdate();
}

/** Says so if locked segments have kept an edit out of their voxels. */
export function sayBlocked(view: View, locked: HeldSegment[]): void {
  const sentences = locked.map(({ label }) => t('“{label}” is locked, so its voxels were left out.', { label }));
  if (locked.length > 0) say(view, sentences.slice(0, 3).join(' '));
}
