import { css } from '../dom/styles.js';

export const infoStyles = css`
  .info {
    z-index: 1;
    position: absolute;
    inset: 0;
    pointer-events: none;
  }

  .info > *,
  .probe {
    position: absolute;
    color: #e6eaf0;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }

  .corner {
    max-width: calc(50% - 26px);
    margin: 8px;
  }

  /* Names may be cut short. Numbers never are, since part of one would be a wrong one. */
  .corner.top div {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  /* Invisible over black, and enough to read by over white. */
  .corner bdi,
  .side span {
    padding: 0 3px;
    border-radius: 3px;
    background: #000a;
    -webkit-box-decoration-break: clone;
    box-decoration-break: clone;
  }

  .top {
    top: 0;
  }

  .bottom {
    bottom: 0;
  }

  .left {
    left: 0;
    text-align: left;
  }

  .right {
    right: 0;
    text-align: right;
  }

  .corner.top div:first-child {
    font-weight: 600;
  }

  .side {
    padding: 7px;
    color: var(--_mark);
    font-size: 13px;
    font-weight: 600;
  }

  .side:is(.top, .bottom) {
    left: 50%;
    translate: -50%;
  }

  .side:is(.left, .right) {
    top: 50%;
    translate: 0 -50%;
  }

  .corner .ruler {
    height: 6px;
    margin: 1px 0 3px auto;
    border: solid;
    border-width: 0 1px 1px;
    background: #000a;
    filter: drop-shadow(0 0 1px #000);
  }

  /* Over the text boxes of annotations. */
  .probe {
    z-index: 2;
    width: 9px;
    height: 9px;
    margin: -4.5px;
    border: 1px solid var(--_mark);
    border-radius: 50%;
    pointer-events: none;
  }

  .probe span {
    position: absolute;
    bottom: 10px;
    left: 10px;
    padding: 2px 7px;
    border-radius: 5px;
    background: #000c;
    white-space: nowrap;
  }

  .probe.leftwards span {
    right: 10px;
    left: auto;
  }

  .probe.downwards span {
    top: 16px;
    bottom: auto;
  }

  /* On a wall monitor the text is read from further away. */
  @container (width > 1200px) and (height > 900px) {
    .info > *,
    .probe {
      font-size: 18px;
    }
  }

  @container (height < 240px) or (width < 280px) {
    .corner {
      margin: 4px 6px;
      font-size: 10px;
    }
  }
`;
