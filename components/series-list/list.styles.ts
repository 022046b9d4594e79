import { css } from '../../core/viewport/dom/styles.js';

export const listStyles = css`
  .thumbnail {
    display: grid;
    flex: none;
    place-items: center;
    width: 64px;
    height: 64px;
    overflow: hidden;
    border-radius: var(--_radius);
    background: var(--_background);
    color: #abafb5;
    forced-color-adjust: none;
  }

  li.heading {
    padding: 8px 9px;
    background: var(--_raised);
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  .thumbnail canvas {
    width: 100%;
  }

  .thumbnail svg {
    width: 24px;
    height: 24px;
    stroke-width: 1.4;
  }
`;
