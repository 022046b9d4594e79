import { getLogger } from '../base/logging/logger.js';

const log = getLogger('core.cache');

/** How soon something is needed: 0 is on screen now, and larger is later. Asked anew each time, as readers scroll. */
export type Priority = () => number;

/** The priority of what may be wanted some time: it is kept while there is room, but not fetched ahead. */
export const ELSEWHERE = 1e6;

/** The priority of data that is no longer needed. */
export const UNWANTED = Infinity;

interface Entry {
  value: unknown;
  bytes: number;
  priority: Priority;
}

/** Holds files and decoded frames within a budget, evicting what is needed last. What is on screen always stays. */
export class Cache {
  /** Counts what has left it. */
  removals = 0;

  private readonly entries = new Map<object, Entry>();
  private used = 0;

  constructor(private limit: number) {}

  get bytes(): number {
    return this.used;
  }

  get budget(): number {
    return this.limit;
  }

  set budget(bytes: number) {
    this.limit = bytes;
    this.trim();
  }

  get<Value>(key: CacheKey<Value>): Value | undefined {
    return this.entries.get(key)?.value as Value | undefined;
  }

  set<Value>(key: CacheKey<Value>, value: Value, bytes: number, priority: Priority): void {
    this.delete(key);
    this.entries.set(key, { value, bytes, priority });
    this.used += bytes;
    this.trim();
  }

  delete(key: object): void {
    this.used -= this.entries.get(key)?.bytes ?? 0;
    if (this.entries.delete(key)) this.removals++;
  }

  /** Whether this much would stay, by displacing only what is needed later. Prefetching stops where it would not. */
  admits(bytes: number, priority: number): boolean {
    let room = this.limit - this.used;
    for (const entry of this.entries.values()) {
      if (room >= bytes) break;
      if (entry.priority() > priority) room += entry.bytes;
    }
    return room >= bytes;
  }

  /** Evicts what nobody wants, budget or not. */
  sweep(): void {
    for (const [key, { priority }] of this.entries) if (priority() === UNWANTED) this.delete(key);
  }

  /** Evicts down to the budget. Priorities change, so call it when something has left the screen. */
  trim(): void {
    if (this.used <= this.limit) return;
    const evictable = [...this.entries]
      .map(([key, { priority }]) => ({ key, priority: priority() }))
      .filter(({ priority }) => priority > 0);
    for (const { key } of evictable.sort((a, b) => b.priority - a.priority)) {
      if (this.used <= this.limit) break;
      log.debug('Evicted', { bytes: this.entries.get(key)?.bytes, budget: this.limit });
      this.delete(key);
    }
  }
}

/** Any object can be a key. The optional member only carries the type of its value. */
export interface CacheKey<Value> {
  readonly holds?: Value;
}
