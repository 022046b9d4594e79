import { css } from '../../core/viewport/dom/styles.js';
import { widgetStyles } from '../../core/viewport/dom/widget.styles.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import { controlBarStyles } from '../shared/controls/control-bar.styles.js';
import { dialogStyles } from './dialog.styles.js';

const layoutStyles = css`
  :host {
    display: block;
    position: relative;
    height: min(720px, 90vh);
    overflow: hidden;
    background: var(--_surface);
    container-type: size;
  }

  :host([theme~='dark' i]) {
    --dicom-color-scheme: dark;
  }

  :host([theme~='light' i]) {
    --dicom-color-scheme: light;
  }

  :host([theme~='auto' i]) {
    --dicom-color-scheme: light dark;
  }

  .frame {
    display: grid;
    grid-template: 'header header header' auto 'series middle panel' minmax(0, 1fr) / auto minmax(0, 1fr) auto;
    height: 100%;
    color: var(--_text);
    font: 13px/1.4 var(--_font);
    letter-spacing: normal;
    text-align: start;
  }

  .header {
    display: flex;
    grid-area: header;
    flex-wrap: wrap;
    align-items: start;
    border-bottom: 1px solid var(--_raised);
  }

  .header .group {
    flex: 0 1 auto;
    gap: 2px;
    min-height: 42px;
  }

  .header .group button.worded {
    width: auto;
  }

  .header .last {
    justify-content: end;
    margin-inline-start: auto;
  }

  viewport-toolbar,
  ::slotted([slot='toolbar']) {
    flex: 1 1 300px;
    min-width: 0;
  }

  share-link {
    margin-inline-start: 6px;
  }

  .keyboard {
    display: contents;
  }

  .side {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
    overflow: auto;
  }

  .series {
    grid-area: series;
    width: 232px;
    border-inline-end: 1px solid var(--_raised);
  }

  .panel {
    grid-area: panel;
    width: 321px;
    border-inline-start: 1px solid var(--_raised);
  }

  .panel > * {
    height: auto;
    min-height: 0;
  }

  .middle {
    position: relative;
    grid-area: middle;
    container-type: size;
  }

  /* Only what places itself over a viewport shows, and not the text that a page gives for want of scripts. */
  .markers {
    display: block;
    position: absolute;
    top: 0;
    left: 0;
    color: #e6eaf0;
    font-size: 0;
  }

  .markers::slotted([shown]) {
    font-size: 13px;
  }

  .markers::slotted(:not([shown])) {
    display: none !important;
  }

  .grid {
    display: grid;
    grid-auto-rows: minmax(0, 1fr);
    grid-template-columns: repeat(var(--_columns), minmax(0, 1fr));
    gap: 2px;
    height: 100%;
    background: var(--_raised);
  }

  @container (aspect-ratio < 0.9) {
    .grid[data-layout='1x2'] {
      grid-template-columns: minmax(0, 1fr);
    }
  }

  .cell {
    position: relative;
    display: flex;
    flex-direction: column;
    overflow: hidden;
    outline: none;
    background: var(--_surface);
  }

  .cell > :not(.offers) {
    flex: 1;
    width: 100%;
    height: auto;
    min-height: 0;
  }

  .cell:is(.active, :focus-visible)::after {
    content: '';
    position: absolute;
    z-index: 4;
    inset: 0;
    border: 2px solid var(--_accent);
    pointer-events: none;
  }

  .cell:focus-visible::after {
    border-width: 4px;
  }

  /* Clear of the active cell's border, which would hide it. */
  ::part(stage)::after {
    outline-offset: -6px;
  }

  :is(dicom-viewport, volume-viewport)::part(actions),
  [mode='3d']::part(controls) {
    display: none;
  }

  :is(dicom-viewport, volume-viewport)::part(controls) {
    padding-block: 0;
  }

  .offers {
    display: flex;
    flex: none;
    order: -1;
    gap: 4px;
    padding: 4px 8px;
    overflow-x: auto;
  }

  .offers button {
    max-width: 100%;
    font-size: 12px;
  }

  .offers span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .offers button:not([aria-pressed='true']) svg {
    color: var(--_accent);
  }

  .message,
  .cover {
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 8px;
    margin: 0;
    padding: 16px;
    color: var(--_muted);
    text-align: center;
    overflow-wrap: anywhere;
  }

  p {
    margin: 0;
  }

  .cover,
  .drop {
    position: absolute;
    inset: 0;
    background: var(--_surface);
  }

  .cover slot > svg {
    width: 40px;
    height: 40px;
    stroke-width: 1.2;
  }

  .cover strong {
    color: var(--_text);
    font-size: 16px;
    font-weight: 600;
  }

  .cover div {
    margin-top: 8px;
  }

  .drop {
    z-index: 6;
    inset: 8px;
    display: grid;
    place-content: center;
    border: 2px dashed var(--_accent);
    border-radius: calc(2 * var(--_radius));
    font-size: 20px;
    opacity: 0.92;
    pointer-events: none;
  }

  .notice {
    position: absolute;
    z-index: 5;
    inset: auto 8px 44px;
    display: flex;
    align-items: center;
    gap: 8px;
    width: fit-content;
    max-width: min(100% - 16px, 40em);
    margin: auto;
    padding: 4px 4px 4px 12px;
    border: 1px solid var(--_warning);
    border-radius: var(--_radius);
    background: var(--_surface);
    overflow-wrap: anywhere;
  }

  .frame.narrow {
    display: grid;
    grid-template: 'header' auto 'middle' minmax(0, 1fr) 'side' auto / minmax(0, 1fr);
  }

  .narrow .side {
    grid-area: side;
    width: auto;
    height: 40cqh;
    border-inline: 0;
    border-top: 1px solid var(--_raised);
  }

  .narrow .header .group {
    padding-inline: 4px;
  }

  .narrow viewport-toolbar,
  .narrow ::slotted([slot='toolbar']) {
    flex-basis: 100%;
    order: 1;
  }

  @container (width < 420px) {
    .keyboard,
    .header hr {
      display: none;
    }
  }

  @media (forced-colors) {
    .grid {
      background: GrayText;
    }

    /* The highlight may be as dark as the picture, so a line of the page's colour parts them. */
    .cell:is(.active, :focus-visible)::after {
      border: 3px solid Highlight;
      box-shadow: inset 0 0 0 2px Canvas;
      forced-color-adjust: none;
    }

    .cell:focus-visible::after {
      border-width: 5px;
    }

    ::part(stage)::after {
      outline-offset: -9px;
    }
  }

  /* On a wall monitor the controls are read from further away. */
  @container (width > 2400px) and (height > 1200px) {
    .header,
    .side,
    .offers,
    .cover slot > *,
    .notice,
    dicom-report,
    ::part(controls),
    dialog {
      zoom: 1.5;
    }
  }
`;

export const viewerStyles = [tokenStyles, widgetStyles, controlBarStyles, layoutStyles, dialogStyles];
