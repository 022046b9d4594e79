import { onDemand } from '../../../core/base/lazy.js';
import { LongWork } from '../../../core/base/long-work.js';
import { DicomError } from '../../../core/base/problem.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { viewOf } from '../../dicom/data-set.js';
import type { Attributes } from '../../dicom/dcmjs.js';
import type { Lineage, MaskFormat, MaskTarget, WriteOptions } from './exchange.js';
import { obstacleTo, onOneGrid } from './export-plan.js';
import { sourcesOf, StructureSet } from './mask-sources.js';

export type { MaskFormat, MaskTarget, WriteOptions } from './exchange.js';
export { obstacleTo } from './export-plan.js';
export { lossesOf } from './losses.js';

/** RTSTRUCT for segments that come from one, and SEG for all others. */
export const dicomFormatOf = (segments: Segment[], target: MaskTarget): MaskFormat =>
  sourcesOf(segments, StructureSet).length > 0 && !obstacleTo('rtstruct', segments, target) ? 'rtstruct' : 'seg';

/** Parts of a file that go in one `Blob`. Copying all of them at once would hold up the page. */
const PARTS_AT_ONCE = 1000;

/** `pixels` replace the two in `attributes`, which end the file. dcmjs would copy them several times over. */
async function dicomFileOf(attributes: Attributes, pixels: Blob | undefined, work: LongWork): Promise<Blob> {
  const { writeDicomFile } = await onDemand(() => import('../../dicom/dcmjs.js'), 'writing DICOM');
  const parts = await writeDicomFile(attributes, work);
  if (pixels) {
    const header = parts.pop()!.subarray(0, -(attributes.PixelData as Uint8Array).byteLength);
    viewOf(header).setUint32(header.length - 4, pixels.size, true);
    parts.push(header);
  }
  const pieces: Blob[] = [];
  for (let at = 0; at < parts.length; at += PARTS_AT_ONCE) {
    pieces.push(new Blob(parts.slice(at, at + PARTS_AT_ONCE) as BlobPart[]));
    await work.pause();
  }
  return new Blob([...pieces, pixels ?? ''], { type: 'application/dicom' });
}

/** A file of some segments. `lossesOf` says what it will not hold, and `obstacleTo` why it would be refused. */
export async function writeMasks(
  format: MaskFormat,
  segments: Segment[],
  target: MaskTarget,
  options: WriteOptions = {},
  lineage: Lineage = {},
): Promise<Blob> {
  const obstacle = obstacleTo(format, segments, target);
  if (obstacle) throw new DicomError('cannot-export', obstacle);
  if (![undefined, 'binary', 'fractional', 'labelmap'].includes(options.type)) {
    throw new DicomError('cannot-export', `A SEG is binary, fractional or a labelmap, not ${options.type}.`);
  }
  const work = new LongWork(options);
  const write = async (): Promise<Blob> => {
    if (format === 'rtstruct') {
      const { rtStructOf } = await onDemand(() => import('./rtstruct-writer.js'), 'writing DICOM');
      return dicomFileOf(await rtStructOf(segments, target, lineage, work), undefined, work);
    }
    const written = await work.run(onOneGrid(format, segments, target));
    if (format === 'nrrd') {
      const { writeNrrd } = await onDemand(() => import('./nrrd-writer.js'), 'writing NRRD');
      return writeNrrd(written, target, options, work);
    }
    if (format === 'nifti') {
      const { writeNifti } = await onDemand(() => import('./nifti-writer.js'), 'writing NIfTI');
      return writeNifti(written, target, options, work);
    }
    const { segOf } = await onDemand(() => import('./seg-writer.js'), 'writing DICOM');
    const { attributes, pixels } = await segOf(written, target, options, work);
    return dicomFileOf(attributes, pixels, work);
  };
  // A stream that is cancelled fails with an error of the browser's own.
  const file = await write().finally(() => options.signal?.throwIfAborted());
  work.finish();
  return file;
}
