import { css } from '../../viewport/dom/styles.js';
import { widgetStyles } from '../../viewport/dom/widget.styles.js';

/** For a child of a viewport that lays a bar of buttons and a hint over the picture. */
export const floatingStyles = css`
  ${widgetStyles}

  :host {
    position: absolute;
    inset: 0;
    overflow: hidden;
    pointer-events: none;
  }

  :host([for]) {
    display: none;
  }

  .bar,
  .hint {
    position: absolute;
    z-index: 3;
    inset: 6px 6px auto;
    width: fit-content;
    max-width: calc(100% - 12px);
    margin: auto;
    border-radius: 8px;
    background: var(--_surface);
    color: var(--_text);
    font: 12px/1.4 var(--_font);
    forced-color-adjust: auto;
  }

  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: center;
    gap: 2px;
    padding: 3px;
    box-shadow: 0 0 0 1px var(--_raised);
    pointer-events: auto;
  }

  .bar.low,
  .hint {
    inset: auto 6px 6px;
  }

  .bar label {
    display: flex;
    align-items: center;
    gap: 6px;
    padding-inline: 6px 4px;
  }

  .bar input[type='text'] {
    width: 8em;
  }

  .hint {
    padding: 4px 10px;
    text-align: center;
  }

  @media (forced-colors) {
    .bar,
    .hint {
      border: 1px solid;
    }
  }
`;
