import type { Vec2 } from '../../../core/geometry/vector.js';
import * as Tag from '../../dicom/tags.js';
import type { SlideImage } from './slide-image.js';

/** How far a spacing that was rounded for writing may be off. */
const ROUNDING = 0.02;

function startsAlike(image: SlideImage, base: SlideImage): boolean {
  const [own, other] = [image, base].map(({ dataSet }) => {
    const origin = dataSet.item(Tag.TotalPixelMatrixOriginSequence);
    const offsets = [Tag.XOffsetInSlideCoordinateSystem, Tag.YOffsetInSlideCoordinateSystem];
    return { at: offsets.map((tag) => origin?.number(tag) ?? NaN), axes: dataSet.numbers(Tag.ImageOrientationSlide) };
  });
  // What either leaves unsaid is NaN, and so no objection.
  const moved = Math.hypot(own.at[0] - other.at[0], own.at[1] - other.at[1]) > 2 * (image.spacing?.[0] ?? NaN);
  return !moved && !own.axes.some((cosine, at) => Math.abs(cosine - other.axes[at]) > 1e-3);
}

/**
 * The size of an image's pixel in those of the finest level. Undefined if it does not show the same area. Writers round both
 * sizes and spacings, and may pad a level to whole tiles, so a whole number that suits all of them is preferred.
 */
export function factorOf(image: SlideImage, base: SlideImage): Vec2 | undefined {
  if (!startsAlike(image, base)) return undefined;
  const { columns, rows, format, spacing } = image;
  const fits = ([across, down]: Vec2, slackX: number, slackY: number): boolean =>
    Math.abs(base.columns / across - columns) <= slackX && Math.abs(base.rows / down - rows) <= slackY;
  const bySize = base.columns / columns;
  const bySpacing: Vec2 | undefined = spacing &&
    base.spacing && [spacing[0] / base.spacing[0], spacing[1] / base.spacing[1]];

  const whole = Math.round(bySpacing?.[0] ?? bySize);
  if (fits([whole, whole], 1, 1) && (bySpacing ?? []).every((factor) => Math.abs(factor / whole - 1) < ROUNDING))
    return [whole, whole];
  if (!bySpacing) return fits([bySize, bySize], 1, 2) ? [bySize, bySize] : undefined;
  const padding = image.flavor === 'VOLUME' ? format : { columns: 2, rows: 2 };
  const sameArea = fits(bySpacing, padding.columns + ROUNDING * columns, padding.rows + ROUNDING * rows);
  return sameArea && bySpacing[0] > 1 + ROUNDING ? bySpacing : undefined;
}
