import { scopeNamed } from '../../core/editing/scope-membership.js';
import type { Scope } from '../../core/editing/scope.js';

/** The edits of every study that a viewer has had open. */
export class UnsavedWork {
  private readonly scopes = new Map<string, Scope>();

  private markLastSave?: () => void;

  /** `current` gives the name of the scope of the study that is open. */
  constructor(private readonly current: () => string) {}

  get modified(): boolean {
    this.note();
    return [...this.scopes.values()].some(({ modified }) => modified);
  }

  get modifiedHere(): boolean {
    return Boolean(this.here?.modified);
  }

  private get here(): Scope | undefined {
    this.note();
    return this.scopes.get(this.current());
  }

  /** Call it before another study is opened, since a scope can be found by name only while it has viewports. */
  note(): void {
    const scope = scopeNamed(this.current());
    if (scope) this.scopes.set(scope.name, scope);
  }

  /** For a study whose edits the user has agreed to lose. */
  forget(name: string): void {
    this.scopes.delete(name);
  }

  /** `mark` records what the last `save()` held, which is what `markSaved` then means. */
  noteSaving(mark: (() => void) | undefined): void {
    this.markLastSave = mark;
  }

  markSaved(): void {
    const { here, markLastSave } = this;
    this.markLastSave = undefined;
    if (markLastSave) return markLastSave();
    if (!here) return;
    const { shapes, calibrations, masks } = here;
    here.saved.mark({ shapes, calibrations, covers: () => true, coversCalibration: () => true });
    masks?.markSaved([...masks.list.items], () => true);
  }
}
