import type { Scope } from '../../../core/editing/scope.js';

const fetched = new Set<string>();

function fetchOnce(name: string, modules: () => Promise<unknown>[]): void {
  // A browser remembers that a module failed, and would not ask for it again when it is needed.
  if (fetched.has(name) || !navigator.onLine) return;
  fetched.add(name);
  // An export that needs one of them says that it is missing.
  void Promise.allSettled(modules());
}

/** Fetches the code that saves a scope's edits, which may be gone from the site by the time that they are saved. */
export function fetchWriters({ history, shapes, masks }: Scope, hasGateway: boolean): void {
  if (!history.hasEdits) return;
  const hasMasks = Boolean(masks?.list.items.length);
  if (shapes.length === 0 && !hasMasks) return;
  fetchOnce('dicom', () => [import('../../dicom/dcmjs.js')]);
  if (hasGateway) fetchOnce('store', () => [import('../../servers/store.js')]);
  if (shapes.length > 0)
    fetchOnce('annotations', () => [
      import('../../formats/annotations/sr-writer.js'),
      import('../../../components/measurement-table/table-body.js'),
    ]);
  if (hasMasks)
    fetchOnce('masks', () => [
      import('../../formats/masks/write.js'),
      import('../../formats/masks/seg-writer.js'),
      import('../../formats/masks/rtstruct-writer.js'),
      import('../../formats/masks/nifti-writer.js'),
      import('../../../components/segment-list/list-body.js'),
    ]);
}
