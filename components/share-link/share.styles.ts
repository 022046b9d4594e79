import { css } from '../../core/viewport/dom/styles.js';

export const shareStyles = css`
  :host {
    display: inline-block;
    font: 13px/1.4 var(--_font);
    letter-spacing: normal;
  }

  dialog {
    width: 412px;
    max-width: calc(100vw - 24px);
    padding: 0;
    border: 1px solid var(--_raised);
    border-radius: calc(2 * var(--_radius));
    background: var(--_surface);
    color: var(--_text);
    text-align: start;
    box-shadow: 0 16px 48px #0008;
  }

  ::backdrop {
    background: #0008;
  }

  .content {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
    padding: 12px 16px 16px;
  }

  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px;
  }

  h2 {
    flex: 1;
    margin: 0;
    font-size: 15px;
    font-weight: 600;
  }

  p {
    margin: 0;
    color: var(--_muted);
  }

  p:empty {
    position: absolute;
  }

  .problem {
    color: var(--_warning);
  }

  .field {
    display: grid;
    gap: 4px;
  }

  input[type='checkbox'] {
    width: 16px;
    height: 24px;
  }

  button.main,
  button.main:hover:enabled {
    background: var(--_accent);
    color: var(--_surface);
    font-weight: 600;
  }

  @media (forced-colors) {
    button.main,
    button.main:hover:enabled {
      color: HighlightText;
      forced-color-adjust: none;
    }
  }

  button.main:focus-visible {
    outline-offset: 2px;
  }

  .code {
    text-align: center;
  }

  canvas {
    max-width: 100%;
    border-radius: var(--_radius);
    vertical-align: top;
    image-rendering: pixelated;
  }
`;
