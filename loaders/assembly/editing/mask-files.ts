import { onDemand } from '../../../core/base/lazy.js';
import { DicomError } from '../../../core/base/problem.js';
import { newUid } from '../../../core/base/uid.js';
import type { RawVolume } from '../../../core/data/volume-loader.js';
import type { HeldSegment, MaskStore } from '../../../core/editing/segmentation/mask-store.js';
import { referenceVolumeOf, type ReferenceVolume } from '../../../core/editing/segmentation/reference-volume.js';
import { geometryOfVolume } from '../../../core/editing/segmentation/series-voxels.js';
import { voxelCount } from '../../../core/labelmap/voxel-grid.js';
import type { View } from '../../../core/viewport/view.js';
import type { NamedBytes } from '../../bytes/bytes.js';
import type { LabelVolume, MaskFormat, Masks, WriteOptions } from '../../formats/masks/exchange.js';
import { namesOf } from '../../formats/masks/reading.js';

export const FILE_NAMES = {
  seg: 'segmentation.dcm',
  rtstruct: 'structure-set.dcm',
  nifti: 'mask.nii.gz',
  nrrd: 'mask.seg.nrrd',
};

const writer = (): Promise<typeof import('../../formats/masks/write.js')> =>
  onDemand(() => import('../../formats/masks/write.js'), 'writing masks');

const tidy = (format: string): MaskFormat => String(format).trim().toLowerCase() as MaskFormat;

/** Reads masks for the series that a view shows. */
export async function readFor(
  view: View | undefined,
  files: NamedBytes[],
): Promise<Masks & { referenceVolume: ReferenceVolume }> {
  const { readMasks } = await onDemand(() => import('../../formats/masks/read.js'), 'reading masks');
  const referenceVolume = view && referenceVolumeOf(view);
  if (!referenceVolume)
    throw new DicomError('no-image', 'A mask needs images to lie on. Give the viewport a source first.');
  return {
    ...(await readMasks(files, referenceVolume.target, { engine: view.scene?.engine ?? view.engine })),
    referenceVolume,
  };
}

/** Segments of several groups may share a number, which a file cannot hold. */
function numbered(segments: HeldSegment[]): HeldSegment[] {
  let highest = Math.max(0, ...segments.map(({ index }) => index));
  return segments.map((segment) =>
    segments.find(({ index }) => index === segment.index) === segment ? segment : { ...segment, index: ++highest },
  );
}

/** Some segments as they are at one moment, on their way into a file. The file goes under the first one's series. */
export class MaskExport {
  /** With their contours filled. */
  readonly segments: HeldSegment[];

  private readonly referenceVolume: ReferenceVolume;
  private readonly ownLosses: string[] = [];
  /** Of the structure set that was written. */
  private structureSetUid?: string;

  /** `shown` is the series that is shown, and `referenceVolumeOf` gives a segment's own. */
  constructor(
    private readonly store: MaskStore,
    segments: HeldSegment[],
    private readonly shown: ReferenceVolume,
    referenceVolumeOf: (segment: HeldSegment) => ReferenceVolume = ({ referenceVolume }) => referenceVolume,
  ) {
    this.segments = segments.map(store.whole);
    const drawn = this.segments.filter(({ mask }) => voxelCount(mask) > 0);
    const first = drawn.at(0) ?? segments.at(0);
    this.referenceVolume = first ? referenceVolumeOf(first) : shown;
    const foreign = drawn.filter((segment) => referenceVolumeOf(segment).key !== this.referenceVolume.key);
    if (foreign.length > 0)
      this.ownLosses.push(
        `The file refers to the images of ${namesOf([drawn[0]])} only, not to those of ${namesOf(foreign)}.`,
      );
    if (store.ties.straysAmong(segments).length > 0)
      this.ownLosses.push(
        'Contours that are open or have no label are left out. Close each, and give it the label of its segment.',
      );
  }

  /** The format that loses least on a server: that of the file that the segments came from. */
  async storedFormat(): Promise<MaskFormat> {
    return (await writer()).dicomFormatOf(this.segments, this.referenceVolume.target);
  }

  async losses(format: string, options?: WriteOptions): Promise<string[]> {
    const { lossesOf, obstacleTo } = await writer();
    const { target } = this.referenceVolume;
    const obstacle = obstacleTo(tidy(format), this.segments, target);
    if (obstacle) throw new DicomError('cannot-export', obstacle);
    return [...this.ownLosses, ...(await lossesOf(tidy(format), numbered(this.segments), target, options))];
  }

  async write(format: string, options?: WriteOptions): Promise<Blob> {
    const { segments, referenceVolume } = this;
    const lineage = { uid: newUid(), replaces: this.store.lastStructureSetOf(segments) };
    const blob = await (
      await writer()
    ).writeMasks(tidy(format), numbered(segments), referenceVolume.target, options, lineage);
    if (tidy(format) === 'rtstruct') this.structureSetUid = lineage.uid;
    return blob;
  }

  /** One label for each voxel of the series that is shown, so that it pairs with the viewport's `voxels()`. */
  async toArray(): Promise<{ volume: LabelVolume & RawVolume; losses: string[] }> {
    const { toLabelArray } = await onDemand(() => import('../../formats/masks/label-arrays.js'), 'masks as arrays');
    const { segments, shown } = this;
    return toLabelArray(numbered(segments), shown.target, geometryOfVolume(shown));
  }

  /** A SEG, or a NIfTI for images that DICOM cannot refer to. */
  async formFile(signal: AbortSignal, onLosses: (losses: string[]) => void): Promise<File> {
    const format = (await writer()).obstacleTo('seg', this.segments, this.referenceVolume.target) ? 'nifti' : 'seg';
    onLosses(await this.losses(format, { signal }));
    const blob = await this.write(format, { signal });
    return new File([blob], FILE_NAMES[format], { type: blob.type });
  }

  /** Records its segments as all that is saved of those on the same images that `covers` picks. */
  markSaved(present: MaskStore, covers: (segment: HeldSegment) => boolean): void {
    // The viewport may since have taken the segments to another scope, or left them for another study's.
    const store = this.segments.some(({ id }) => present.list.get(id)) ? present : this.store;
    // Copies, which stay as they were whatever has become of their contours.
    const written = this.segments.map((segment) => ({ ...segment }));
    store.markSaved(
      written,
      (each) => each.referenceVolume.sharesFrameOfReference(this.shown) && covers(each),
      this.structureSetUid,
    );
  }
}
