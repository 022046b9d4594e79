import { html, type TemplateResult } from 'lit';
import { RefreshCcw, RotateCwSquare, ZoomIn, ZoomOut, type IconNode } from 'lucide';
import { t } from '../../core/base/text/translate.js';
import type { CommandOptions } from '../../core/engine/commands.js';
import type { SlideView } from '../../core/slides/slide-view.js';
import type { Child } from '../../core/viewport/dom/elements.js';
import type { CornerLines } from '../../core/viewport/frame/corner-text.js';
import { describeZoom, identityCorners, renderCorners, renderScaleBar } from '../../core/viewport/frame/corners.js';
import { formatNumber } from '../../core/viewport/frame/format.js';
import { button, type RequestCommand } from '../shared/controls/widgets.js';

/** `length` is in millimetres if it is `calibrated`, else in pixels of the finest level. */
function lengthText(length: number, calibrated: boolean): string {
  if (!calibrated) return `${formatNumber(length)} px`;
  return length < 1 ? `${formatNumber(1000 * length)} µm` : `${formatNumber(length)} mm`;
}

/** Millimetres to a CSS pixel, or pixels of the finest level where there is no spacing. */
const unitOf = ({ slide, camera }: SlideView): number => (slide.spacing?.[0] ?? 1) / camera.scale;

export function renderInfo(view: SlideView, ofPage: CornerLines): Child {
  const { identity, spacing } = view.slide;
  const describe = (length: number): string => lengthText(length, Boolean(spacing));
  const own = {
    ...identityCorners(identity, [identity.container]),
    'bottom-left': { lines: [describeZoom(view.camera.zoom)] },
    'bottom-right': { extra: renderScaleBar(view.host.size().width, 1 / unitOf(view), describe) },
  };
  return renderCorners(own, ofPage);
}

export function spokenStatus(view: SlideView): string {
  const { camera, slide, host } = view;
  const [x, y] = camera.imagePoint.map((fraction) => Math.round(100 * fraction));
  const width = lengthText(Number((host.size().width * unitOf(view)).toPrecision(2)), Boolean(slide.spacing));
  return [
    describeZoom(camera.zoom),
    t('{width} across', { width }),
    t('{x}% from the left and {y}% from the top of the slide', { x, y }),
    camera.rotation > 0 && t('turned by {degrees}°', { degrees: Math.round(camera.rotation) }),
  ]
    .filter(Boolean)
    .join(', ');
}

export function renderControls(disabled: boolean, request: RequestCommand): TemplateResult {
  const action = (label: string, glyph: IconNode, command: string, options?: CommandOptions): TemplateResult =>
    button({ label, glyph, disabled, press: () => request(command, options) });
  return html`<div class="controls" part="controls" role="group" aria-label=${t('Viewport controls')}>
    <div class="actions">
      ${action(t('Zoom out'), ZoomOut, 'zoom', { factor: 0.5 })} ${action(t('Zoom in'), ZoomIn, 'zoom', { factor: 2 })}
      <hr />
      ${action(t('Rotate clockwise'), RotateCwSquare, 'rotate')} ${action(t('Reset view'), RefreshCcw, 'reset')}
    </div>
  </div>`;
}
