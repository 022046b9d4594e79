import { css } from '../../core/viewport/dom/styles.js';

export const browserStyles = css`
  form {
    flex: none;
    padding: 0 8px 8px 12px;
  }

  form .row input {
    flex: 1;
    margin-inline-end: 4px;
  }

  button[aria-expanded='true'] {
    color: var(--_accent);
  }

  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(125px, 1fr));
    gap: 6px 8px;
    margin: 8px 4px 4px 0;
  }

  label {
    display: grid;
    gap: 2px;
    color: var(--_muted);
    font-size: 12px;
  }

  .heading {
    display: flex;
    justify-content: space-between;
    gap: 10px;
  }

  .heading > span {
    flex: none;
    color: var(--_muted);
    font-variant-numeric: tabular-nums;
  }

  footer > span {
    flex: 1;
    margin: 0 4px;
  }

  footer svg:dir(rtl) {
    scale: -1 1;
  }

  .upload {
    flex: none;
    padding: 8px 12px;
    border-top: 1px solid var(--_raised);
  }

  .upload .row {
    gap: 6px;
  }

  .upload .row > span {
    flex: 1;
  }

  progress {
    display: block;
    width: 100%;
    margin-top: 6px;
    accent-color: var(--_accent);
  }

  dl {
    max-height: 9em;
    margin: 8px 0 0;
    overflow: auto;
    font-size: 12px;
    overflow-wrap: anywhere;
  }

  dd {
    margin: 0 0 4px;
    color: var(--_warning);
  }
`;
