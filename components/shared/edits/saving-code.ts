import { Lazy } from '../../../core/base/lazy.js';
import { membershipOf } from '../../../core/editing/scope-membership.js';
import { prefetchForSaving, type SavingCode } from '../../../loaders/assembly/editing/prefetch.js';
import { gatewayOf } from '../../orthanc-gateway/gateway-link.js';
import type { Viewport } from '../viewport/viewport-context.js';

/** The panels have the buttons that save. */
const PANELS: SavingCode = {
  annotations: new Lazy('<measurement-table>', () => import('../../measurement-table/table-body.js')),
  masks: new Lazy('<segment-list>', () => import('../../segment-list/list-body.js')),
};

const STORE = new Lazy('saving to a server', () => import('../../../loaders/servers/store.js'));

/** Fetches what the elements need to save a viewport's edits, beyond the writers of the files. */
export function prefetchSavingCode({ element, view }: Viewport): void {
  if (!membershipOf(view).joined?.history.hasEdits) return;
  prefetchForSaving(view, PANELS);
  if (!STORE.value && gatewayOf(element)) prefetchForSaving(view, { annotations: STORE, masks: STORE });
}
