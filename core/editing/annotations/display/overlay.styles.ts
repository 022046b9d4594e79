import { css, type Style } from '../../../viewport/dom/styles.js';
import { tokenStyles } from '../../../viewport/frame/tokens.styles.js';
import { floatingStyles } from '../../dom/floating.styles.js';
import { LINE_HEIGHT, PADDING } from './text-boxes.js';

const number = (value: number): Style => ({ cssText: String(value) });

const drawingStyles = css`
  :host > div,
  .drawing,
  .drawing svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }

  :host > div {
    --_line: var(--dicom-annotation-width, 1.5px);
    --_text-background: var(--dicom-annotation-text-background, #000b);
    color: var(--dicom-annotation-color, #ffe14d);
    font: var(--dicom-annotation-font-size, 12px) var(--_font);
    line-height: ${number(LINE_HEIGHT)};
  }

  .drawing {
    contain: strict;
    direction: ltr;
    /* The picture under it keeps its colours. */
    forced-color-adjust: none;
  }

  .hovered {
    color: var(--dicom-annotation-hover-color, #fff6bf);
  }

  .selected {
    color: var(--dicom-annotation-selected-color, #5dfc8d);
  }

  g:is(.hovered, .selected) {
    --_line: calc(var(--dicom-annotation-width, 1.5px) + 0.75px);
  }

  g.echo {
    opacity: 0.55;
  }

  path {
    stroke: currentColor;
    stroke-width: var(--_line);
  }

  .halo {
    stroke: #0009;
    stroke-width: calc(var(--_line) + 2px);
  }

  .region {
    fill: currentColor;
    fill-opacity: var(--dicom-annotation-fill-opacity, 0);
    fill-rule: evenodd;
  }

  .projected {
    stroke-dasharray: 2 4;
  }

  .link {
    stroke-dasharray: 1 3;
    stroke-width: 1;
  }

  .handles,
  .grip {
    fill: #000b;
    stroke-width: 1.5;
  }

  .arrows {
    stroke-width: 1.2;
  }

  .text {
    position: absolute;
    top: 0;
    left: 0;
    padding: ${number(PADDING / 2)}px ${number(PADDING)}px;
    border-radius: 4px;
    background: var(--_text-background);
  }

  .text div {
    white-space: pre;
  }

  .text:is(.hovered, .selected) {
    z-index: 1;
  }

  .name {
    font-weight: 600;
  }

  .caution {
    color: #ffb070;
  }

  .reported {
    color: #e6eaf0;
  }
`;

export const overlayStyles = [tokenStyles, floatingStyles, drawingStyles];
