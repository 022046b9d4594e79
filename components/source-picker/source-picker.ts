import { property } from 'lit/decorators.js';
import type { SourceTree } from '../../loaders/servers/pickers/source-tree.js';
import { ServerPanel } from '../shared/lazy/server-panel.js';
import type { PickerBody } from './picker-body.js';

/**
 * Lets the user choose a server, level by level, and sets its gateway to it.
 *
 * @tagname source-picker
 *
 * @fires dicom-source-change - The gateway was set to a source: `{ items }`, with the `id` and `name` of each level.
 * @fires dicom-error - A level cannot be listed: `{ code, message, source }`.
 */
export class SourcePicker extends ServerPanel<PickerBody> {
  /** What there is to choose from: the result of `serverList` or `googleHealthcare`, or a tree of your own. */
  @property({ attribute: false }) tree?: SourceTree | null;

  /** @internal */
  protected async createBody(): Promise<PickerBody> {
    return new (await import('./picker-body.js')).PickerBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'source-picker': SourcePicker;
  }
}
