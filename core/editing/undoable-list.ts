import type { History } from './history.js';

export type Cause = 'edit' | 'undo' | 'redo' | 'load';

export interface ListChange<Item> {
  cause: Cause;
  added: Item[];
  changed: Item[];
  removed: Item[];
}

/** For each key, the item to have and where, or undefined to have none. */
type Patch<Item> = Map<string, { item: Item; index: number } | undefined>;

/** Immutable items in order. An undo brings back only the items that its edit touched, so loads in between stay. */
export class UndoableList<Item> {
  items: readonly Item[] = [];

  private byKey = new Map<string, Item>();
  private readonly rewrites: ((item: Item) => Item)[] = [];

  constructor(
    private readonly history: History,
    private readonly keyOf: (item: Item) => string,
    private readonly onChange: (change: ListChange<Item>) => void,
    /** Whether any of some items is of a study that is shown. */
    private readonly isAnyShown: (items: Item[]) => boolean,
  ) {}

  get(key: string | undefined): Item | undefined {
    return key === undefined ? undefined : this.byKey.get(key);
  }

  /** Adds or replaces `put`, and removes the items of `remove`, as one step of the history. */
  edit(put: readonly Item[], remove: readonly string[] = [], run?: unknown): void {
    const patch = this.patchOf(put, remove);
    if (patch.size === 0) return;
    let back = this.snapshot(patch);
    const since = this.rewrites.length;
    const rewritten = (item: Item): Item => this.rewrites.slice(since).reduce((each, rewrite) => rewrite(each), item);
    const swap = (cause: Cause): void => {
      const wanted = back;
      for (const entry of wanted.values()) if (entry) entry.item = rewritten(entry.item);
      back = this.snapshot(wanted);
      this.apply(wanted, cause);
    };
    const items = [...patch].map(([key, entry]) => (entry ?? back.get(key))!.item);
    const isShown = (): boolean => this.isAnyShown(items.map(rewritten));
    this.history.add({ undo: () => swap('undo'), redo: () => swap('redo'), isShown }, run);
    this.apply(patch, 'edit');
  }

  /** The same, outside the history. */
  load(put: readonly Item[], remove: readonly string[] = []): void {
    const patch = this.patchOf(put, remove);
    if (patch.size > 0) this.apply(patch, 'load');
  }

  /** Changes the items that the steps so far would bring back. `rewrite` must keep an item's key. */
  rewriteHistory(rewrite: (item: Item) => Item): void {
    this.rewrites.push(rewrite);
  }

  private patchOf(put: readonly Item[], remove: readonly string[]): Patch<Item> {
    const patch: Patch<Item> = new Map(remove.filter((key) => this.byKey.has(key)).map((key) => [key, undefined]));
    for (const item of put) {
      const key = this.keyOf(item);
      if (this.byKey.get(key) === item) patch.delete(key);
      else patch.set(key, { item, index: Infinity });
    }
    return patch;
  }

  private snapshot(patch: Patch<Item>): Patch<Item> {
    const present: Patch<Item> = new Map();
    this.items.forEach((item, index) => patch.has(this.keyOf(item)) && present.set(this.keyOf(item), { item, index }));
    for (const key of patch.keys()) if (!present.has(key)) present.set(key, undefined);
    return present;
  }

  private apply(patch: Patch<Item>, cause: Cause): void {
    const change: ListChange<Item> = { cause, added: [], changed: [], removed: [] };
    const items = this.items.flatMap((item) => {
      const key = this.keyOf(item);
      if (!patch.has(key)) return [item];
      const next = patch.get(key)?.item;
      (next ? change.changed : change.removed).push(next ?? item);
      return next ? [next] : [];
    });
    for (const [key, entry] of patch) {
      if (!entry || this.byKey.has(key)) continue;
      items.splice(Math.min(entry.index, items.length), 0, entry.item);
      change.added.push(entry.item);
    }
    this.items = items;
    this.byKey = new Map(items.map((item) => [this.keyOf(item), item]));
    this.onChange(change);
  }
}
