import { onDemand } from '../../core/base/lazy.js';

/** Deletes every draft that this site has kept in this browser. */
export async function clearDrafts(): Promise<void> {
  await (await onDemand(() => import('./sessions/draft-store.js'), 'drafts')).deleteAllDrafts();
}
