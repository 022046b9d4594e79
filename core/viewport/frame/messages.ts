import { html, nothing, type TemplateResult } from 'lit';
import { TriangleAlert, X } from 'lucide';
import { icon } from '../../../components/shared/controls/icon.js';
import type { Problem, ProblemCode, Warning } from '../../base/problem.js';
import { t } from '../../base/text/translate.js';
import type { Progress } from '../../series/series-load.js';

/** Failures that may be over by the time the reader tries again. */
const PASSING: ProblemCode[] = ['network', 'timeout', 'http-error', 'unauthorized', 'html-page', 'truncated'];

const renderRetry = (code: ProblemCode, retry: () => void): unknown =>
  PASSING.includes(code) ? html`<button class="retry" @click=${retry}>${t('Try again')}</button>` : nothing;

export function renderError({ code, message, source }: Problem, title: string, retry: () => void): TemplateResult {
  return html`<div class="message error" part="error" role="alert">
    ${icon(TriangleAlert)}
    <strong>${title}</strong>
    <p dir="auto">${message}</p>
    <small dir="auto">${source}</small>
    ${renderRetry(code, retry)}
  </div>`;
}

export function renderWarnings([first, ...others]: Problem[], dismiss: () => void, retry: () => void): TemplateResult {
  const more = others.length ? t('and {count} more', { count: others.length }) : '';
  return html`<div class="notice" part="warning" role="status">
    ${icon(TriangleAlert)}
    <div dir="auto">${first.message} <small>${first.source.split('/').at(-1)} ${more}</small></div>
    ${renderRetry(first.code, retry)}
    <button aria-label=${t('Dismiss')} @click=${dismiss}>${icon(X)}</button>
  </div>`;
}

export function renderBadges(warnings: Warning[]): TemplateResult | typeof nothing {
  const badges = warnings
    .filter(({ badge }) => badge)
    .map(({ badge, message }) => html`<span title=${message}>${t(badge!)}</span>`);
  return badges.length ? html`<div class="badges" part="badge" role="status">${badges}</div>` : nothing;
}

export function renderProgress({ fraction }: Progress): TemplateResult {
  const percent = Math.round(fraction * 100);
  return html`<div
    class="progress"
    part="progress"
    role="progressbar"
    aria-label=${t('Loading')}
    aria-valuenow=${percent}
  >
    <div .style=${`width:${percent}%`}></div>
  </div>`;
}
