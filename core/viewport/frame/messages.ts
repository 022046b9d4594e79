import { TriangleAlert, X } from 'lucide';
import type { Problem, ProblemCode, Warning } from '../../base/problem.js';
import { t } from '../../base/text/translate.js';
import type { Progress } from '../../series/series-load.js';
import { element, type Child } from '../dom/elements.js';
import { iconElement } from '../dom/icon.js';

/** Failures that may be over by the time the reader tries again. */
const PASSING: ProblemCode[] = [
  'network',
  'timeout',
  'http-error',
  'unauthorized',
  'html-page',
  'truncated',
  'code-unavailable',
];

const renderRetry = (code: ProblemCode, retry: () => void): Child =>
  PASSING.includes(code) && element('button', { class: 'retry', onclick: retry }, t('Try again'));

export function renderError({ code, message, source }: Problem, title: string, retry: () => void): Child {
  return element(
    'div',
    { class: 'message error', part: 'error', role: 'alert' },
    iconElement(TriangleAlert),
    element('strong', {}, title),
    ' ',
    element('p', { dir: 'auto' }, message),
    ' ',
    element('small', { dir: 'auto' }, source),
    ' ',
    renderRetry(code, retry),
  );
}

export function renderWarnings([first, ...others]: Problem[], dismiss: () => void, retry: () => void): Child {
  const more = others.length ? t('and {count} more', { count: others.length }) : '';
  const file = first.source.split('/').at(-1);
  return element(
    'div',
    { class: 'notice', part: 'warning', role: 'status' },
    iconElement(TriangleAlert),
    element('div', { dir: 'auto' }, `${first.message} `, element('small', {}, `${file} ${more}`)),
    renderRetry(first.code, retry),
    element('button', { 'aria-label': t('Dismiss'), onclick: dismiss }, iconElement(X)),
  );
}

export function renderBadges(warnings: Warning[]): Child {
  const badges = warnings.flatMap(({ badge, message }) => (badge ? element('span', { title: message }, t(badge)) : []));
  return badges.length > 0 && element('div', { class: 'badges', part: 'badge', role: 'status' }, badges);
}

export function renderProgress({ fraction }: Pick<Progress, 'fraction'>): Child {
  const percent = Math.round(fraction * 100);
  return element(
    'div',
    { class: 'progress', part: 'progress', role: 'progressbar', 'aria-label': t('Loading'), 'aria-valuenow': percent },
    element('div', { style: `width:${percent}%` }),
  );
}
