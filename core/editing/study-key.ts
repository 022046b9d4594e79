// Which study an edit is of, for what is kept or undone study by study.

import type { SeriesGeometry } from '../series/series-geometry.js';
import { geometryOf } from '../viewport/shown-series.js';
import type { View } from '../viewport/view.js';
import { rememberedSeriesOf } from './annotations/own-series.js';
import type { Shape } from './annotations/shape.js';

/** The Study Instance UID. Images without one go by the key of their frame of reference, which has a colon in it. */
export const studyKeyOf = ({ slices, stacks }: SeriesGeometry): string =>
  slices[0].metadata.studyUid ?? [...stacks.keys()][0];

export function studyShownBy(view: View): string | undefined {
  const geometry = view.load?.reading === false ? geometryOf(view) : undefined;
  return geometry && studyKeyOf(geometry);
}

export function studyOfShape(shape: Shape): string {
  const own = rememberedSeriesOf(shape);
  return own ? studyKeyOf(own) : (shape.image?.studyUid ?? shape.frameOfReference);
}
