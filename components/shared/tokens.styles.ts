import { unsafeCSS } from 'lit';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';

/** The core's tokens, in the form that Lit takes. */
export const tokens = unsafeCSS(tokenStyles.cssText);
