import { property } from 'lit/decorators.js';
import { ServerPanel } from '../shared/lazy/server-panel.js';
import type { BrowserBody } from './browser-body.js';

/**
 * Searches a gateway's studies, opens one in a viewport, and uploads files.
 *
 * @tagname study-browser
 *
 * @fires dicom-select - The user chose a study: `{ study }`.
 * @fires dicom-error - A search or an upload failed: `{ code, message, source }`.
 */
export class StudyBrowser extends ServerPanel<BrowserBody> {
  /** The ids of the viewports in the same root that show the study chosen. */
  @property() for?: string;

  /** Studies a page, from 1 to 1,000. The default is 20. */
  @property({ attribute: 'page-size', type: Number }) pageSize?: number;

  /** @internal */
  protected async createBody(): Promise<BrowserBody> {
    return new (await import('./browser-body.js')).BrowserBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'study-browser': StudyBrowser;
  }
}
