// masks/ reads and writes segments as DICOM SEG, RTSTRUCT, NIfTI and NRRD. Reading starts here, and writing in `write.ts`.

import { onDemand } from '../../../core/base/lazy.js';
import { DicomError, toDicomError, type Problem } from '../../../core/base/problem.js';
import { getEngine } from '../../../core/engine/engine.js';
import { defaultColor } from '../../../core/labelmap/colors.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { startsWith } from '../../bytes/bytes.js';
import { dicomStart, parseDicom } from '../../dicom/part10.js';
import { describeSopClass } from '../../dicom/sop-classes.js';
import * as Tag from '../../dicom/tags.js';
import { isHtml } from '../annotations/html.js';
import { readVolumeFile } from '../volume-files/detect.js';
import type { MaskFile, Masks, MaskTarget, ReadOptions } from './exchange.js';
import { Budget, checkSegmentCount, invalid } from './limits.js';
import { StructureSet } from './mask-sources.js';
import type { Found, MaskReadContext } from './reading.js';

export type { Masks, MaskTarget, ReadOptions } from './exchange.js';

/** Segmentation and Label Map Segmentation Storage, and RT Structure Set Storage. */
const SEG = /^1\.2\.840\.10008\.5\.1\.4\.1\.1\.66\.[47]$/;
const RTSTRUCT = '1.2.840.10008.5.1.4.1.1.481.3';

async function readDicom(bytes: Uint8Array, start: number, reading: MaskReadContext): Promise<Found[]> {
  const file = await parseDicom(bytes, start);
  const { dataSet, meta } = file;
  const sopClass = dataSet.text(Tag.SOPClassUID) ?? meta.text(Tag.MediaStorageSOPClassUID) ?? '';
  if (SEG.test(sopClass)) return (await onDemand(() => import('./seg-reader.js'), 'DICOM SEG')).readSeg(file, reading);
  if (sopClass === RTSTRUCT) {
    // The set is kept to be written back, and the page may put its own buffer to another use.
    const copy = new Uint8Array(bytes);
    const { readRtStruct } = await onDemand(() => import('./rtstruct-reader.js'), 'structure sets');
    const found = await readRtStruct(await parseDicom(copy, start), reading);
    if (found[0]?.source instanceof StructureSet) found[0].source.file = copy;
    return found;
  }
  const kind = describeSopClass(sopClass) ?? (dataSet.has(Tag.Rows) ? 'an image' : undefined);
  if (!kind && file.truncated) throw new DicomError('truncated', 'The file is cut short. Copy or download it again.');
  throw invalid(`this DICOM file is ${kind ? `${kind}, ` : ''}not a SEG or an RTSTRUCT`);
}

/** Programs that write a file for each organ put its name nowhere else. */
function fromLabelFile(found: Found[], name: string): Found[] {
  if (found.length === 1) found[0].label ??= /([^/\\]+?)\.(nii(\.gz)?|(seg\.)?nrrd|mha)$/i.exec(name)?.[1];
  const source = { highestIndex: 0 };
  return found.map((each) => ({ ...each, source }));
}

async function readFile({ bytes: given, name, volume }: MaskFile, reading: MaskReadContext): Promise<Found[]> {
  if (volume) {
    const { readLabelArray } = await onDemand(() => import('./label-arrays.js'), 'masks from arrays');
    return fromLabelFile(await readLabelArray(volume, reading), '');
  }
  const gzipped = startsWith(given, '\x1f\x8b\x08') && dicomStart(given) === undefined;
  const bytes = gzipped
    ? await (await onDemand(() => import('../../bytes/gzip.js'), 'gzip files')).gunzip(given)
    : given;
  const nifti = startsWith(bytes, 'n+1\0', 344) ? 1 : startsWith(bytes, 'n+2\0', 4) && 2;
  if (nifti) {
    const { readNiftiMask } = await onDemand(() => import('./nifti-reader.js'), 'NIfTI masks');
    return fromLabelFile(await readNiftiMask(bytes, nifti, reading), name);
  }
  const start = dicomStart(bytes);
  if (start !== undefined) return readDicom(bytes, start, reading);
  const content = await readVolumeFile(bytes);
  if (content) {
    const { readVolumeMask } = await onDemand(() => import('./slicer-segments.js'), 'NRRD masks');
    return fromLabelFile(await readVolumeMask(content, reading), name);
  }
  if (isHtml(bytes)) {
    throw new DicomError(
      'html-page',
      'This is an HTML web page, not a mask: probably a login or error page. Sign in, or use the address of the file itself.',
    );
  }
  throw invalid(
    bytes.length ? 'it is not a DICOM SEG, an RTSTRUCT or a single-file NIfTI, NRRD or MetaImage' : 'it is empty',
  );
}

/** Each keeps its number unless that is 0 or an earlier one has it. Those that cannot come after the highest. */
function toSegments(found: Found[]): Segment[] {
  const isIndex = (index: number): boolean => Number.isInteger(index) && index > 0 && index < 2 ** 31;
  let highest = Math.max(0, ...found.map(({ index }) => index).filter(isIndex));
  const taken = new Set<number>();
  return found.map((each) => {
    const index = isIndex(each.index) && !taken.has(each.index) ? each.index : ++highest;
    taken.add(index);
    const label = each.label ?? `Segment ${index}`;
    const color = each.color ?? defaultColor(index);
    const asRead = { ...each, label, color, visible: true, locked: false };
    return { ...asRead, index, asRead };
  });
}

/**
 * The segments of some mask files, which are told apart by content. If any file cannot be read, or
 * does not belong with the target, it rejects with a `DicomError` and gives nothing.
 */
export async function readMasks(
  files: MaskFile[],
  target?: MaskTarget,
  { engine = getEngine(), signal }: ReadOptions = {},
): Promise<Masks> {
  const budget = new Budget(signal);
  const found: Found[] = [];
  const warnings: Problem[] = [];
  for (const file of files) {
    const warn: MaskReadContext['warn'] = (code, message) => void warnings.push({ code, message, source: file.name });
    try {
      budget.signal.throwIfAborted();
      const own = await readFile(file, { target, engine, budget, warn });
      if (own.length === 0) warn('skipped-segment', `This ${file.volume ? 'array' : 'file'} has no segments.`);
      checkSegmentCount(found.push(...own));
    } catch (error) {
      budget.signal.throwIfAborted();
      throw toDicomError(error, file.name, 'invalid-mask', 'This file cannot be read as a mask');
    }
  }
  return { segments: toSegments(found), warnings };
}
