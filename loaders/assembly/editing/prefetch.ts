import type { Attachment } from '../../../core/base/attachments.js';
import { Lazy } from '../../../core/base/lazy.js';
import type { DataStore } from '../../../core/data/data-store.js';
import { membershipOf } from '../../../core/editing/scope-membership.js';
import { getEngine } from '../../../core/engine/engine.js';
import type { View } from '../../../core/viewport/view.js';

/** The code that saves each kind of edit. */
export type SavingCode = Record<'annotations' | 'masks', Lazy<unknown>>;

const sessionCode = (): Promise<unknown> =>
  Promise.all([import('../queries.js'), import('../sessions/view-session.js')]);

const WRITERS: SavingCode = {
  annotations: new Lazy('saving annotations', () =>
    Promise.all([import('../../dicom/dcmjs.js'), import('../../formats/annotations/sr-writer.js'), sessionCode()]),
  ),
  masks: new Lazy('saving masks', () =>
    Promise.all([
      import('../../dicom/dcmjs.js'),
      import('../../formats/masks/write.js'),
      import('../../formats/masks/seg-writer.js'),
      import('../../formats/masks/rtstruct-writer.js'),
      import('../../formats/masks/nifti-writer.js'),
      import('../../formats/masks/nrrd-writer.js'),
      import('../../formats/masks/label-arrays.js'),
      sessionCode(),
    ]),
  ),
};

const ASKED_FOR: Attachment<DataStore, Set<Lazy<unknown>>> = { name: 'saving code', create: () => new Set() };

/** Fetches the code that saves a view's edits once there are any. It may be gone from the site by the time they are saved. */
export function prefetchForSaving(view: View, code: SavingCode = WRITERS): void {
  const scope = membershipOf(view).joined;
  if (!scope?.history.hasEdits || !navigator.onLine) return;
  const askedFor = getEngine().attachments.get(ASKED_FOR);
  const needed = [scope.shapes.length > 0 && code.annotations, Boolean(scope.masks?.list.items.length) && code.masks];
  for (const each of needed) {
    if (!each || askedFor.has(each)) continue;
    askedFor.add(each);
    // An export that needs the code asks again, and says if it is missing.
    each.load().catch(() => undefined);
  }
}
