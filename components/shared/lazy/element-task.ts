import type { ReactiveElement } from 'lit';
import { Task } from '../../../core/base/task.js';
import { emit } from '../events.js';

/** What an element is loading. The element renders each change, and sends a failure as `dicom-error`. */
export class ElementTask<Value> extends Task<Value> {
  constructor(host: ReactiveElement) {
    super();
    this.events.on('change', () => host.requestUpdate());
    this.events.on('error', ({ code, message, source }) => emit(host, 'error', { code, message, source }));
  }
}
