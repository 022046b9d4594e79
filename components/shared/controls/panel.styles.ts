import { css } from '../../../core/viewport/dom/styles.js';
import { widgetStyles } from '../../../core/viewport/dom/widget.styles.js';

/** A panel: a `header` with an `h2`, a `ul` of rows, and a `footer`. */
export const panelStyles = css`
  ${widgetStyles}

  :host {
    display: flex;
    position: relative;
    flex-direction: column;
    background: var(--_surface);
    color: var(--_text);
    font: 13px/1.4 var(--_font);
    letter-spacing: normal;
    text-align: start;
  }

  header,
  footer,
  .row {
    display: flex;
    align-items: center;
    gap: 2px;
  }

  header,
  footer {
    flex: none;
    flex-wrap: wrap;
    padding: 8px;
  }

  footer {
    gap: 4px;
    border-top: 1px solid var(--_raised);
  }

  footer button.worded {
    gap: 4px;
    padding: 0 7px;
    font-size: 12px;
  }

  h2 {
    flex: 1;
    margin: 0 4px;
    font: inherit;
    font-weight: 600;
  }

  h2 small {
    margin-inline-start: 6px;
    font: inherit;
    font-weight: 400;
  }

  ul {
    flex: 1 1 auto;
    min-height: 0;
    margin: 0;
    padding: 0;
    overflow: auto;
    list-style: none;
  }

  li {
    padding: 4px 8px 6px 5px;
    border-top: 1px solid var(--_raised);
    border-inline-start: 3px solid transparent;
  }

  li.gap {
    padding: 0;
    border: 0;
  }

  .working {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    padding: 4px 8px;
  }

  .working progress {
    flex: 1;
    min-width: 0;
    accent-color: var(--_accent);
  }

  li[aria-current='true'] {
    border-inline-start-color: var(--_accent);
    background: color-mix(in srgb, var(--_accent) 7%, transparent);
  }

  .row input.quiet {
    flex: 1;
    width: 4em;
    padding: 0 4px;
    text-overflow: ellipsis;
  }

  .facts {
    display: flex;
    flex-wrap: wrap;
    gap: 0 12px;
    padding-inline-start: 34px;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    overflow-wrap: anywhere;
    cursor: pointer;
  }

  .muted,
  .empty {
    color: var(--_muted);
  }

  .empty,
  .problem {
    margin: 0;
    padding: 12px;
    border-top: 1px solid var(--_raised);
    overflow-wrap: anywhere;
  }

  /* Most messages are English in every language. */
  .problem,
  .problem p {
    unicode-bidi: plaintext;
  }

  .empty {
    flex: 1;
  }

  .caution,
  .problem {
    color: var(--_warning);
  }

  @media (forced-colors) {
    /* A transparent border would be painted, and every row would look chosen. */
    li {
      border-inline-start: 6px solid Canvas;
    }
  }
`;
