import { Emitter } from '../base/emitter.js';
import type { ListedSet } from './display-set.js';

type Kind = ListedSet['overlay'];

/** The editing tools of one cell, which take in masks and annotations. */
export interface EditTarget {
  /** The name of the scope that holds the cell's edits. It changes with the study. */
  readonly scope: string;
  /** The ids of the scope's segments or annotations. */
  idsOf(kind: Kind): string[];
  /** Resolves once the cell's images are loaded. */
  settled(): Promise<unknown>;
  /** Shows a file that is stored with the study. The cell reports a file that it refuses. */
  showStored(kind: Kind, file: File): Promise<unknown>;
}

interface Shown {
  scope: string;
  /** The segments or annotations that came from the display set. */
  ids: string[];
  outdated?: boolean;
}

/** The masks and reports that are shown on their images. The user can undo or delete each, and it is then offered again. */
export class DerivedDisplaySets {
  /** `change` is sent when one starts or ends loading. */
  readonly events = new Emitter<{ change: void }>();

  private readonly shown = new Map<string, Shown>();
  private readonly loading = new Map<string, Promise<void>>();

  settled(): Promise<unknown> {
    return Promise.allSettled(this.loading.values());
  }

  isLoading({ id }: ListedSet): boolean {
    return this.loading.has(id);
  }

  isShown(set: ListedSet, target: EditTarget): boolean {
    const shown = this.shown.get(set.id);
    return shown?.scope === target.scope && target.idsOf(set.overlay).some((id) => shown.ids.includes(id));
  }

  /** For each that has been shown in a scope, the ids of its segments or annotations. */
  idsIn(scope: string): Record<string, string[]> {
    return Object.fromEntries(
      [...this.shown].flatMap(([set, shown]) => (shown.scope === scope ? [[set, shown.ids]] : [])),
    );
  }

  /** For a session that has brought their segments and annotations back. */
  noteRestored(scope: string, idsBySet: Record<string, string[]>): void {
    for (const [set, ids] of Object.entries(idsBySet)) this.shown.set(set, { scope, ids });
    this.events.emit('change');
  }

  /** An edited copy of it has been stored since it was shown. */
  isOutdated({ id }: ListedSet): boolean {
    return Boolean(this.shown.get(id)?.outdated);
  }

  /** The series that the user has stored from a cell are on its images already, so they count as shown. */
  noteStored(seriesUids: readonly string[], sets: readonly ListedSet[], target: EditTarget): void {
    for (const uid of seriesUids) {
      const set = sets.find(({ id }) => id === uid);
      if (!set || this.shown.has(set.id)) continue;
      for (const other of sets.filter(({ overlay }) => overlay === set.overlay)) {
        const earlier = this.shown.get(other.id);
        if (earlier && this.isShown(other, target)) earlier.outdated = true;
      }
      this.shown.set(set.id, { scope: target.scope, ids: target.idsOf(set.overlay) });
    }
  }

  /** Does nothing more for a display set that is shown or loading. */
  show(set: ListedSet, target: EditTarget): Promise<void> {
    if (this.isShown(set, target)) return Promise.resolve();
    const running = this.loading.get(set.id);
    if (running) return running;
    const started = this.load(set, target).finally(() => {
      this.loading.delete(set.id);
      this.events.emit('change');
    });
    this.loading.set(set.id, started);
    this.events.emit('change');
    return started;
  }

  private async load(set: ListedSet, target: EditTarget): Promise<void> {
    const { scope } = target;
    const files = await Promise.all((await set.instances()).map((instance) => instance.file()));
    await target.settled();
    // Another study has been opened meanwhile.
    if (scope !== target.scope) return;
    const before = target.idsOf(set.overlay);
    for (const file of files) await target.showStored(set.overlay, new File([file], set.label));
    this.shown.set(set.id, { scope, ids: target.idsOf(set.overlay).filter((id) => !before.includes(id)) });
  }
}
