import { css } from '../../core/viewport/dom/styles.js';

export const tagsStyles = css`
  .top {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px;
    padding: 8px 8px 6px;
  }

  h2 {
    line-height: 28px;
  }

  .top > :is(input, p) {
    flex: 1 1 100%;
    min-width: 0;
  }

  .top p {
    display: flex;
    justify-content: space-between;
    gap: 8px;
    min-height: 1.4em;
    margin: 0 4px;
    font-size: 12px;
    white-space: nowrap;
  }

  .top p bdi {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .problem p {
    margin: 0 0 8px;
  }

  [role='tree'] {
    flex: 1 1 auto;
    min-height: 0;
    overflow: auto;
    border-top: 1px solid var(--_raised);
  }

  /* These are another image's values. */
  [aria-busy='true'] .value {
    visibility: hidden;
  }

  [role='treeitem'] {
    position: relative;
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 12px;
    padding-block: 4px;
    padding-inline: calc(24px + var(--_depth) * 12px) 104px;
    border-bottom: 1px solid color-mix(in srgb, var(--_raised) 55%, transparent);
    overflow-wrap: anywhere;
  }

  [role='treeitem']:hover {
    background: color-mix(in srgb, var(--_raised) 55%, transparent);
  }

  [role='treeitem']:focus-visible {
    outline-offset: -2px;
  }

  [aria-expanded] {
    cursor: pointer;
  }

  [role='treeitem'] svg {
    position: absolute;
    inset-block-start: 6px;
    inset-inline-start: calc(6px + var(--_depth) * 12px);
    width: 14px;
    height: 14px;
  }

  [aria-expanded='true'] svg {
    rotate: 90deg;
  }

  [aria-expanded='false']:dir(rtl) svg {
    rotate: 180deg;
  }

  .name {
    flex: 1 1 calc(17em - var(--_depth) * 12px);
    color: var(--_muted);
  }

  .value {
    flex: 999 1 12em;
    font-variant-numeric: tabular-nums;
  }

  /* A sequence or an item keeps to one line, so that what a search finds deep inside is not pushed out of sight. */
  [aria-expanded] .name {
    flex: 0 1 auto;
  }

  [aria-expanded] .value {
    flex: 1 1 auto;
  }

  .value bdi {
    white-space: pre-wrap;
  }

  .tag {
    position: absolute;
    inset-block-start: 5px;
    inset-inline-end: 8px;
    color: var(--_muted);
    font:
      11px/1.5 ui-monospace,
      monospace;
  }

  .more {
    margin: 8px;
  }
`;
