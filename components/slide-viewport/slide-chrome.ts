import { html, type TemplateResult } from 'lit';
import { RefreshCcw, RotateCwSquare, ZoomIn, ZoomOut, type IconNode } from 'lucide';
import { joined } from '../../core/base/text/joined.js';
import { t } from '../../core/base/text/translate.js';
import type { CommandOptions } from '../../core/engine/commands.js';
import type { SlideView } from '../../core/slides/slide-view.js';
import { formatDate, formatName, formatNumber } from '../../core/viewport/frame/format.js';
import { button, type RequestCommand } from '../shared/controls/widgets.js';

type Line = string | false | undefined;

/** `length` is in millimetres if it is `calibrated`, else in pixels of the finest level. */
function lengthText(length: number, calibrated: boolean): string {
  if (!calibrated) return `${formatNumber(length)} px`;
  return length < 1 ? `${formatNumber(1000 * length)} µm` : `${formatNumber(length)} mm`;
}

/** Millimetres to a CSS pixel, or pixels of the finest level where there is no spacing. */
const unitOf = ({ slide, camera }: SlideView): number => (slide.spacing?.[0] ?? 1) / camera.scale;

const zoomText = ({ camera }: SlideView): string =>
  t('Zoom {percent}', { percent: `${Math.round(camera.zoom * 100)}%` });

/** A bar of a round length, a fifth of the width at most. */
function renderScale(view: SlideView): TemplateResult {
  const longest = Math.min(view.host.size().width / 5, 140) * unitOf(view);
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((step) => step * power <= longest) ?? 1);
  return html`<div><bdi>${lengthText(length, Boolean(view.slide.spacing))}</bdi></div>
    <div class="ruler" .style=${`width:${length / unitOf(view)}px`}></div>`;
}

export function renderInfo(view: SlideView): TemplateResult {
  const { identity } = view.slide;
  const lines = (...all: Line[]): TemplateResult[] =>
    all.filter(Boolean).map((line) => html`<div><bdi>${line}</bdi></div>`);
  return html`<div class="info" part="info" dir="ltr">
    <div class="corner top left">${lines(...formatName(identity.patientName), identity.patientId)}</div>
    <div class="corner top right">
      ${lines(
        identity.seriesDescription ?? identity.studyDescription,
        joined([identity.container, formatDate(identity.studyDate)]),
        identity.lossy && t('Lossy compression'),
      )}
    </div>
    <div class="corner bottom left">${lines(zoomText(view))}</div>
    <div class="corner bottom right">${renderScale(view)}</div>
  </div>`;
}

export function spokenStatus(view: SlideView): string {
  const { camera, slide, host } = view;
  const [x, y] = camera.imagePoint.map((fraction) => Math.round(100 * fraction));
  const width = lengthText(Number((host.size().width * unitOf(view)).toPrecision(2)), Boolean(slide.spacing));
  return [
    zoomText(view),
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
