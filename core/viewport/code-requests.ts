import { toDicomError, type Warning } from '../base/problem.js';
import type { Status } from './layer.js';
import type { View } from './view.js';

/** The code that a view waits for. If some cannot be fetched the reader is told, and can try again. */
export class CodeRequests implements Status {
  private readonly pending = new Map<string | object, Promise<unknown>>();
  private readonly failed = new Map<string | object, { warning: Warning; work: () => Promise<unknown> }>();

  constructor(private readonly view: View) {}

  get idle(): boolean {
    return this.pending.size === 0;
  }

  /** Starts `work`, unless work of this name is under way or has failed. A new object is a name that no other work has. */
  request(name: string | object, work: () => Promise<unknown>): void {
    if (this.pending.has(name) || this.failed.has(name)) return;
    const fail = (thrown: unknown): void => {
      const { code, message, source } = toDicomError(thrown, '', 'code-unavailable', 'A feature could not be started');
      this.failed.set(name, { warning: { code, message, source, misleading: true }, work });
      this.view.events.emit('warning', { code, message, source });
    };
    const finish = (): void => {
      this.pending.delete(name);
      this.view.requestUpdate();
    };
    this.pending.set(name, work().catch(fail).then(finish));
  }

  async loaded(): Promise<void> {
    while (!this.idle) await Promise.all(this.pending.values());
  }

  problems(): Warning[] {
    return [...this.failed.values()].map(({ warning }) => warning);
  }

  retry(): void {
    const failed = [...this.failed];
    this.failed.clear();
    for (const [name, { work }] of failed) this.request(name, work);
    this.view.requestUpdate();
  }
}
