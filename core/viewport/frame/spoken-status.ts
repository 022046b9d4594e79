import { t } from '../../base/text/translate.js';
import { keyCursorOf } from '../input/key-cursor.js';
import type { View } from '../view.js';
import { describeWindow, formatProbe } from './format.js';

/** What a screen reader says while the viewport has the focus. */
export function spokenStatus(view: View): string {
  const { scene, pinnedProbe, sliceCount } = view;
  if (!scene || !view.plane || view.settings.current.playing) return '';
  const { at = pinnedProbe, message } = keyCursorOf(view);
  const probe = at && view.probeAt(at);
  const slice = sliceCount > 1 && t('Slice {number} of {count}', { number: scene.shownSlice + 1, count: sliceCount });
  return [probe && formatProbe(probe), slice, describeWindow(view), message].filter(Boolean).join(', ');
}
