import { LongWork } from '../../../core/base/long-work.js';
import { overlappingInSteps } from '../../../core/labelmap/overlap.js';
import { coincides } from '../../../core/labelmap/resample.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { sameGrid, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { shortText } from '../../dicom/new-instance.js';
import type { MaskFormat, MaskTarget, WriteOptions } from './exchange.js';
import { isEven, obstacleTo, onOneGrid, sharedGrid } from './export-plan.js';
import { roiOf, segItemOf } from './mask-sources.js';
import { namesOf } from './reading.js';
import { isUntouched, planRois } from './rtstruct-plan.js';
import { sourceLosses } from './source-losses.js';
import { descriptionText, segNumbers } from './writing.js';

/** A sentence for each thing that a file of this format would not hold. For a file that cannot be written, the reason. */
export async function lossesOf(
  format: MaskFormat,
  segments: Segment[],
  target: MaskTarget,
  options: WriteOptions = {},
): Promise<string[]> {
  const work = new LongWork({ signal: options.signal });
  const obstacle = obstacleTo(format, segments, target);
  if (obstacle) return [obstacle];
  const rois = format === 'rtstruct' ? await work.run(planRois(segments, target)) : [];
  const losses = sourceLosses(format, segments, target, rois);
  const note = (which: Segment[], sentence: (names: string) => string): void => {
    if (which.length > 0) losses.push(sentence(namesOf(which)));
  };
  const shared = sharedGrid(format, segments, target);
  const written = await work.run(onOneGrid(format, segments, target));

  const changes = ({ grid, mask }: Segment, at: number): boolean =>
    voxelCount(mask) > 0 &&
    !(format === 'rtstruct' && isUntouched(segments[at])) &&
    !sameGrid(grid, shared) &&
    !(coincides(grid, shared) && voxelCount(mask) === voxelCount(written[at].mask));
  note(segments.filter(changes), (names) => `The voxels of ${names} are resampled onto the images' and cut to them.`);
  if (format === 'nifti' || (format === 'seg' && options.type === 'labelmap')) {
    note(
      await work.run(overlappingInSteps(written)),
      (names) => `A voxel can have one label: where ${names} overlap, the smaller keeps it.`,
    );
  }
  if (format === 'nrrd') {
    if (!isEven(shared))
      losses.push('NRRD cannot hold unevenly spaced slices, so the mask is resampled onto even ones.');
    note(
      segments.filter(
        ({ description, interpretedType, modifiers = [] }) => description || interpretedType || modifiers.length > 1,
      ),
      (names) =>
        `NRRD holds names, colours and codes, but not all else that is known of ${names}, such as a description.`,
    );
    return losses;
  }
  if (format === 'nifti') {
    if (!isEven(shared))
      losses.push('NIfTI cannot hold unevenly spaced slices, so the mask is resampled onto even ones.');
    note(
      written.filter(({ mask }) => voxelCount(mask) === 0),
      (names) => `NIfTI cannot hold an empty segment, which leaves out ${names}.`,
    );
    losses.push(
      'NIfTI holds only numbers: names, colours, codes and the references to patient and images are left out.',
    );
    return losses;
  }

  const isAltered = (segment: Segment): boolean => {
    const { label, description = '', asRead } = segment;
    const isCut = shortText(label) !== label.trim();
    const isCopied = (format === 'seg' ? segItemOf : roiOf)(segment);
    return isCopied ? isCut && label !== asRead!.label : isCut || descriptionText(description) !== description.trim();
  };
  note(
    segments.filter(isAltered),
    (names) =>
      `The text of ${names} is altered: DICOM takes 64 bytes of a name, with no backslash, and 1,024 of a description.`,
  );
  if (format === 'seg') {
    const numbers = segNumbers(segments, options);
    if (segments.some(({ index }, at) => index !== numbers[at])) losses.push('The segments are numbered anew, from 1.');
    note(
      segments.filter(({ interpretedType }) => interpretedType),
      (names) => `A SEG cannot hold the radiotherapy type of ${names}, such as GTV or ORGAN.`,
    );
  }
  return losses;
}
