import { loadFeatureOf } from '../../loaders/assembly/built-in-features.js';
import { ScopePanel } from '../shared/edits/scope-panel.js';
import type { ListBody } from './list-body.js';

/**
 * Lists the segments of a scope with their volumes and values, and has the tools that edit, import and export them.
 *
 * @tagname segment-list
 *
 * @fires dicom-warning - Part of a file was left out: `{ code, message, source }`.
 * @fires dicom-error - A file was refused, or could not be written: `{ code, message, source }`.
 *
 * @csspart header - The title, and the buttons that add and undo.
 * @csspart tools - The painting tools and their settings.
 * @csspart row - One segment.
 * @csspart footer - The buttons that import and export.
 */
export class SegmentList extends ScopePanel<ListBody> {
  /** @internal */
  protected async createBody(): Promise<ListBody> {
    const [code] = await Promise.all([import('./list-body.js'), loadFeatureOf('segmentation')]);
    return new code.ListBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'segment-list': SegmentList;
  }
}
