import { inNextTask, untilAborted } from '../base/async.js';
import type { Priority } from './cache.js';

interface QueuedRequest {
  priority: Priority;
  start(): void;
}

/** Milliseconds of back-to-back work after which the page gets a turn. */
const BURST = 8;

/** Runs a few requests at a time, lowest priority first and otherwise in order of arrival. */
export class RequestQueue {
  private readonly waiting = new Set<QueuedRequest>();
  private running = 0;
  private scheduled = false;
  /** When this burst of work began. A burst ends when the browser gets a turn to paint. */
  private busySince?: number;

  /** Requests for the image on screen may run up to twice the limit, so that they never wait for stalled prefetches. */
  constructor(private readonly concurrency: number) {}

  add<Result>(work: () => Promise<Result>, priority: Priority, signal: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const withdraw = (): void => {
        this.waiting.delete(request);
        reject(signal.reason as Error);
      };
      const request: QueuedRequest = {
        priority,
        start: () => {
          signal.removeEventListener('abort', withdraw);
          this.running++;
          void untilAborted(new Promise<Result>((start) => start(work())), signal)
            .then(resolve, reject)
            .finally(() => {
              this.running--;
              this.review();
            });
        },
      };
      signal.addEventListener('abort', withdraw);
      this.waiting.add(request);
      this.review();
    });
  }

  /** Starts what there is room for. Call it when priorities have changed. */
  review(): void {
    if (this.scheduled || this.waiting.size === 0) return;
    this.scheduled = true;
    if (this.busySince === undefined) inNextTask(() => (this.busySince = undefined));
    const busy = performance.now() - (this.busySince ??= performance.now()) > BURST;
    (busy ? inNextTask : queueMicrotask)(() => this.startBest());
  }

  private startBest(): void {
    this.scheduled = false;
    for (;;) {
      let best: QueuedRequest | undefined;
      let bestPriority = Infinity;
      for (const request of this.waiting) {
        const priority = request.priority();
        if (!best || priority < bestPriority) {
          best = request;
          bestPriority = priority;
        }
        if (priority === 0) break;
      }
      if (!best || this.running >= this.concurrency * (bestPriority === 0 ? 2 : 1)) return;
      this.waiting.delete(best);
      best.start();
    }
  }
}
