import { css } from '../../core/viewport/dom/styles.js';

/** It takes no part in the page's layout. */
export const gatewayStyles = css`
  :host(:not([hidden])) {
    display: contents;
  }
`;
