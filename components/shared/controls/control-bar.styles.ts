import { css } from '../../../core/viewport/dom/styles.js';

export const controlBarStyles = css`
  .controls {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 12px;
    padding: 4px 8px;
    background: var(--_surface);
    color: var(--_muted);
  }

  .controls > div {
    display: flex;
    align-items: center;
    min-height: 34px;
  }

  .slices {
    flex: 1 1 220px;
    gap: 6px;
    min-width: 0;
  }

  .slices span {
    min-width: 4.6em;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    text-align: right;
    white-space: nowrap;
  }

  .slices input {
    --_track: color-mix(in srgb, var(--_text) 24%, var(--_surface));
    flex: 1;
    width: 0;
    min-width: 0;
    height: 24px;
    margin: 0;
    appearance: none;
    background: linear-gradient(to right, var(--_accent) var(--_played), var(--_track) 0) center / 100% 4px no-repeat;
    cursor: pointer;
  }

  .slices input::-webkit-slider-thumb {
    width: 14px;
    height: 14px;
    appearance: none;
    border-radius: 50%;
    background: var(--_text);
  }

  .slices input::-moz-range-thumb {
    width: 14px;
    height: 14px;
    border: 0;
    border-radius: 50%;
    background: var(--_text);
  }

  .actions {
    flex: 0 1 auto;
    flex-wrap: wrap;
    justify-content: center;
    gap: 2px;
    margin: auto;
  }

  .controls button,
  .picker {
    position: relative;
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    width: 30px;
    height: 30px;
    border-radius: var(--_radius);
  }

  .controls button.worded {
    width: auto;
    padding: 0 10px;
  }

  .controls button:hover:enabled,
  .picker:hover {
    background: var(--_raised);
    color: var(--_text);
  }

  .controls button[aria-pressed='true']:enabled {
    background: color-mix(in srgb, var(--_accent) 20%, transparent);
    color: var(--_accent);
  }

  .controls button:disabled,
  .picker:has(select:disabled) {
    opacity: 0.4;
    pointer-events: none;
  }

  /* A native menu behind an icon: it works with every keyboard, screen reader and phone, and is never clipped. */
  .picker select {
    position: absolute;
    inset: 0;
    width: 100%;
    background: var(--_surface);
    color: var(--_text);
    font: inherit;
    opacity: 0;
    cursor: pointer;
  }

  .picker:has(:focus-visible) {
    outline: 2px solid var(--_accent);
    outline-offset: -1px;
  }

  .controls hr {
    height: 18px;
    margin: 0 5px;
    border: 0;
    border-inline-start: 1px solid var(--_raised);
  }

  .others {
    display: contents;
  }

  .others .picker {
    width: 24px;
    margin-inline: -2px 0;
  }

  .others svg {
    width: 14px;
  }

  .narrow {
    display: none;
  }

  .slices > svg {
    width: 30px;
  }

  .tools {
    display: contents;
  }

  .tool-menu {
    display: none;
    color: var(--_accent);
  }

  @container (width < 524px) {
    .many .tools {
      display: none;
    }

    .many .tool-menu {
      display: contents;
    }
  }

  @container (width < 384px) {
    .tools {
      display: none;
    }

    .tool-menu {
      display: contents;
    }
  }

  @container (width < 220px) {
    .slices span {
      display: none;
    }
  }

  @container (width < 704px) {
    .controls.many .wide {
      display: none;
    }

    .many .narrow {
      display: contents;
    }
  }

  @container (width < 584px) {
    .controls .wide {
      display: none;
    }

    .narrow {
      display: contents;
    }

    .controls hr {
      margin: 0 1px;
    }
  }

  @media (forced-colors) {
    .controls {
      forced-color-adjust: auto;
    }

    .slices input {
      --_track: GrayText;
      forced-color-adjust: none;
    }

    .controls button[aria-pressed='true']:enabled {
      background: Highlight;
      color: HighlightText;
      outline-offset: 1px;
      forced-color-adjust: none;
    }

    .controls button:disabled,
    .picker:has(select:disabled) {
      color: GrayText;
      opacity: 1;
    }
  }
`;
