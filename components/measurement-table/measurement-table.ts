import { loadFeatureOf } from '../../loaders/assembly/built-in-features.js';
import type { AnnotationFormat } from '../../loaders/assembly/editing/annotation-export.js';
import { ScopePanel } from '../shared/edits/scope-panel.js';
import type { TableBody } from './table-body.js';

/**
 * Lists a scope's annotations on the studies shown, to rename, jump to, hide, delete, import and export them.
 *
 * @tagname measurement-table
 *
 * @fires dicom-warning - Part of a file was left out: `{ code, message, source }`.
 * @fires dicom-error - A file was refused, or could not be written: `{ code, message, source }`.
 *
 * @csspart header - The title and the undo buttons.
 * @csspart row - One annotation.
 * @csspart footer - The buttons that import and export.
 */
export class MeasurementTable extends ScopePanel<TableBody> {
  /** What it lists, as `json`, `csv` or `sr`. */
  async export(format: AnnotationFormat = 'json'): Promise<Blob> {
    return (await this.withBody()).export(format);
  }

  /** @internal */
  protected async createBody(): Promise<TableBody> {
    const [code] = await Promise.all([import('./table-body.js'), loadFeatureOf('annotations')]);
    return new code.TableBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'measurement-table': MeasurementTable;
  }
}
