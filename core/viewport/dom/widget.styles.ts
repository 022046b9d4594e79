import { css } from './styles.js';

/** Buttons, fields and icons, wherever they are. */
export const widgetStyles = css`
  :host([hidden]),
  [hidden] {
    display: none !important;
  }

  * {
    box-sizing: border-box;
  }

  svg {
    flex: none;
    width: 16px;
    height: 16px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.8;
    stroke-linecap: round;
    stroke-linejoin: round;
  }

  button,
  input,
  select {
    min-width: 0;
    margin: 0;
    border: 0;
    border-radius: var(--_radius);
    background: none;
    color: inherit;
    font: inherit;
  }

  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    min-width: 28px;
    min-height: 28px;
    padding: 0;
    color: var(--_muted);
    cursor: pointer;
  }

  button.worded {
    padding: 0 10px;
    background: var(--_raised);
    color: var(--_text);
  }

  button:hover:enabled {
    background: color-mix(in srgb, var(--_text) 18%, var(--_surface));
    color: var(--_text);
  }

  button[aria-pressed='true']:enabled {
    background: color-mix(in srgb, var(--_accent) 20%, transparent);
    color: var(--_accent);
  }

  button:disabled {
    opacity: 0.4;
    cursor: default;
  }

  input,
  select {
    height: 28px;
    padding: 0 8px;
    background: var(--_raised);
    color: var(--_text);
  }

  /* Or a right-to-left page would show -100 as 100-. */
  input[type='number'] {
    direction: ltr;
  }

  input::placeholder {
    color: var(--_muted);
  }

  /* Text that can be changed in place. */
  input.quiet:not(:hover, :focus) {
    background: none;
  }

  input[type='color'] {
    flex: none;
    width: 28px;
    padding: 7px;
    background: none;
    cursor: pointer;
  }

  input[type='range'],
  input[type='checkbox'] {
    padding: 0;
    background: none;
    accent-color: var(--_accent);
  }

  ::-webkit-color-swatch-wrapper {
    padding: 0;
  }

  ::-webkit-color-swatch {
    border: 1px solid var(--_muted);
    border-radius: 50%;
  }

  ::-moz-color-swatch {
    border: 1px solid var(--_muted);
    border-radius: 50%;
  }

  :focus-visible {
    outline: 2px solid var(--_accent);
    outline-offset: -1px;
  }

  .spoken {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }

  /* Backgrounds are lost, so borders and the system's highlight do their work. */
  @media (forced-colors) {
    button.worded,
    input:not(.quiet, [type='color'], [type='range']),
    select {
      border: 1px solid;
    }

    button[aria-pressed='true']:enabled {
      background: Highlight;
      color: HighlightText;
      outline-offset: 1px;
      forced-color-adjust: none;
    }

    button:disabled {
      color: GrayText;
      opacity: 1;
    }

    input[type='color'] {
      forced-color-adjust: none;
    }
  }
`;
