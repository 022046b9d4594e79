// Retries for plain URLs, by the rules that servers have.

import type { Attachment } from '../../core/base/attachments.js';
import type { DataStore } from '../../core/data/data-store.js';
import type { ReadContext } from '../../core/data/source.js';
import { mayPass, type HttpFailure } from '../bytes/fetch-loader.js';
import { PASSING_STATUSES, pause, Retries } from '../servers/retries.js';

const HOSTS: Attachment<DataStore, Map<string, Retries>> = { name: 'retries of hosts', create: () => new Map() };

export function retriesFor(url: string, engine: DataStore): Retries {
  const hosts = engine.attachments.get(HOSTS);
  const { origin } = new URL(url);
  if (!hosts.has(origin)) hosts.set(origin, new Retries());
  return hosts.get(origin)!;
}

/** Waits before retry number `retry`, from 0. Throws `error` if there should be no retry. */
export async function pauseAfter(
  error: unknown,
  retry: number,
  url: string,
  engine: DataStore,
  { signal, onProgress }: ReadContext,
): Promise<void> {
  signal.throwIfAborted();
  const { status, retryAfter } = error as HttpFailure;
  const passing = mayPass(error) && (status === undefined || PASSING_STATUSES.includes(status));
  const delay = passing ? retriesFor(url, engine).delayAfter(retry, status, retryAfter) : undefined;
  if (delay === undefined) throw error;
  // The wait is ours, so it must not count as the host's silence.
  for (let left = delay, step = engine.timeout / 2; left > 0; left -= step) {
    onProgress(0);
    await pause(Math.min(left, step), signal);
  }
  onProgress(0);
}

export async function withRetries<Result>(
  url: string,
  engine: DataStore,
  context: ReadContext,
  attempt: () => Promise<Result>,
): Promise<Result> {
  for (let retry = 0; ; retry++) {
    try {
      const result = await attempt();
      retriesFor(url, engine).answered();
      return result;
    } catch (error) {
      await pauseAfter(error, retry, url, engine, context);
    }
  }
}
