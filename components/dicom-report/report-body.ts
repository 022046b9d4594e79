// `<dicom-report>`: shows a structured report as text, or an encapsulated document such as a PDF.

import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import { Download } from 'lucide';
import { t } from '../../core/base/text/translate.js';
import { widgetStyles } from '../../core/viewport/dom/widget.styles.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import type { Attachment } from '../../loaders/formats/documents/encapsulated.js';
import { readDocument, type DicomDocument } from '../../loaders/formats/documents/read-document.js';
import { icon } from '../shared/controls/icon.js';
import { emit } from '../shared/events.js';
import { FileBody } from '../shared/lazy/file-body.js';
import { FileChoice } from '../shared/lazy/file-choice.js';
import type { DicomReport } from './dicom-report.js';
import { renderContent } from './report-content.js';
import { reportStyles } from './report.styles.js';

type Named = DicomDocument & { name: string };

export class ReportBody extends FileBody<DicomReport> {
  readonly styles = [tokenStyles, widgetStyles, reportStyles];

  private readonly choice = new FileChoice<Named>(this.host, async (bytes, name) => ({
    ...(await readDocument(bytes)),
    name,
  }));
  private shown?: Named;
  private attachmentUrl?: string;

  override hostUpdate(): void {
    super.hostUpdate();
    const { value } = this.choice.task;
    if (value === this.shown) return;
    if (this.attachmentUrl) URL.revokeObjectURL(this.attachmentUrl);
    this.attachmentUrl = value?.attachment && URL.createObjectURL(value.attachment.blob);
    this.shown = value;
    // Listeners may look at the page, or set another source.
    if (value) void this.host.updateComplete.then(() => this.announce(value));
  }

  render(): TemplateResult {
    const { shown, choice } = this;
    const { error, busy } = choice.task;
    const state = error
      ? this.renderProblem(error, choice.read)
      : html`<p class="empty" role="status">${busy ? t('Loading…') : t('There is no report to show.')}</p>`;
    return html`${choice.render()} ${shown ? keyed(shown, this.renderDocument(shown)) : state}`;
  }

  protected open(): void {
    this.choice.open(this.inputs, this.options);
  }

  protected loaded(): Promise<void> {
    return this.choice.task.settled();
  }

  private announce({ tree, series, name }: Named): void {
    if (tree && [...tree.items.values()].some(({ value, target }) => !value && !tree.items.has(target ?? ''))) {
      const message = t('Part of this report cannot be shown. The report says where.');
      emit(this.host, 'warning', { code: 'skipped-content', message, source: name });
    }
    emit(this.host, 'load', { series, sliceCount: 0 });
  }

  private renderDocument({ title = t('Report'), facts, flags, tree, attachment }: DicomDocument): TemplateResult {
    return html`<article tabindex="0" aria-labelledby="title" class=${attachment ? 'attached' : ''}>
      <div class="header" part="header">
        <div class="title">
          <h2 id="title"><bdi>${title}</bdi></h2>
          ${flags.map(({ text, caution }) => html`<span class="flag ${caution ? 'caution' : ''}">${text}</span>`)}
          ${attachment ? this.renderLink(attachment) : nothing}
        </div>
        <dl>
          ${facts.map(
            ([label, value]) =>
              html`<div>
                <dt>${label}</dt>
                <dd><bdi>${value}</bdi></dd>
              </div>`,
          )}
        </dl>
      </div>
      ${attachment ? this.renderAttachment(attachment, title) : guard([tree, t('Image')], () => tree && renderContent(tree))}
    </article>`;
  }

  private renderLink({ isPdf, fileName }: Attachment): TemplateResult {
    return html`<a part="download" href=${this.attachmentUrl ?? ''} download=${fileName}>
      ${icon(Download)} ${isPdf ? t('Download the PDF') : t('Download the document')}
    </a>`;
  }

  private renderAttachment({ isPdf }: Attachment, title: string): TemplateResult {
    // In a browser with no PDF viewer, an iframe would start a download. A sandbox would block the PDF viewer.
    if (isPdf && navigator.pdfViewerEnabled)
      return html`<iframe
        part="pdf"
        title=${title}
        src=${`${this.attachmentUrl ?? ''}#navpanes=0&view=FitH`}
      ></iframe>`;
    const text = isPdf
      ? t('This browser does not show a PDF inside a page. Download it to read it.')
      : t('This document is not a PDF, so it is not shown here. Download it to open it.');
    return html`<p class="empty">${text}</p>`;
  }
}
