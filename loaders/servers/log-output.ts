import { checkedCount, passes, type LogOutput, type OutputOptions } from '../../core/base/logging/outputs.js';
import type { LogRecord } from '../../core/base/logging/record.js';

export interface HttpOutputOptions extends OutputOptions {
  /** Records to a request. The default is 50. */
  batchSize?: number;
  /** Milliseconds that a record may wait for others. The default is 5,000. */
  interval?: number;
  headers?: Record<string, string>;
  credentials?: RequestCredentials;
}

export interface HttpOutput extends LogOutput {
  /** Sends what is waiting. It never rejects. */
  flush(): Promise<void>;
}

/** Past this, the oldest records are dropped and counted. */
const MAX_WAITING = 1000;

/** Browsers let 64 KiB of requests outlive their page. */
const KEEPALIVE_BYTES = 60_000;

const TIMEOUT = 30_000;

/** Posts `{ version, dropped, records }` as JSON. By default it leaves out debug records, which any link can turn on. */
export function httpOutput(url: string | URL, options: HttpOutputOptions = {}): HttpOutput {
  const { level = 'info', filter, batchSize = 50, interval = 5000, credentials } = options;
  checkedCount('batchSize', batchSize, MAX_WAITING);
  checkedCount('interval', interval, 3_600_000);
  const headers = new Headers(options.headers);
  headers.set('Content-Type', 'application/json');
  const waiting: LogRecord[] = [];
  let dropped = 0;
  let failing = false;
  let sending: Promise<void> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function trim(): void {
    dropped += waiting.splice(0, Math.max(0, waiting.length - MAX_WAITING)).length;
  }

  async function post(): Promise<void> {
    const batch = { version: 1, dropped, records: waiting.splice(0, batchSize) };
    dropped = 0;
    const body = new Blob([JSON.stringify(batch)]);
    const keepalive = body.size < KEEPALIVE_BYTES;
    const signal = AbortSignal.timeout(TIMEOUT);
    const status = await fetch(url, { method: 'POST', headers, credentials, body, keepalive, signal }).then(
      (response) => response.status,
      () => 0,
    );
    failing = status === 0 || status === 429 || status >= 500;
    if (status > 0 && status < 300) return;
    dropped += batch.dropped;
    // A batch that was refused would be refused again.
    if (failing) waiting.unshift(...batch.records);
    else dropped += batch.records.length;
    trim();
  }

  async function drain(): Promise<void> {
    do await post();
    while (waiting.length > 0 && !failing);
  }

  function flush(): Promise<void> {
    if (waiting.length > 0)
      sending ??= drain().finally(() => {
        sending = undefined;
        return schedule();
      });
    return sending ?? Promise.resolve();
  }

  /** The page may be gone before a request under way is answered, so these do not wait their turn. */
  function onHidden(): void {
    if (document.visibilityState !== 'hidden') return;
    for (let batches = Math.ceil(waiting.length / batchSize); batches > 0; batches--) void post().then(schedule);
  }

  function schedule(): void {
    if (waiting.length === 0) {
      clearTimeout(timer);
      timer = undefined;
      return globalThis.document?.removeEventListener('visibilitychange', onHidden);
    }
    globalThis.document?.addEventListener('visibilitychange', onHidden);
    timer ??= setTimeout(() => {
      timer = undefined;
      void flush();
    }, interval);
  }

  return {
    flush,
    write(record) {
      if (!passes(record, { level, filter })) return;
      waiting.push(record);
      trim();
      schedule();
      if (waiting.length >= batchSize && !failing) void flush();
    },
  };
}
