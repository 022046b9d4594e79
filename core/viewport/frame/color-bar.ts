import { t } from '../../base/text/translate.js';
import { colorsOf } from '../../image/colormaps.js';
import { element, type Child } from '../dom/elements.js';
import { css } from '../dom/styles.js';
import type { View } from '../view.js';
import { formatNumber } from './format.js';

export const colorBarStyles = css`
  /* WebKit does not find a container beyond the slot. */
  .picture {
    position: absolute;
    inset: 0;
    container-type: size;
    pointer-events: none;
  }

  .colorbar {
    position: absolute;
    top: 50%;
    right: calc(8px + 52px * var(--_order));
    display: grid;
    justify-items: end;
    gap: 3px;
    color: #e6eaf0;
    font: 11px/1.3 var(--dicom-font, system-ui, sans-serif);
    font-variant-numeric: tabular-nums;
    /* Above the side label, and clear of the corner text. */
    translate: 0 calc(-100% - 16px);
    direction: ltr;
    pointer-events: none;
  }

  span {
    padding: 0 3px;
    border-radius: 3px;
    background: #000a;
  }

  .ramp {
    width: 10px;
    height: clamp(24px, 50cqh - 108px, 160px);
    margin-right: 2px;
    border: 1px solid #fff5;
    border-radius: 2px;
  }
`;

const STOPS = 16;

/** The colour bar of a layer that is the `order`th over its viewport. */
export function renderColorBar({ appearance, image, settings }: View, order: number): Child {
  if (!appearance || !image) return undefined;
  const { voi, invert } = appearance;
  const { unit } = image.scale;
  const colors = colorsOf(settings.current.colormap ?? 'hot');
  const stops = Array.from({ length: STOPS + 1 }, (_, stop) => {
    const packed = colors[Math.round((255 * stop) / STOPS)];
    return `rgb(${[0, 8, 16].map((shift) => (packed >> shift) & 255).join()},${(packed >>> 24) / 255})`;
  });
  // Converting a window to SUV leaves a trace of rounding where its bottom is 0.
  const ends = [-0.5, 0.5].map((end) => voi.center + end * voi.width);
  const [low, high] = ends.map((value) => formatNumber(Math.abs(value) < voi.width / 1e4 ? 0 : value));
  const top = `${high} ${unit}`.trim();
  const label = t('Colours from {low} to {high}', { low, high: top });
  const bar = element(
    'div',
    { class: 'colorbar', part: 'colorbar', role: 'img', 'aria-label': label, style: `--_order:${order}` },
    element('span', {}, top),
    element('div', {
      class: 'ramp',
      style: `background:linear-gradient(to ${invert ? 'bottom' : 'top'},${stops.join()})`,
    }),
    element('span', {}, low),
  );
  return element('div', { class: 'picture' }, bar);
}
