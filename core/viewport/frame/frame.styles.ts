import { css } from '../dom/styles.js';

export const frameStyles = css`
  :host {
    display: block;
    position: relative;
    overflow: hidden;
    background: var(--_background);
    /* The picture keeps its black, and what lies over it keeps its colours. */
    forced-color-adjust: none;
  }

  :host([hidden]),
  [hidden] {
    display: none !important;
  }

  * {
    box-sizing: border-box;
  }

  /* Gives the element a size when the page does not: as wide as its container, and square if the screen allows. */
  .sizer {
    display: grid;
    grid-template-columns: minmax(0, 512px);
    width: 100%;
    max-height: 80vh;
    aspect-ratio: 1;
  }

  .frame {
    position: absolute;
    inset: 0;
    display: flex;
    flex-direction: column;
    container-type: size;
    color: #e6eaf0;
    font: 13px/1.4 var(--_font);
    letter-spacing: normal;
    text-align: start;
    text-transform: none;
    white-space: normal;
  }

  .picture {
    position: relative;
    flex: 1;
    min-height: 0;
    container-type: size;
  }

  .stage,
  canvas,
  .poster,
  .message,
  .stage:focus-visible::after {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }

  .stage {
    outline: none;
    touch-action: pan-x pan-y;
    -webkit-user-select: none;
    user-select: none;
    -webkit-tap-highlight-color: transparent;
  }

  .stage:is(.engaged, [data-pen]) {
    touch-action: none;
  }

  .stage:focus-visible::after {
    content: '';
    outline: 2px solid var(--_mark);
    outline-offset: -2px;
  }

  /* For controls whose code is on its way. */
  .reserved {
    height: 42px;
    background: var(--_surface);
  }

  .poster {
    object-fit: contain;
  }

  .progress {
    position: absolute;
    inset: auto 0 0;
    height: 3px;
    background: #2b2f36;
  }

  .progress div {
    height: 100%;
    min-width: 2%;
    background: var(--_mark);
  }

  .message {
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: safe center;
    gap: 8px;
    padding: 16px;
    overflow: auto;
    text-align: center;
    overflow-wrap: anywhere;
    pointer-events: none;
  }

  .message.error {
    background: var(--_surface);
    color: var(--_muted);
  }

  .message > * {
    flex: none;
    max-width: 26em;
    margin: 0;
  }

  .error > * {
    pointer-events: auto;
  }

  .error strong,
  .notice,
  .pending {
    color: var(--_text);
  }

  .message strong {
    font-size: 15px;
    font-weight: 600;
  }

  .message small {
    font:
      11px/1.4 ui-monospace,
      monospace;
  }

  svg {
    flex: none;
    width: 18px;
    height: 18px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.8;
    stroke-linecap: round;
    stroke-linejoin: round;
  }

  .error svg {
    width: 30px;
    height: 30px;
  }

  .error svg,
  .notice > svg {
    color: var(--_warning);
  }

  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    padding: 0;
    border: 0;
    border-radius: var(--_radius);
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
  }

  :is(button, select, input):focus-visible {
    outline: 2px solid var(--_accent);
    outline-offset: -1px;
  }

  .retry {
    padding: 6px 14px;
    background: var(--_raised);
    color: var(--_text);
  }

  .notice {
    position: absolute;
    inset: 8px 8px auto;
    z-index: 2;
    display: flex;
    align-items: flex-start;
    gap: 8px;
    width: fit-content;
    max-width: min(100% - 16px, 36em);
    max-height: 50%;
    margin: auto;
    padding: 7px 8px 7px 10px;
    overflow: auto;
    border-radius: 8px;
    background: var(--_raised);
    font-size: 12px;
    line-height: 18px;
    overflow-wrap: anywhere;
  }

  .notice small {
    display: block;
    color: var(--_muted);
  }

  .notice button {
    flex: none;
    min-width: 24px;
    height: 24px;
    margin: -3px;
  }

  .notice .retry {
    color: var(--_accent);
  }

  .badges {
    position: absolute;
    inset: auto 0 28px;
    display: grid;
    justify-items: center;
    gap: 2px;
    pointer-events: none;
  }

  .badges span {
    padding: 1px 8px;
    border-radius: 99px;
    background: var(--_surface);
    color: var(--_warning);
    font-size: 11px;
  }

  .pending {
    position: absolute;
    top: 50%;
    left: 50%;
    padding: 4px 12px;
    border-radius: 99px;
    background: var(--_raised);
    translate: -50% -50%;
    pointer-events: none;
    /* Most slices arrive too quickly to be worth a flash of text. */
    animation: appear 0s 0.15s backwards;
  }

  @keyframes appear {
    from {
      visibility: hidden;
      /* Nor is it worth finding a font for. */
      content-visibility: hidden;
    }
  }

  .spoken {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }

  @container (height < 200px) or (width < 220px) {
    .message {
      gap: 2px;
      padding: 6px;
      font-size: 11px;
    }

    .message strong {
      font-size: 12px;
    }

    .error svg {
      display: none;
    }
  }

  @media (forced-colors) {
    .notice,
    .retry {
      border: 1px solid;
    }
  }
`;
