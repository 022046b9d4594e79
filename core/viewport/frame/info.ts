import { joined } from '../../base/text/joined.js';
import { t } from '../../base/text/translate.js';
import type { Camera } from '../../geometry/camera.js';
import { sideLabels } from '../../geometry/side-labels.js';
import type { ImageMetadata, ImageProperties } from '../../image/image-metadata.js';
import { SPACING_NOTES } from '../../image/spacing-notes.js';
import { element, type Child } from '../dom/elements.js';
import type { Feature } from '../features.js';
import type { View } from '../view.js';
import { describeWindow, formatDate, formatName, formatNumber, formatProbe } from './format.js';
import { infoStyles } from './info.styles.js';

type Line = string | false | undefined;

const corner = (place: string, lines: Line[], extra?: Child): Child =>
  element(
    'div',
    { class: `corner ${place}` },
    lines.filter(Boolean).map((line) => element('div', {}, element('bdi', {}, line))),
    extra,
  );

const infoElement = (...children: Child[]): Child =>
  element('div', { class: 'info', part: 'info', dir: 'ltr' }, children);

/** A bar of a round length, a fifth of the width at most. */
function renderScale(view: View, camera: Camera, { pixelSpacing, spacingSource = 'patient' }: ImageMetadata): Child {
  const scale = camera.scale / (view.calibration ?? 1);
  const longest = Math.min(view.host.size().width / 5, 140) / scale;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((step) => step * power <= longest) ?? 1);
  const source = view.calibration ? 'user' : pixelSpacing && spacingSource;
  const label = source ? `mm ${t(SPACING_NOTES[source])}` : 'px';
  return [
    element('div', {}, element('bdi', { dir: 'ltr' }, `${formatNumber(length)} ${label}`.trim())),
    element('div', { class: 'ruler', style: `width:${length * scale}px` }),
  ];
}

function identityCorners(file: ImageProperties & { view?: string; lossy?: boolean }): Child {
  return [
    corner('top left', [...formatName(file.patientName), file.patientId]),
    corner('top right', [
      file.seriesDescription ?? file.studyDescription,
      joined([file.modality, file.view, formatDate(file.studyDate)]),
      file.lossy && t('Lossy compression'),
    ]),
  ];
}

/** Corner text, side labels and scale, all of the image that is on screen. Without a picture: whose file it is. */
function renderInfo(view: View): Child {
  const { scene, image, camera, error, sliceCount, pointer } = view;
  if (!scene || !image || !camera) return error?.identify && infoElement(identityCorners(error.identify()));
  const { sides, shownSlice, caption } = scene;
  const probe = pointer && view.probeAt(pointer);
  const zoom = t('Zoom {percent}', { percent: `${Math.round(camera.zoom * 100)}%` });
  return infoElement(
    identityCorners(image.metadata),
    corner('bottom left', [
      probe && formatProbe(probe),
      caption,
      sliceCount > 1 && `${shownSlice + 1} / ${sliceCount}`,
      image.metadata.kind === 'grey' && describeWindow(view),
    ]),
    corner('bottom right', [zoom], renderScale(view, camera, image.metadata)),
    Object.entries(sides ? sideLabels(sides, camera.turn) : {}).map(([side, letters]) =>
      element('div', { class: `side ${side}` }, element('span', {}, letters)),
    ),
  );
}

/** The probe's value, beside its point. */
function renderProbe(view: View): Child {
  const point = view.pinnedProbe ?? (view.tool === 'probe' ? view.pointer : undefined);
  const probe = point && view.probeAt(point);
  if (!probe) return undefined;
  const [x, y] = point;
  const classes = `probe ${x > view.host.size().width - 140 ? 'leftwards' : ''} ${y < 40 ? 'downwards' : ''}`;
  const attributes = { class: classes, part: 'probe', dir: 'ltr', style: `left:${x}px;top:${y}px` };
  return element('div', attributes, element('span', {}, formatProbe(probe)));
}

/** What `info` shows, and the probe tool's reading. */
export const feature: Feature = {
  layers: {
    info: (view) => ({
      overlay: { styles: [infoStyles], render: () => [view.presentation.info && renderInfo(view), renderProbe(view)] },
    }),
  },
};
