import { addScaled, cross, normalize, type Vec3 } from '../../../core/geometry/vector.js';
import { isOrientation } from '../../../core/image/checked-properties.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import type { DataSet } from '../data-set.js';
import * as Tag from '../tags.js';

/** The place of each frame of a SPECT reconstruction, which keeps its geometry with its detector (PS3.3 C.8.4.11). */
export function tomogramReader(top: DataSet): (frame: number) => Pick<ImageMetadata, 'position' | 'orientation'> {
  const read = (tag: number): number[] =>
    (top.has(tag) ? top : top.item(Tag.DetectorInformationSequence))?.numbers(tag) ?? [];
  const orientation = read(Tag.ImageOrientationPatient);
  const first = read(Tag.ImagePositionPatient) as Vec3;
  if (!isOrientation(orientation)) return () => ({});
  const normal = normalize(cross(orientation.slice(0, 3) as Vec3, orientation.slice(3) as Vec3));
  const spacing = top.number(Tag.SpacingBetweenSlices) ?? NaN;
  const slices = top.numbers(Tag.SliceVector, 'US');
  // Without Slice Vector, the frames of a gated file cannot be told apart.
  const isGated = top.texts(Tag.ImageType).includes('RECON GATED TOMO');
  return (frame) => {
    const index = frame < slices.length ? slices[frame] - 1 : isGated ? NaN : frame;
    const position = addScaled(first, normal, index === 0 ? 0 : index * spacing);
    return { orientation, position: position.every(Number.isFinite) ? position : undefined };
  };
}
