// Retries for plain URLs, by the rules that servers have.

import type { Attachment } from '../../core/base/attachments.js';
import type { DataStore } from '../../core/data/data-store.js';
import type { ReadContext } from '../../core/data/source.js';
import { FetchFailure } from '../bytes/fetch-loader.js';
import { explain } from '../bytes/refusals.js';
import { PASSING_STATUSES, pause, Retries } from '../servers/retries.js';
import type { SourceOptions } from './sources.js';
import { isPlainUrl } from './plain-url.js';

const HOSTS: Attachment<DataStore, Map<string, Retries>> = { name: 'retries of hosts', create: () => new Map() };

function retriesFor(url: string, engine: DataStore): Retries {
  const hosts = engine.attachments.get(HOSTS);
  const { origin } = new URL(url);
  if (!hosts.has(origin)) hosts.set(origin, new Retries());
  return hosts.get(origin)!;
}

/** An answer ends an outage, so that other requests get their retries again. */
export function noteAnswer(url: string, { engine }: SourceOptions): void {
  if (isPlainUrl(url, engine)) retriesFor(url, engine).answered();
}

/** Waits before retry number `retry`, from 0. If there should be no retry, it throws the error, fully explained. */
export async function pauseAfter(
  error: unknown,
  retry: number,
  url: string,
  { engine, credentials }: SourceOptions,
  { signal, onProgress }: ReadContext,
): Promise<void> {
  signal.throwIfAborted();
  if (!(error instanceof FetchFailure)) throw error;
  const { status, retryAfter } = error;
  const mayPass = isPlainUrl(url, engine) && (status === undefined || PASSING_STATUSES.includes(status));
  const delay = mayPass ? retriesFor(url, engine).delayAfter(retry, status, retryAfter) : undefined;
  if (delay === undefined) throw await explain(error, url, { signal, onProgress, credentials });
  // The wait is ours, so it must not count as the host's silence.
  for (let left = delay, step = engine.timeout / 2; left > 0; left -= step) {
    onProgress(0);
    await pause(Math.min(left, step), signal);
  }
  onProgress(0);
}

export async function withRetries<Result>(
  url: string,
  options: SourceOptions,
  context: ReadContext,
  attempt: () => Promise<Result>,
): Promise<Result> {
  for (let retry = 0; ; retry++) {
    try {
      const result = await attempt();
      noteAnswer(url, options);
      return result;
    } catch (error) {
      await pauseAfter(error, retry, url, options, context);
    }
  }
}
