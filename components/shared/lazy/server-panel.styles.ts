import { css } from '../../../core/viewport/dom/styles.js';

/** Added to the panel styles: rows that are each one button, and a problem with a way to try again. */
export const serverPanelStyles = css`
  header {
    min-height: 44px;
  }

  li {
    padding: 0;
  }

  button.item {
    display: flex;
    justify-content: start;
    gap: 10px;
    width: 100%;
    padding: 8px 12px 8px 9px;
    border-radius: 0;
    color: var(--_text);
    text-align: start;
  }

  button.item:hover:enabled {
    background: var(--_raised);
  }

  button.item:focus-visible {
    outline-offset: -2px;
  }

  .lines {
    display: grid;
    flex: 1;
    min-width: 0;
    gap: 1px;
    overflow-wrap: anywhere;
  }

  .lines strong {
    font-weight: 600;
  }

  .facts {
    padding: 0;
    color: var(--_muted);
  }

  .facts > :empty {
    display: none;
  }

  .problem p {
    margin: 0 0 8px;
  }

  button[aria-disabled='true'] {
    opacity: 0.4;
    pointer-events: none;
  }
`;
