import { html, nothing, type TemplateResult } from 'lit';
import { X } from 'lucide';
import { t } from '../../core/base/text/translate.js';
import { button } from '../shared/controls/widgets.js';
import type { Upload } from './upload.js';

export function renderUpload(upload: Upload, resend: () => void, dismiss: () => void): TemplateResult {
  const { items, running, fraction } = upload;
  const stored = items.filter((item) => item.stored).length;
  const total = items.length;
  const failed = items.filter(({ error }) => error);
  const outcome = running ? '' : t('Files stored: {stored} of {total}.', { stored, total });
  return html`<div class="upload">
    <div class="row">
      <span
        >${running ? t('Uploading file {number} of {total}…', { number: Math.min(stored + failed.length + 1, total), total }) : nothing}<span
          role="status"
          >${outcome}</span
        ></span
      >
      ${!running && stored < items.length ? html`<button class="worded" @click=${resend}>${t('Send the rest again')}</button>` : nothing}
      ${button({ label: running ? t('Cancel the upload') : t('Dismiss'), glyph: X, press: running ? () => upload.cancel() : dismiss })}
    </div>
    ${running ? html`<progress aria-label=${t('Upload progress')} .value=${fraction}></progress>` : nothing}
    ${
      failed.length > 0
        ? html`<dl tabindex="0" aria-label=${t('Files that are not stored')}>
            ${failed.map(
              ({ name, error }) =>
                html`<dt><bdi>${name}</bdi></dt>
                  <dd><bdi>${error?.message}</bdi></dd>`,
            )}
          </dl>`
        : nothing
    }
  </div>`;
}
