// The corner text and the scale bar, for any kind of viewport.

import { formatDate, formatName } from '../../base/text/dicom-values.js';
import { joined } from '../../base/text/joined.js';
import { t } from '../../base/text/translate.js';
import type { ImageProperties } from '../../image/image-metadata.js';
import { element, type Child } from '../dom/elements.js';

type Line = string | false | undefined;

export const renderCorners = (...children: Child[]): Child =>
  element('div', { class: 'info', part: 'info', dir: 'ltr' }, children);

export const corner = (place: string, lines: Line[], extra?: Child): Child =>
  element(
    'div',
    { class: `corner ${place}` },
    lines.filter(Boolean).map((line) => element('div', {}, element('bdi', {}, line))),
    extra,
  );

/** The patient at the top left, and the series at the top right. `facts` stand before the study's date. */
export function identityCorners(file: ImageProperties & { lossy?: boolean }, facts: (string | undefined)[]): Child {
  return [
    corner('top left', [...formatName(file.patientName), file.patientId]),
    corner('top right', [
      file.seriesDescription ?? file.studyDescription,
      joined([...facts, formatDate(file.studyDate)]),
      file.lossy && t('Lossy compression'),
    ]),
  ];
}

export const describeZoom = (zoom: number): string => t('Zoom {percent}', { percent: `${Math.round(zoom * 100)}%` });

/**
 * A bar of a round length, a fifth of the viewport's width at most. `width` is in CSS pixels, and `scale` is CSS pixels for
 * one unit of length. `describe` gives the text for a length in that unit.
 */
export function renderScaleBar(width: number, scale: number, describe: (length: number) => string): Child {
  const longest = Math.min(width / 5, 140) / scale;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((step) => step * power <= longest) ?? 1);
  return [
    element('div', {}, element('bdi', { dir: 'ltr' }, describe(length))),
    element('div', { class: 'ruler', style: `width:${length * scale}px` }),
  ];
}
