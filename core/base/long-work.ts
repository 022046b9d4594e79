// Work that can take seconds. It is written as a generator, which yields wherever it may stop for a moment.

import { inNextTask } from './async.js';

/** What it yields is the share that is done, from 0 to 1, where it knows that. */
export type Steps<Result> = Generator<number | undefined, Result, void>;

export interface WorkOptions {
  /** Cancels the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called with the share that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** Milliseconds of work after which the page gets a turn. A garbage collection can make a turn several times as long. */
const TURN = 10;

/** Milliseconds within which work counts as quick. */
const QUICK = 40;

/** It is the same for all work, since several pieces may run in one task. */
let lastTurn = 0;

export const isTurnDue = (): boolean => performance.now() - lastTurn > TURN;

export async function giveTurn(): Promise<void> {
  // A timer would be slowed to one a second in a hidden tab.
  await new Promise<void>(inNextTask);
  lastTurn = performance.now();
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs steps for a short while. If those are all, it gives their result. */
export function ifQuick<Result>(steps: Steps<Result>): { value: Result } | undefined {
  for (const start = performance.now(); performance.now() - start < QUICK;) {
    const step = steps.next();
    if (step.done) return step;
  }
  return undefined;
}

/** Makes something of each item in turn. */
export function* eachOf<Item, Result>(items: readonly Item[], make: (item: Item) => Steps<Result>): Steps<Result[]> {
  const results: Result[] = [];
  for (const [at, item] of items.entries()) {
    const steps = make(item);
    let step = steps.next();
    for (; !step.done; step = steps.next()) yield (at + (step.value ?? 0)) / items.length;
    results.push(step.value);
    yield (at + 1) / items.length;
  }
  return results;
}

/** One job, of one or more stages. */
export class LongWork {
  private done = 0;
  private stage = [0, 1];

  constructor(private readonly options: WorkOptions = {}) {}

  /** Starts the next stage. When that ends, the share `upTo` of the whole job is done. */
  begin(upTo: number): void {
    this.stage = [this.done, upTo];
  }

  /** Lets the page have a turn if one is due, and stops work that was cancelled. `share` is of the stage. */
  async pause(share: number = 0): Promise<void> {
    const [from, to] = this.stage;
    this.done = Math.max(this.done, from + share * (to - from));
    if (isTurnDue()) {
      this.options.onProgress?.(this.done);
      await giveTurn();
    }
    this.options.signal?.throwIfAborted();
  }

  /** Runs one stage. Without `upTo`, it adds nothing to the progress. */
  async run<Result>(steps: Steps<Result>, upTo: number = this.done): Promise<Result> {
    this.begin(upTo);
    await this.pause();
    let step = steps.next();
    for (; !step.done; step = steps.next()) if (isTurnDue()) await this.pause(step.value);
    this.done = upTo;
    return step.value;
  }

  finish(): void {
    this.options.signal?.throwIfAborted();
    this.options.onProgress?.(1);
  }
}
