import { Emitter } from './emitter.js';
import { toDicomError, type DicomError } from './problem.js';

/** Loading that can be started again at any time. Only the latest run counts. */
export class Task<Value> {
  /** `change` is sent when a run starts or ends, and then `error` if it has failed. */
  readonly events = new Emitter<{ change: void; error: DicomError }>();
  /** While `busy`, this is the value of the run before, unless that was cleared. */
  value?: Value;
  error?: DicomError;
  busy = false;

  private controller?: AbortController;
  private done?: Promise<void>;

  run(work: (signal: AbortSignal) => Promise<Value>): void {
    this.controller?.abort();
    this.controller = new AbortController();
    const { signal } = this.controller;
    const end = (value?: Value, error?: DicomError): void => {
      if (signal.aborted) return;
      this.value = value;
      this.error = error;
      this.busy = false;
      this.events.emit('change');
      if (error) this.events.emit('error', error);
    };
    this.error = undefined;
    this.busy = true;
    this.done = new Promise((resolve) => {
      signal.addEventListener('abort', () => resolve());
      void work(signal)
        .then(end, (thrown: unknown) => end(undefined, toDicomError(thrown, '', 'loader-failed', 'Loading failed')))
        .then(resolve);
    });
    this.events.emit('change');
  }

  clear(): void {
    this.controller?.abort();
    this.value = undefined;
    this.error = undefined;
    this.busy = false;
  }

  async settled(): Promise<void> {
    while (this.busy) await this.done;
    if (this.error) throw this.error;
  }
}
