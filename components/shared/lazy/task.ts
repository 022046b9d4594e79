import type { ReactiveElement } from 'lit';
import { toDicomError, type DicomError } from '../../../core/base/problem.js';
import { emit } from '../events.js';

/** What a panel is fetching, of which only the latest counts. A failure is also sent as an event. */
export class Task<Value> {
  /** While `busy`, it is the last one, unless that was cleared. */
  value?: Value;
  error?: DicomError;
  busy = false;

  private controller?: AbortController;
  private done?: Promise<void>;

  constructor(private readonly host: ReactiveElement) {}

  run(work: (signal: AbortSignal) => Promise<Value>): void {
    this.controller?.abort();
    const { signal } = (this.controller = new AbortController());
    const end = (value?: Value, error?: DicomError): void => {
      if (signal.aborted) return;
      this.value = value;
      this.error = error;
      this.busy = false;
      this.host.requestUpdate();
      if (error) emit(this.host, 'error', { code: error.code, message: error.message, source: error.source });
    };
    this.error = undefined;
    this.busy = true;
    this.done = new Promise((resolve) => {
      signal.addEventListener('abort', () => resolve());
      void work(signal)
        .then(end, (thrown: unknown) => end(undefined, toDicomError(thrown, '', 'loader-failed', 'Loading failed')))
        .then(resolve);
    });
    this.host.requestUpdate();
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
