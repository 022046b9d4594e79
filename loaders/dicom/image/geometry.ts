import { directionOf } from '../../../core/geometry/side-letters.js';
import { addScaled, cross, normalize, type Vec3 } from '../../../core/geometry/vector.js';
import { isOrientation } from '../../../core/image/checked-properties.js';
import type { ImageMetadata, ScanRegion } from '../../../core/image/image-metadata.js';
import * as Tag from '../tags.js';
import type { Spacing } from './corrected-spacing.js';
import type { FrameGroups } from './frame-groups.js';
import type { OptionalReaders } from './optional-readers.js';
import { sizes } from './sizes.js';

/** Modalities whose Pixel Spacing may hold at the detector rather than in the patient (PS3.3 10.7.1.1). */
const PROJECTIONS = ['CR', 'DX', 'MG', 'XA', 'RF', 'IO', 'PX', 'RG'];

function readSpacing(groups: FrameGroups, regions: ScanRegion[], { spacing }: OptionalReaders): Spacing | undefined {
  const pixelSpacing = sizes(groups.numbers(Tag.PixelMeasuresSequence, Tag.PixelSpacing));
  const spacingSource = PROJECTIONS.includes(groups.top.code(Tag.Modality) ?? '') ? 'unknown' : 'patient';
  return spacing?.readSpacing(groups, regions, pixelSpacing) ?? (pixelSpacing && { pixelSpacing, spacingSource });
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

export function readGeometry(
  groups: FrameGroups,
  regions: ScanRegion[],
  frameOffset: number,
  readers: OptionalReaders,
): Partial<ImageMetadata> {
  const [thickness] = groups.numbers(Tag.PixelMeasuresSequence, Tag.SliceThickness);
  return {
    ...readSpacing(groups, regions, readers),
    regions,
    ...readPlacement(groups, frameOffset),
    pixelAspectRatio: sizes(groups.top.numbers(Tag.PixelAspectRatio)),
    sliceThickness: thickness > 0 ? thickness : undefined,
    sides: readSides(groups),
  };
}
