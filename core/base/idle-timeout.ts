import { untilAborted } from './async.js';
import { DicomError } from './problem.js';

/** A timer that is set for longer than this fires at once. */
const LONGEST_TIMER = 2 ** 30;

/**
 * Runs `work`, and aborts it with `signal`, or once it has not called `heard` for `timeout` milliseconds. With
 * `startsWhenHeard`, that time only counts from the first call.
 */
export async function withIdleTimeout<Result>(
  timeout: number,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal, heard: () => void) => Promise<Result>,
  startsWhenHeard?: boolean,
): Promise<Result> {
  signal?.throwIfAborted();
  const own = new AbortController();
  const cancel = (): void => own.abort(signal?.reason);
  let lastHeard = startsWhenHeard ? Infinity : performance.now();
  // One timer that checks the time again is cheaper than a new timer for each chunk.
  const watch = (): void => {
    const left = lastHeard + timeout - performance.now();
    if (left > 0) {
      timer = setTimeout(watch, Math.min(left, timeout, LONGEST_TIMER));
      return;
    }
    const message = `Nothing arrived for ${timeout / 1000} seconds. Check the connection and the server, then try again.`;
    own.abort(new DicomError('timeout', message));
  };
  let timer = setTimeout(watch, Math.min(timeout, LONGEST_TIMER));
  signal?.addEventListener('abort', cancel);
  try {
    return await untilAborted(
      work(own.signal, () => {
        lastHeard = performance.now();
      }),
      own.signal,
    );
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  }
}
