export interface Step {
  undo(): void;
  redo(): void;
  /** Whether what it changes is of a study that is shown. */
  isShown?(): boolean;
}

/** The most edits that are kept. A mask shares its unchanged rows with the one before it, so a step is small. */
const DEPTH = 1000;

/** Steps that are undone as one. `checks` is empty if they can be undone whatever is shown. */
interface Edit {
  steps: Step[];
  checks: Step[];
}

const isOffered = ({ checks }: Edit): boolean => checks.length === 0 || checks.some((step) => step.isShown?.());

/** What can be undone and redone in one scope. It passes over the edits of studies that are not shown. */
export class History {
  /** Counts undos and redos, so that a watcher can tell them from the user's own changes. */
  travels = 0;

  private past: Edit[] = [];
  private future: Edit[] = [];
  private lastRun?: unknown;

  get hasEdits(): boolean {
    return this.past.length > 0;
  }

  get canUndo(): boolean {
    return this.past.findLastIndex(isOffered) >= 0;
  }

  get canRedo(): boolean {
    return this.future.findLastIndex(isOffered) >= 0;
  }

  /** Records a step that has been taken. Steps in a row with the same `run` are undone as one. */
  add(step: Step, run?: unknown): void {
    const ongoing = run !== undefined && run === this.lastRun ? this.past.at(-1) : undefined;
    const edit = ongoing ?? { steps: [], checks: [] };
    if (!ongoing) this.past.push(edit);
    if (this.past.length > DEPTH) this.past.shift();
    const { steps, checks } = edit;
    steps.push(step);
    // A script may edit a study that is not shown. Such a step can be undone whatever is shown.
    if (step.isShown?.()) checks.push(step);
    this.lastRun = run;
    this.future = [];
  }

  /** Drops the edits that undo and redo would reach now. Those of studies that are not shown stay. */
  forgetShown(): void {
    this.past = this.past.filter((edit) => !isOffered(edit));
    this.future = this.future.filter((edit) => !isOffered(edit));
    this.lastRun = undefined;
    this.travels++;
  }

  undo(): void {
    for (const step of [...this.travel(this.past, this.future)].reverse()) step.undo();
  }

  redo(): void {
    for (const step of this.travel(this.future, this.past)) step.redo();
  }

  private travel(from: Edit[], to: Edit[]): Step[] {
    const at = from.findLastIndex(isOffered);
    const edit = at < 0 ? undefined : from.splice(at, 1)[0];
    if (edit) to.push(edit);
    this.lastRun = undefined;
    this.travels++;
    return edit?.steps ?? [];
  }
}

/** Sets entries of a map, as a step that is undone with the others of its `run`. */
export function setAsStep<Value>(
  history: History,
  map: Map<string, Value>,
  entries: [string, Value][],
  run: unknown,
): void {
  if (entries.length === 0) return;
  let other: [string, Value | undefined][] = entries;
  const swap = (): void => {
    const wanted = other;
    other = wanted.map(([key]) => [key, map.get(key)]);
    for (const [key, value] of wanted) {
      if (value === undefined) map.delete(key);
      else map.set(key, value);
    }
  };
  history.add({ undo: swap, redo: swap }, run);
  swap();
}
