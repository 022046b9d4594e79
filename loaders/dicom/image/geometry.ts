import { directionOf } from '../../../core/geometry/side-letters.js';
import { addScaled, cross, normalize, type Vec2, type Vec3 } from '../../../core/geometry/vector.js';
import { isOrientation } from '../../../core/image/checked-properties.js';
import type { ImageMetadata, ScanRegion, SpacingSource } from '../../../core/image/image-metadata.js';
import * as Tag from '../tags.js';
import type { FrameGroups } from './frame-groups.js';

type Spacing = Pick<ImageMetadata, 'pixelSpacing' | 'spacingSource'>;

/** Modalities whose Pixel Spacing may hold at the detector rather than in the patient (PS3.3 10.7.1.1). */
const PROJECTIONS = ['CR', 'DX', 'MG', 'XA', 'RF', 'IO', 'PX', 'RG'];

/** Two sizes above zero. A lone value counts for both. */
export function sizes([vertical, horizontal = vertical]: number[]): Vec2 | undefined {
  return [vertical, horizontal].every((size) => size > 0 && size < Infinity) ? [vertical, horizontal] : undefined;
}

const alike = (a: Vec2, b: Vec2): boolean => a.every((size, axis) => Math.abs(size / b[axis] - 1) < 1e-4);

function readSpacing(groups: FrameGroups, regions: ScanRegion[]): Spacing {
  const { top } = groups;
  const from = (spacingSource: SpacingSource, pixelSpacing: Vec2 | undefined): Spacing | undefined =>
    pixelSpacing && { pixelSpacing, spacingSource };
  const stated = sizes(groups.numbers(Tag.PixelMeasuresSequence, Tag.PixelSpacing));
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
    from('ultrasound', agree ? regions[0]?.spacing : undefined) ??
    from(PROJECTIONS.includes(top.code(Tag.Modality) ?? '') ? 'unknown' : 'patient', stated) ??
    {}
  );
}

function readPlacement(groups: FrameGroups, frameOffset: number): Pick<ImageMetadata, 'position' | 'orientation'> {
  const { top } = groups;
  const orientation = groups.numbers(Tag.PlaneOrientationSequence, Tag.ImageOrientationPatient);
  if (!isOrientation(orientation)) return {};
  const first = groups.numbers(Tag.PlanePositionSequence, Tag.ImagePositionPatient) as Vec3;
  const ownPosition = groups.find(Tag.PlanePositionSequence, Tag.ImagePositionPatient) !== top;
  const offset = ownPosition ? 0 : frameOffset;
  const normal = normalize(cross(orientation.slice(0, 3) as Vec3, orientation.slice(3) as Vec3));
  const position = addScaled(first, normal, offset);
  return { orientation, position: position.every(Number.isFinite) ? position : undefined };
}

function readSides(groups: FrameGroups): ImageMetadata['sides'] {
  // A quadruped's axes have other names (PS3.3 C.7.6.1.1.1).
  if (groups.top.code(Tag.AnatomicalOrientationType) === 'QUADRUPED') return false;
  const holder = groups.find(Tag.PatientOrientationInFrameSequence, Tag.PatientOrientation);
  const [right, down] = holder.texts(Tag.PatientOrientation).map(directionOf);
  return right && down && [right, down];
}

export function readGeometry(groups: FrameGroups, regions: ScanRegion[], frameOffset: number): Partial<ImageMetadata> {
  const [thickness] = groups.numbers(Tag.PixelMeasuresSequence, Tag.SliceThickness);
  return {
    ...readSpacing(groups, regions),
    regions,
    ...readPlacement(groups, frameOffset),
    pixelAspectRatio: sizes(groups.top.numbers(Tag.PixelAspectRatio)),
    sliceThickness: thickness > 0 ? thickness : undefined,
    sides: readSides(groups),
  };
}
