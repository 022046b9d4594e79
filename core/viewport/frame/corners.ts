// The corner text and the scale bar, for any kind of viewport.

import { formatDate, formatName } from '../../base/text/dicom-values.js';
import { joined } from '../../base/text/joined.js';
import { t } from '../../base/text/translate.js';
import type { ImageProperties } from '../../image/image-metadata.js';
import { element, type Child } from '../dom/elements.js';
import { CORNERS, type Corner, type CornerLines } from './corner-text.js';

type Line = string | false | undefined;

/** What a viewport itself has to say in each corner. */
export type OwnCorners = Partial<Record<Corner, { lines?: Line[]; always?: Line; extra?: Child }>>;

/** The page's lines take the place of a corner's own. What is there `always`, and the `extra`, stay. */
export function renderCorners(own: OwnCorners, ofPage: CornerLines, ...more: Child[]): Child {
  const corners = CORNERS.map((corner) => {
    const { lines = [], always, extra } = own[corner] ?? {};
    const shown = [...(ofPage[corner] ?? lines), always].filter(Boolean);
    return element(
      'div',
      { class: `corner ${corner.replace('-', ' ')}` },
      shown.map((line) => element('div', {}, element('bdi', {}, line))),
      extra,
    );
  });
  return element('div', { class: 'info', part: 'info', dir: 'ltr' }, corners, more);
}

/** The patient at the top left, and the series at the top right. `facts` stand before the study's date. */
export function identityCorners(
  file: ImageProperties & { lossy?: boolean },
  facts: (string | undefined)[],
): OwnCorners {
  return {
    'top-left': { lines: [...formatName(file.patientName), file.patientId] },
    'top-right': {
      lines: [file.seriesDescription ?? file.studyDescription, joined([...facts, formatDate(file.studyDate)])],
      always: file.lossy && t('Lossy compression'),
    },
  };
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
