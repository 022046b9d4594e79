import { css } from '../../core/viewport/dom/styles.js';

export const pickerStyles = css`
  ol {
    flex: none;
    margin: 0;
    padding: 0;
    list-style: none;
  }

  ol .item {
    padding-block: 5px;
  }

  ol .muted {
    flex: none;
    min-width: 6.5em;
  }

  .level {
    display: grid;
    flex: none;
    gap: 4px;
    padding: 8px 12px;
    border-top: 1px solid var(--_raised);
  }

  .item > svg {
    color: var(--_muted);
  }

  [aria-current='true'] > svg {
    color: var(--_accent);
  }
`;
