import { untilAborted } from '../../core/base/async.js';
import { DicomError, toDicomError } from '../../core/base/problem.js';
import { diagnose } from '../bytes/refusals.js';
import { log } from './request-log.js';
import { NoAnswer, transfer, type Reply, type Transfer } from './transfer.js';

const RETRIES = 3;

/** Statuses that may be over in a moment. */
export const PASSING_STATUSES = [408, 429, 502, 503, 504];

/** A server that asks for a longer wait, in milliseconds, gets no retry. */
const LONGEST_WAIT = 20_000;

/** Milliseconds after a request has used up its retries in which others get none, so that a series fails quickly. */
const OUTAGE = 3000;

/** Milliseconds between requests within which they are taken to have been queued behind one that timed out. */
const QUEUED = 50;

const NO_CORS =
  "The server does not let this page call it (CORS). It must allow this site and the token's header, as the companion server does.";

/** Milliseconds before retry number `retry`, from 0. Undefined if there should be none. */
export function delayBefore(retry: number, retryAfter?: string | null): number | undefined {
  const own = 250 * 2 ** retry * (0.75 + Math.random() / 2);
  // RFC 9110 10.2.3: seconds, or a date.
  const asked = /^\d+$/.test(retryAfter ?? '') ? 1000 * Number(retryAfter) : Date.parse(retryAfter ?? '') - Date.now();
  return retry >= RETRIES || asked > LONGEST_WAIT ? undefined : Math.max(own, asked || 0);
}

export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  const over = new Promise<void>((resolve) => setTimeout(resolve, milliseconds));
  return signal ? untilAborted(over, signal) : over;
}

/** Repeats the requests to one server that fail in passing, and stops doing so while the server is down. */
export class Retries {
  private answeredAt = -Infinity;
  private outageAt = -Infinity;
  private stall?: { at: number; message: string };

  /** The last answer, whatever its status. `name` stands for the URL in errors. */
  async run(url: URL, request: Transfer, name: string, once: boolean = false): Promise<Reply> {
    const { signal, credentials } = request;
    // Otherwise each image of a series would wait out the time-out in its turn.
    if (this.stall && performance.now() - this.stall.at < QUEUED) {
      this.stall.at = performance.now();
      throw new DicomError('timeout', this.stall.message, name);
    }
    for (let retry = 0; ; retry++) {
      const outcome = await this.attempt(url, request, name);
      const reply = outcome instanceof Error ? undefined : outcome;
      if (reply && !PASSING_STATUSES.includes(reply.status)) return reply;
      const delay = once ? undefined : this.delayAfter(retry, reply?.status, reply?.headers.get('Retry-After'));
      if (delay !== undefined) {
        await pause(delay, signal);
        continue;
      }
      if (!(outcome instanceof Error)) return outcome;
      const context = { signal: AbortSignal.timeout(5000), credentials, onProgress: () => undefined };
      const { code, message, cause } =
        outcome instanceof DicomError ? outcome : await diagnose(name, context, outcome.cause);
      throw new DicomError(code, code === 'cors' ? NO_CORS : message, name, { cause });
    }
  }

  /** Notes that the server is up. */
  answered(): void {
    this.answeredAt = performance.now();
  }

  /** Milliseconds to wait after a passing failure, before retry number `retry`. Undefined if there should be none. */
  delayAfter(retry: number, status?: number, retryAfter?: string | null): number | undefined {
    const down = !retryAfter && this.outageAt > Math.max(this.answeredAt, performance.now() - OUTAGE);
    const delay = down ? undefined : delayBefore(retry, retryAfter);
    if (delay !== undefined) log.info('Retrying a request', { status, retry: retry + 1, delay: Math.round(delay) });
    else if (!down || retry > 0) this.outageAt = performance.now();
    return delay;
  }

  /** An answer, one that was cut short, or the lack of one. It throws what no retry would mend. */
  private async attempt(url: URL, request: Transfer, name: string): Promise<Reply | DicomError | NoAnswer> {
    try {
      const reply = await transfer(url, request);
      if (!PASSING_STATUSES.includes(reply.status)) this.answered();
      return reply;
    } catch (error) {
      const known = error instanceof DicomError ? error : undefined;
      const silent = performance.now() - this.answeredAt > request.timeout / 2;
      if (known?.code === 'timeout' && silent) this.stall = { at: performance.now(), message: known.message };
      request.signal?.throwIfAborted();
      if (error instanceof NoAnswer) return error;
      if (known?.code === 'truncated') return known;
      throw toDicomError(error, name, 'network', 'The request failed');
    }
  }
}
