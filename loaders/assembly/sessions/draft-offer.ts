import { language, t } from '../../../core/base/text/translate.js';
import { element, type Child } from '../../../core/viewport/dom/elements.js';
import { css } from '../../../core/viewport/dom/styles.js';

export const offerStyles = css`
  .draft {
    position: absolute;
    z-index: 4;
    inset: 8px 8px auto;
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: center;
    gap: 6px 8px;
    width: fit-content;
    margin: auto;
    padding: 6px 8px 6px 12px;
    border-radius: 8px;
    background: var(--_surface);
    box-shadow: 0 0 0 1px var(--_accent);
    color: var(--_text);
    font-size: 13px;
    forced-color-adjust: auto;
  }

  .draft button {
    min-height: 30px;
    padding: 0 10px;
    border: 1px solid transparent;
    border-radius: var(--dicom-radius, 6px);
    background: var(--_raised);
    color: inherit;
    font: inherit;
    cursor: pointer;
  }

  .draft button:first-of-type {
    border-color: var(--_accent);
  }
`;

/** `savedAt` is in milliseconds since 1970. */
export function renderOffer(savedAt: number, restore: () => void, discard: () => void): Child {
  const time = new Date(savedAt).toLocaleString(language.tag, { dateStyle: 'medium', timeStyle: 'short' });
  return element(
    'div',
    { class: 'draft', part: 'draft', role: 'status' },
    element('span', {}, t('This browser has unsaved edits from {time}.', { time })),
    element('button', { type: 'button', onclick: restore }, t('Restore')),
    element('button', { type: 'button', onclick: discard }, t('Discard')),
  );
}
