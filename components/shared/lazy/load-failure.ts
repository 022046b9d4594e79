// The message of an element whose code could not be loaded. It cannot be loaded on demand itself, so keep it small.

import { html, type TemplateResult } from 'lit';
import { TriangleAlert } from 'lucide';
import type { Problem } from '../../../core/base/problem.js';
import { t } from '../../../core/base/text/translate.js';
import { DomRenderer } from '../../../core/viewport/dom/elements.js';
import { iconElement } from '../../../core/viewport/dom/icon.js';
import { css, type Style } from '../../../core/viewport/dom/styles.js';
import { tokenStyles } from '../../../core/viewport/frame/tokens.styles.js';

const messageStyles = css`
  :host(:not([hidden])) {
    display: grid;
  }

  div {
    display: grid;
    place-content: safe center;
    justify-items: center;
    gap: 8px;
    padding: 16px;
    overflow: auto;
    background: var(--_surface);
    color: var(--_text);
    font: 13px/1.4 var(--_font);
    text-align: center;
  }

  svg {
    width: 30px;
    fill: none;
    stroke: var(--_warning);
    stroke-width: 1.8;
    stroke-linecap: round;
  }

  p {
    max-width: 26em;
    margin: 0;
    color: var(--_muted);
  }

  button {
    padding: 6px 14px;
    border: 1px solid transparent;
    border-radius: var(--_radius);
    background: var(--_raised);
    color: inherit;
    font: inherit;
    cursor: pointer;
  }
`;

export const failureStyles: Style[] = [tokenStyles, messageStyles];

function warningIcon(): Node {
  const holder = document.createElement('span');
  new DomRenderer(holder).render(iconElement(TriangleAlert));
  return holder;
}

/** While `retrying`, the button stays, so that it keeps its focus. */
export const renderFailure = ({ message }: Problem, retrying: boolean, retry: () => void): TemplateResult =>
  html`<div role="alert">
    ${warningIcon()}
    <strong>${t('This part of the page cannot be shown')}</strong>
    <p dir="auto">${retrying ? t('Loading…') : message}</p>
    <button @click=${retry}>${t('Try again')}</button>
  </div>`;
