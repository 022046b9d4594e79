import { css } from '../../core/viewport/dom/styles.js';

export const reportStyles = css`
  :host {
    display: flex;
    position: relative;
    flex-direction: column;
    background: var(--_surface);
    color: var(--_text);
    font: 14px/1.55 var(--_font);
    letter-spacing: normal;
    text-align: start;
    overflow-wrap: anywhere;
  }

  select {
    flex: none;
    align-self: end;
    margin: 8px 8px 0;
  }

  article {
    flex: 1 1 auto;
    min-height: 0;
    overflow: auto;
  }

  article:focus-visible {
    outline-offset: -2px;
  }

  .header,
  .content {
    max-width: 60em;
    margin-inline: auto;
    padding: 20px clamp(12px, 4%, 28px);
  }

  .attached {
    display: flex;
    flex-direction: column;
  }

  .attached .header {
    max-width: none;
    margin: 0;
    padding: 12px 16px;
  }

  .title {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px;
  }

  h2 {
    margin: 0;
    margin-inline-end: auto;
    padding-inline-end: 12px;
    font-size: 20px;
    font-weight: 600;
    line-height: 1.3;
  }

  .flag {
    padding: 0 9px;
    border: 1px solid;
    border-radius: 99px;
    color: var(--_muted);
    font-size: 12px;
  }

  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 8px 28px;
    margin: 14px 0 0;
    font-size: 13px;
  }

  dt,
  small {
    color: var(--_muted);
    font-size: 11.5px;
  }

  small {
    margin-inline-start: 4px;
  }

  dd {
    margin: 0;
  }

  dd bdi,
  .text {
    white-space: pre-wrap;
  }

  .content {
    padding-top: 14px;
    border-top: 1px solid var(--_raised);
  }

  section,
  details {
    margin-top: 18px;
  }

  section:first-child {
    margin-top: 0;
  }

  .heading,
  summary {
    margin-bottom: 4px;
    font-weight: 600;
  }

  .content > * > :is(.heading, summary) {
    color: var(--_accent);
    font-size: 15px;
  }

  summary {
    cursor: pointer;
  }

  :is(section, details) section,
  .nested {
    padding-inline-start: 12px;
    border-inline-start: 2px solid var(--_raised);
  }

  :is(section, details) section {
    margin-block: 10px;
  }

  .nested {
    margin-bottom: 4px;
    font-size: 13px;
  }

  .item {
    display: flex;
    flex-wrap: wrap;
    gap: 0 16px;
    padding-block: 2px;
  }

  .item > * {
    flex: 999 1 11em;
  }

  .item > .name {
    flex: 1 1 15em;
  }

  /* Sentences go under their name sooner than numbers do. */
  .item > .sentence {
    flex-basis: 18em;
  }

  .item.wide > * {
    flex-basis: 100%;
  }

  p {
    margin: 6px 0;
  }

  .name,
  .aside,
  .empty {
    color: var(--_muted);
  }

  .number {
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }

  button.link {
    display: inline;
    min-height: 24px;
    color: var(--_accent);
    text-align: start;
    text-decoration: underline;
  }

  a {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    padding: 4px 10px;
    border-radius: var(--_radius);
    background: var(--_raised);
    color: var(--_text);
    font-size: 13px;
    text-decoration: none;
  }

  iframe {
    flex: 1 1 70vh;
    width: 100%;
    min-height: 240px;
    border: 0;
  }

  .empty,
  .problem {
    margin: 0;
    padding: 16px;
  }

  .flag.caution,
  .caution,
  .problem {
    color: var(--_warning);
  }

  @media print {
    article {
      overflow: visible;
    }
  }
`;
