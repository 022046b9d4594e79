import { html, type TemplateResult } from 'lit';
import { t } from '../../core/base/text/translate.js';
import type { StudyViewer } from './study-viewer.js';

/** Asks whether other files may take the place of a study that has unsaved edits. */
export class ReplaceDialog {
  constructor(private readonly host: StudyViewer) {}

  private get dialog(): HTMLDialogElement | null {
    return this.host.renderRoot.querySelector('#replace');
  }

  async ask(): Promise<boolean> {
    const { dialog } = this;
    if (!dialog) return false;
    dialog.returnValue = '';
    dialog.showModal();
    await new Promise((resolve) => dialog.addEventListener('close', resolve, { once: true }));
    return dialog.returnValue === 'yes';
  }

  render(): TemplateResult {
    return html`<dialog
      id="replace"
      part="dialog"
      aria-labelledby="replace-title"
      @keydown=${(event: Event) => event.stopPropagation()}
    >
      <div class="title"><h2 id="replace-title">${t('Open other files?')}</h2></div>
      <p>${t('Measurements and segments that you have not exported or saved will be lost.')}</p>
      <div class="answers">
        <button class="worded" @click=${() => this.dialog?.close('')}>${t('Cancel')}</button>
        <button class="worded" @click=${() => this.dialog?.close('yes')}>${t('Open')}</button>
      </div>
    </dialog>`;
  }
}
