import { FileElement } from '../shared/lazy/file-element.js';
import type { LoadingBody } from '../shared/lazy/server-panel.js';

/**
 * Shows a structured report or key object selection as readable text, or an encapsulated PDF.
 *
 * @tagname dicom-report
 *
 * @fires dicom-load - A document was read: `{ series, sliceCount }`, where `sliceCount` is 0.
 * @fires dicom-warning - Part of the document cannot be shown: `{ code, message, source }`.
 * @fires dicom-error - The document cannot be shown: `{ code, message, source }`.
 *
 * @csspart files - The menu of files, if there are several.
 * @csspart header - The title, the status, and whose document it is.
 * @csspart content - The body of a structured report.
 * @csspart pdf - The frame of a PDF.
 * @csspart download - The link that saves an encapsulated document.
 */
export class DicomReport extends FileElement {
  /** @internal */
  protected async createBody(): Promise<LoadingBody> {
    return new (await import('./report-body.js')).ReportBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'dicom-report': DicomReport;
  }
}
