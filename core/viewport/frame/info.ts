import { html, nothing, type TemplateResult } from 'lit';
import { joined } from '../../base/text/joined.js';
import { t } from '../../base/text/translate.js';
import { sideLabels } from '../../geometry/side-labels.js';
import type { Vec2 } from '../../geometry/vector.js';
import type { ImageProperties } from '../../image/image-metadata.js';
import { SPACING_NOTES } from '../../image/spacing-notes.js';
import type { View } from '../view.js';
import { describeWindow, formatDate, formatName, formatNumber, formatProbe } from './format.js';

export { infoStyles as styles } from './info.styles.js';

type Line = string | false | undefined;

const corner = (place: string, lines: Line[], extra: unknown = nothing): TemplateResult =>
  html`<div class="corner ${place}">
    ${lines.filter(Boolean).map((line) => html`<div><bdi>${line}</bdi></div>`)}${extra}
  </div>`;

/** A bar of a round length, a fifth of the width at most. */
function renderScale(view: View): TemplateResult {
  const scale = view.camera!.scale / (view.calibration ?? 1);
  const { pixelSpacing, spacingSource = 'patient' } = view.image!.metadata;
  const longest = Math.min(view.host.size().width / 5, 140) / scale;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((step) => step * power <= longest) ?? 1);
  const label = view.calibration
    ? `mm ${t(SPACING_NOTES.user)}`
    : pixelSpacing
      ? `mm ${t(SPACING_NOTES[spacingSource])}`
      : 'px';
  const text = `${formatNumber(length)} ${label}`.trim();
  return html`<div><bdi dir="ltr">${text}</bdi></div>
    <div class="ruler" .style=${`width:${length * scale}px`}></div>`;
}

function identityCorners(file: ImageProperties & { view?: string; lossy?: boolean }): TemplateResult[] {
  return [
    corner('top left', [...formatName(file.patientName), file.patientId]),
    corner('top right', [
      file.seriesDescription ?? file.studyDescription,
      joined([file.modality, file.view, formatDate(file.studyDate)]),
      file.lossy && t('Lossy compression'),
    ]),
  ];
}

/** Whose file it is, for one that has no picture. */
function renderIdentity(file: ImageProperties): TemplateResult {
  return html`<div class="info" part="info" dir="ltr">${identityCorners(file)}</div>`;
}

/** Corner text, side labels and scale, all of the image that is on screen. */
function renderInfo(view: View): TemplateResult {
  const { metadata } = view.image!;
  const { turn, zoom } = view.camera!;
  const { sliceCount, pointer } = view;
  const { sides, shownSlice, caption } = view.scene!;
  const probe = pointer && view.probeAt(pointer);
  return html`<div class="info" part="info" dir="ltr">
    ${identityCorners(metadata)}
    ${corner('bottom left', [
      probe && formatProbe(probe),
      caption,
      sliceCount > 1 && `${shownSlice + 1} / ${sliceCount}`,
      metadata.kind === 'grey' && describeWindow(view),
    ])}
    ${corner('bottom right', [t('Zoom {percent}', { percent: `${Math.round(zoom * 100)}%` })], renderScale(view))}
    ${Object.entries(sides ? sideLabels(sides, turn) : {}).map(
      ([side, letters]) => html`<div class="side ${side}"><span>${letters}</span></div>`,
    )}
  </div>`;
}

/** The value at a canvas point, beside it. */
function renderProbe(view: View, point: Vec2 | undefined): TemplateResult | typeof nothing {
  const probe = point && view.probeAt(point);
  if (!probe) return nothing;
  const [x, y] = point;
  const classes = `${x > view.host.size().width - 140 ? 'leftwards' : ''} ${y < 40 ? 'downwards' : ''}`;
  return html`<div class="probe ${classes}" part="probe" dir="ltr" .style=${`left:${x}px;top:${y}px`}>
    <span>${formatProbe(probe)}</span>
  </div>`;
}

/** What `info` shows, and the probe tool's reading. */
export function render(view: View, _request: unknown, { info }: { info: boolean }): unknown {
  const { plane, error, pinnedProbe, tool, pointer } = view;
  if (!plane) return info && error?.identify ? renderIdentity(error.identify()) : nothing;
  return [
    info ? renderInfo(view) : nothing,
    renderProbe(view, pinnedProbe ?? (tool === 'probe' ? pointer : undefined)),
  ];
}
