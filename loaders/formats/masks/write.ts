import { onDemand } from '../../../core/base/lazy.js';
import { DicomError } from '../../../core/base/problem.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { viewOf } from '../../dicom/data-set.js';
import type { Lineage, MaskFormat, MaskTarget, WriteOptions } from './exchange.js';
import { obstacleTo, onOneGrid } from './export-plan.js';
import { sourcesOf, StructureSet } from './mask-sources.js';

export type { MaskFormat, MaskTarget, WriteOptions } from './exchange.js';
export { obstacleTo } from './export-plan.js';
export { lossesOf } from './losses.js';

/** RTSTRUCT for segments that come from one, and SEG for all others. */
export const dicomFormatOf = (segments: Segment[], target: MaskTarget): MaskFormat =>
  sourcesOf(segments, StructureSet).length > 0 && !obstacleTo('rtstruct', segments, target) ? 'rtstruct' : 'seg';

/** dcmjs copies a value several times over, so it writes two pixels, which end the file, and the real ones replace them. */
function withPixels(file: Uint8Array, pixels: Uint8Array | Uint16Array): ArrayBufferView[] {
  const header = file.subarray(0, -2 * pixels.BYTES_PER_ELEMENT);
  viewOf(header).setUint32(header.length - 4, pixels.byteLength, true);
  return [header, pixels];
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
  if (format === 'nrrd') {
    const { writeNrrd } = await onDemand(() => import('./nrrd-writer.js'), 'writing NRRD');
    return writeNrrd(onOneGrid(format, segments, target), target, options);
  }
  if (format === 'nifti')
    return (await onDemand(() => import('./nifti-writer.js'), 'writing NIfTI')).writeNifti(
      onOneGrid(format, segments, target),
      target,
      options,
    );
  const attributes =
    format === 'seg'
      ? (await onDemand(() => import('./seg-writer.js'), 'writing DICOM')).segOf(
          onOneGrid(format, segments, target),
          target,
          options,
        )
      : (await onDemand(() => import('./rtstruct-writer.js'), 'writing DICOM')).rtStructOf(segments, target, lineage);
  const { writeDicomFile } = await onDemand(() => import('../../dicom/dcmjs.js'), 'writing DICOM');
  const pixels = attributes.PixelData as Uint8Array | Uint16Array | undefined;
  const parts = pixels
    ? withPixels(writeDicomFile({ ...attributes, PixelData: pixels.slice(0, 2) }), pixels)
    : [writeDicomFile(attributes)];
  return new Blob(parts as BlobPart[], { type: 'application/dicom' });
}
