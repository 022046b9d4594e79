import { LRUCache } from 'lru-cache';
import { Refusal } from '../http/refusal.js';

const MINUTE = 60_000;

export class RateLimit {
  private readonly counts = new LRUCache<string, number>({ max: 50_000, ttl: MINUTE, noUpdateTTL: true });

  constructor(private readonly perMinute: number) {}

  /** Throws if the caller has had their share of the minute that began with their first call. */
  spend(caller: string): void {
    const count = this.counts.get(caller) ?? 0;
    if (count < this.perMinute) {
      this.counts.set(caller, count + 1);
      return;
    }
    const wait = Math.max(1, Math.ceil(this.counts.getRemainingTTL(caller) / 1000));
    throw new Refusal(429, `No more than ${this.perMinute} links can be made in a minute.`, {
      'Retry-After': String(wait),
    });
  }
}
