import type { Vec2 } from '../../../core/geometry/vector.js';
import type { ImageMetadata, ScanRegion, SpacingSource } from '../../../core/image/image-metadata.js';
import * as Tag from '../tags.js';
import type { FrameGroups } from './frame-groups.js';
import { sizes } from './sizes.js';

export type Spacing = Pick<ImageMetadata, 'pixelSpacing' | 'spacingSource'>;

const alike = (a: Vec2, b: Vec2): boolean => a.every((size, axis) => Math.abs(size / b[axis] - 1) < 1e-4);

const from = (spacingSource: SpacingSource, pixelSpacing: Vec2 | undefined): Spacing | undefined =>
  pixelSpacing && { pixelSpacing, spacingSource };

/** The spacing of a file that says more of it than Pixel Spacing, which is `stated`. Undefined if it says no more. */
export function readSpacing(groups: FrameGroups, regions: ScanRegion[], stated: Vec2 | undefined): Spacing | undefined {
  const { top } = groups;
  const imager = sizes(groups.numbers(Tag.FramePixelDataPropertiesSequence, Tag.ImagerPixelSpacing));
  const scanned = sizes(top.numbers(Tag.NominalScannedPixelSpacing));
  const uncorrected = imager ?? scanned;
  const magnification = top.number(Tag.EstimatedRadiographicMagnificationFactor) ?? 0;
  const agree = regions.every(({ spacing }) => spacing && alike(spacing, regions[0].spacing!));
  const calibrated =
    stated && (top.has(Tag.PixelSpacingCalibrationType) || (uncorrected && !alike(stated, uncorrected)));
  return (
    from('calibrated', calibrated ? stated : undefined) ??
    from(
      'magnification',
      imager && magnification > 1 ? sizes(imager.map((size) => size / magnification)) : undefined,
    ) ??
    from('detector', imager ?? sizes(top.numbers(Tag.ImagePlanePixelSpacing))) ??
    from('scanned', scanned) ??
    from('ultrasound', agree ? regions[0]?.spacing : undefined)
  );
}
