import { scopeNamed } from '../../core/editing/scope-membership.js';
import type { FreehandRoi } from '../freehand-roi/freehand-roi.js';
import { storedFrom } from '../orthanc-gateway/store-button.js';
import type { Cell } from './cell.js';
import type { ListedSet } from './study-index.js';

/** What a cell's scope holds of one kind, by names that last as long as the things do. */
function contentOf({ viewport }: Cell, kind: ListedSet['overlay']): string[] {
  // Not by index, which the next mask takes over once a segment has gone.
  if (kind === 'mask') return scopeNamed(viewport.scope)?.masks?.list.items.map(({ id }) => id) ?? [];
  const tools = [...viewport.querySelectorAll<FreehandRoi>('freehand-roi, measure-tool')];
  return tools.flatMap(({ annotations }) => annotations.map(({ id }) => id));
}

/** The masks and reports that have been laid over their images. Each can be undone or deleted, and leaves nothing to save. */
export class Overlays {
  private readonly added = new Map<string, { names: string[]; scope: string; outdated?: boolean }>();
  private readonly busy = new Map<string, Promise<void>>();

  constructor(private readonly onChange: () => void) {}

  get settled(): Promise<unknown> {
    return Promise.allSettled(this.busy.values());
  }

  isBusy({ id }: ListedSet): boolean {
    return this.busy.has(id);
  }

  isShown(set: ListedSet, cell: Cell): boolean {
    const added = this.added.get(set.id);
    const present = added?.scope === cell.viewport.scope ? contentOf(cell, set.overlay) : [];
    return present.some((name) => added!.names.includes(name));
  }

  /** A copy with its edits has been stored since. */
  isOutdated({ id }: ListedSet): boolean {
    return Boolean(this.added.get(id)?.outdated);
  }

  /** What the reader has stored from a cell is already on its images, and is not to be laid over them again. */
  noteStored(sets: ListedSet[], cell: Cell): void {
    const { scope } = cell.viewport;
    for (const series of storedFrom.get(scopeNamed(scope)!) ?? []) {
      const set = sets.find(({ id }) => id === series);
      if (!set || this.added.has(set.id)) continue;
      for (const other of sets)
        if (other.overlay === set.overlay && this.isShown(other, cell)) this.added.get(other.id)!.outdated = true;
      this.added.set(set.id, { scope, names: contentOf(cell, set.overlay) });
    }
  }

  /** A refusal is shown by the cell's viewport. */
  add(set: ListedSet, cell: Cell): Promise<void> {
    if (this.isShown(set, cell)) return Promise.resolve();
    if (!this.busy.has(set.id)) {
      const done = (): void => {
        this.busy.delete(set.id);
        this.onChange();
      };
      this.busy.set(set.id, this.load(set, cell).finally(done));
      this.onChange();
    }
    return this.busy.get(set.id)!;
  }

  private async load(set: ListedSet, cell: Cell): Promise<void> {
    const { viewport } = cell;
    const { scope } = viewport;
    const layer = viewport.querySelector('segmentation-layer')!;
    const files = await Promise.all((await set.instances()).map((instance) => instance.file()));
    await viewport.settled();
    if (scope !== viewport.scope) return;
    const before = contentOf(cell, set.overlay);
    const taker = set.overlay === 'mask' ? layer : viewport.querySelector('freehand-roi')!;
    for (const file of files) await taker.showStored(new File([file], set.label)).catch(() => undefined);
    this.added.set(set.id, { scope, names: contentOf(cell, set.overlay).filter((name) => !before.includes(name)) });
  }
}
