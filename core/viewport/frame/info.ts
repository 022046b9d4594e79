import { t } from '../../base/text/translate.js';
import type { Camera } from '../../geometry/camera.js';
import { sideLabels } from '../../geometry/side-labels.js';
import type { ImageMetadata, ImageProperties } from '../../image/image-metadata.js';
import { SPACING_NOTES } from '../../image/spacing-notes.js';
import { element, type Child } from '../dom/elements.js';
import type { Feature } from '../features.js';
import type { View } from '../view.js';
import { fillCorners, templatesFor, type CornerLines } from './corner-text.js';
import { describeZoom, identityCorners, renderCorners, renderScaleBar, type OwnCorners } from './corners.js';
import { describeWindow, formatNumber, formatProbe } from './format.js';
import { infoStyles } from './info.styles.js';

function renderScale(view: View, camera: Camera, { pixelSpacing, spacingSource = 'patient' }: ImageMetadata): Child {
  const scale = camera.scale / (view.calibration ?? 1);
  const source = view.calibration ? 'user' : pixelSpacing && spacingSource;
  const label = source ? `mm ${t(SPACING_NOTES[source])}` : 'px';
  return renderScaleBar(view.host.size().width, scale, (length) => `${formatNumber(length)} ${label}`.trim());
}

const identityOf = (file: ImageProperties & { view?: string }): OwnCorners =>
  identityCorners(file, [file.modality, file.view]);

/** Without a picture there are no attributes to fill in. */
function linesOfPage(view: View): CornerLines {
  const templates = templatesFor(view.host.element);
  for (const [corner, text] of Object.entries(view.presentation.corners ?? {}))
    if (typeof text === 'string') templates.set(corner, text);
  return fillCorners(templates, (name) => (view.image ? view.layers.attach('tag-texts')?.tagTexts?.textOf(name) : ''));
}

/** Corner text, side labels and scale, all of the image that is on screen. Without a picture: whose file it is. */
function renderInfo(view: View): Child {
  const { scene, image, camera, error, sliceCount, pointer } = view;
  const ofPage = linesOfPage(view);
  if (!view.presentation.info) return image && Object.keys(ofPage).length > 0 && renderCorners({}, ofPage);
  if (!scene || !image || !camera) return error?.identify && renderCorners(identityOf(error.identify()), ofPage);
  const { sides, shownSlice, caption } = scene;
  const probe = pointer && view.probeAt(pointer);
  const state = [
    probe && formatProbe(probe),
    caption,
    sliceCount > 1 && `${shownSlice + 1} / ${sliceCount}`,
    image.metadata.kind === 'grey' && describeWindow(view),
  ];
  return renderCorners(
    {
      ...identityOf(image.metadata),
      'bottom-left': { lines: state },
      'bottom-right': { lines: [describeZoom(camera.zoom)], extra: renderScale(view, camera, image.metadata) },
    },
    ofPage,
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
      overlay: { styles: [infoStyles], render: () => [renderInfo(view), renderProbe(view)] },
    }),
  },
};
