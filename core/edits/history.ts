export interface Step {
  undo(): void;
  redo(): void;
}

/** Edits kept. Masks share what an edit leaves alone, so a step is small. */
const DEPTH = 1000;

/** What can be undone and redone in one scope. */
export class History {
  /** Counts undos and redos, so that a watcher can tell them from the reader's own changes. */
  travels = 0;

  private readonly past: Step[][] = [];
  private future: Step[][] = [];
  private lastRun?: unknown;

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Records a step that has been taken. Steps in a row with the same `run` are undone as one. */
  add(step: Step, run?: unknown): void {
    if (run !== undefined && run === this.lastRun) this.past.at(-1)!.push(step);
    else if (this.past.push([step]) > DEPTH) this.past.shift();
    this.lastRun = run;
    this.future = [];
  }

  undo(): void {
    for (const step of [...this.travel(this.past, this.future)].reverse()) step.undo();
  }

  redo(): void {
    for (const step of this.travel(this.future, this.past)) step.redo();
  }

  private travel(from: Step[][], to: Step[][]): Step[] {
    const steps = from.pop();
    if (steps) to.push(steps);
    this.lastRun = undefined;
    this.travels++;
    return steps ?? [];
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
