import { inNextTask, untilAborted } from '../base/async.js';
import type { Priority } from './cache.js';

/** The priority of a request that is not to start yet. */
export const HELD = 2e6;

interface QueuedRequest {
  priority: Priority;
  /** Its priority when that was last asked. */
  rank: number;
  start(): void;
}

/** Milliseconds of back-to-back work after which the page gets a turn. */
const BURST = 8;

/** The most milliseconds that a request for the image on screen holds others back. After that it may have stalled. */
const HEAD_START = 1000;

/** Priorities are asked again once one in this many requests has come or gone. So the work grows only as the queue does. */
const TURNOVER = 16;

/**
 * Runs a few requests at a time, lowest priority first and otherwise in order of arrival. Nothing is prefetched while the
 * image on screen is on its way.
 */
export class RequestQueue {
  private readonly waiting = new Set<QueuedRequest>();
  /** The waiting requests that may start, with the next one last. Undefined once priorities may have changed. */
  private ranked?: QueuedRequest[];
  private changes = 0;
  private running = 0;
  private scheduled = false;
  /** When this burst of work began. A burst ends when the browser gets a turn to paint. */
  private busySince?: number;

  /**
   * Urgent requests may run up to twice the limit, so that they never wait for stalled prefetches. The queues of one `link`
   * also wait for each other's requests for the image on screen.
   */
  constructor(
    private readonly concurrency: number,
    readonly link: { queues: RequestQueue[]; leading: Set<QueuedRequest> } = { queues: [], leading: new Set() },
  ) {
    link.queues.push(this);
  }

  add<Result>(work: () => Promise<Result>, priority: Priority, signal: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const withdraw = (): void => {
        this.waiting.delete(request);
        this.review();
        reject(signal.reason as Error);
      };
      const request: QueuedRequest = {
        priority,
        rank: 0,
        start: () => {
          signal.removeEventListener('abort', withdraw);
          this.running++;
          const endLead = request.rank === 0 && this.lead(request);
          void untilAborted(new Promise<Result>((start) => start(work())), signal)
            .then(resolve, reject)
            .finally(() => {
              // The next step for the same image is asked for within this task.
              if (endLead) inNextTask(endLead);
              this.running--;
              this.schedule();
            });
        },
      };
      signal.addEventListener('abort', withdraw);
      this.waiting.add(request);
      this.noteChange();
      const { ranked } = this;
      if (ranked && (request.rank = priority()) !== HELD)
        ranked.splice(ranked.findLastIndex(({ rank }) => rank > request.rank) + 1, 0, request);
      this.schedule();
    });
  }

  /** Starts what there is room for. Call it when priorities have changed. */
  review(): void {
    this.ranked = undefined;
    this.schedule();
  }

  /** Holds prefetching back, and returns a function that lets it go on. */
  private lead(request: QueuedRequest): () => void {
    const { queues, leading } = this.link;
    const end = (): void => {
      clearTimeout(timer);
      leading.delete(request);
      for (const queue of queues) queue.schedule();
    };
    const timer = setTimeout(end, HEAD_START);
    leading.add(request);
    return end;
  }

  private noteChange(): void {
    if (++this.changes * TURNOVER > this.waiting.size) this.ranked = undefined;
  }

  private schedule(): void {
    if (this.scheduled || this.waiting.size === 0) return;
    this.scheduled = true;
    if (this.busySince === undefined) inNextTask(() => (this.busySince = undefined));
    const busy = performance.now() - (this.busySince ??= performance.now()) > BURST;
    (busy ? inNextTask : queueMicrotask)(() => this.startBest());
  }

  private rank(): QueuedRequest[] {
    this.changes = 0;
    return [...this.waiting]
      .filter((request) => (request.rank = request.priority()) !== HELD)
      .reverse()
      .sort((a, b) => b.rank - a.rank);
  }

  private startBest(): void {
    this.scheduled = false;
    for (;;) {
      const ranked = (this.ranked ??= this.rank());
      const best = ranked.at(-1);
      if (!best || this.running >= this.concurrency * (best.rank > 0 ? 1 : 2)) return;
      if (best.rank > 0 && [...this.link.leading].some(({ priority }) => priority() === 0)) return;
      this.waiting.delete(ranked.pop()!);
      this.noteChange();
      best.start();
    }
  }
}
