import { css } from '../../core/viewport/dom/styles.js';

export const dialogStyles = css`
  dialog {
    width: 920px;
    max-width: calc(100vw - 24px);
    padding: 12px 16px 16px;
    border: 1px solid var(--_raised);
    border-radius: calc(2 * var(--_radius));
    background: var(--_surface);
    color: var(--_text);
    box-shadow: 0 16px 48px #0008;
  }

  #replace {
    width: 400px;
  }

  ::backdrop {
    background: #0008;
  }

  dialog p {
    color: var(--_muted);
  }

  .title,
  .answers,
  .keys li {
    display: flex;
    align-items: center;
    gap: 6px;
  }

  .answers {
    justify-content: end;
    margin-top: 12px;
  }

  h2 {
    flex: 1;
    margin: 4px 0;
    font-size: 15px;
    font-weight: 600;
  }

  .keys {
    margin: 12px 0 0;
    padding: 0;
    columns: 250px;
    column-gap: 24px;
    list-style: none;
  }

  .keys li {
    justify-content: space-between;
    min-height: 30px;
    break-inside: avoid;
  }

  .keys button,
  kbd {
    min-height: 24px;
    font: 12px/24px var(--_font);
  }

  .keys button span,
  kbd {
    white-space: pre;
  }

  kbd {
    padding: 0 10px;
    color: var(--_muted);
  }
`;
