import { css } from '../../core/viewport/dom/styles.js';

export const slideStyles = css`
  /* Glass is white, so a light line would be lost on it. */
  .corner .ruler {
    height: 5px;
    border: 1px solid #fff;
    background: #000;
    filter: none;
  }
`;
