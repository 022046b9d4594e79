import type { Attachment } from '../../base/attachments.js';
import { t } from '../../base/text/translate.js';
import type { View } from '../../viewport/view.js';
import { masksOf, type HeldSegment } from './mask-store.js';

/** `segments` is the list of segments at the time when the hint was given. */
const HINT: Attachment<View, { text: string; segments?: readonly HeldSegment[] }> = {
  name: 'segmentation hint',
  create: () => ({ text: '' }),
};

/** A sentence for the user of a view, such as why a tool did nothing. It lasts until a segment changes. */
export function hintIn(view: View): string {
  const { text, segments } = view.attachments.get(HINT);
  return segments === masksOf(view).list.items ? text : '';
}

export function clearHint(view: View): void {
  view.attachments.get(HINT).segments = undefined;
}

export function say(view: View, text: string): void {
  Object.assign(view.attachments.get(HINT), { text, segments: masksOf(view).list.items });
  view.requestUpdate();
}

/** Says so if locked segments have kept an edit out of their voxels. */
export function sayBlocked(view: View, locked: HeldSegment[]): void {
  const sentences = locked.map(({ label }) => t('“{label}” is locked, so its voxels were left out.', { label }));
  if (locked.length > 0) say(view, sentences.slice(0, 3).join(' '));
}
