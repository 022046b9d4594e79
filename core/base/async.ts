const callbacks: (() => void)[] = [];

let channel: MessageChannel | undefined;

/** Runs in a new task. Unlike a timer, this is not slowed down in a background tab. */
export function inNextTask(callback: () => void): void {
  const { port1, port2 } = (channel ??= new MessageChannel());
  callbacks.push(callback);
  port1.onmessage = () => {
    // A port that is listened to keeps Node running.
    if (callbacks.length === 1) port1.onmessage = null;
    callbacks.shift()!();
  };
  port2.postMessage(0);
}

/** Settles as `work` does, or rejects once the signal aborts, whether or not the work heeds it. */
export function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
