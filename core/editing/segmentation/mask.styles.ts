import { css } from '../../viewport/dom/styles.js';
import { tokenStyles } from '../../viewport/frame/tokens.styles.js';
import { floatingStyles } from '../dom/floating.styles.js';

export const settingStyles = css`
  label.setting {
    display: flex;
    align-items: center;
    gap: 4px;
    padding-inline: 4px;
    color: var(--_muted);
    font-size: 12px;
  }

  .setting input {
    width: 4.6em;
    padding: 0 4px;
  }
`;

const brushStyles = css`
  .brush {
    position: absolute;
    top: 0;
    left: 0;
    border: 1.5px solid;
    border-radius: 50%;
    box-shadow: 0 0 0 1px #0009;
    forced-color-adjust: none;
  }
`;

export const maskSurfaceStyles = [tokenStyles, floatingStyles, settingStyles, brushStyles];
