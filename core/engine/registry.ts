import type { Lazy } from '../base/lazy.js';

interface Entry<Item> {
  /** Undefined until its code has come. */
  get(): Item | undefined;
  load?(): Promise<unknown>;
}

/** Things of one kind by name, such as tools. A name is known before its code has been fetched. */
export class Registry<Item> {
  /** For each name, the latest first. */
  private readonly entries = new Map<string, Entry<Item>[]>();

  /** What it lacks is looked for in the registry that `fallback` gives. */
  constructor(private readonly fallback?: () => Registry<Item> | undefined) {}

  get names(): string[] {
    return [...new Set([...(this.fallback?.()?.names ?? []), ...this.entries.keys()])].filter((name) => this.has(name));
  }

  /** Returns a function that brings back what had the name before. */
  register(name: string, item: Item): () => void {
    return this.add(name, { get: () => item });
  }

  /** `pick` takes the item from the code. */
  registerLazy<Code>(name: string, code: Lazy<Code>, pick: (code: Code) => Item | undefined): () => void {
    return this.add(name, { get: () => code.value && pick(code.value), load: () => code.load() });
  }

  has(name: string): boolean {
    return Boolean(this.entryOf(name));
  }

  /** Undefined if there is none, or its code has not come. */
  get(name: string): Item | undefined {
    return this.entryOf(name)?.get();
  }

  /** Fetches its code if that has not come. */
  async load(name: string): Promise<Item> {
    const entry = this.entryOf(name);
    await entry?.load?.();
    const item = entry?.get();
    if (!item) throw new Error(`No feature provides "${name}"`);
    return item;
  }

  private entryOf(name: string): Entry<Item> | undefined {
    return this.entries.get(name)?.[0] ?? this.fallback?.()?.entryOf(name);
  }

  private add(name: string, entry: Entry<Item>): () => void {
    const others = (): Entry<Item>[] => this.entries.get(name)?.filter((other) => other !== entry) ?? [];
    this.entries.set(name, [entry, ...others()]);
    return () => this.entries.set(name, others());
  }
}
