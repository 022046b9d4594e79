// image/ turns the data set of a DICOM image into the core's `ImageMetadata` for each frame, and decodes its frames.

import { onDemand } from '../../../core/base/lazy.js';
import { throwIfFault } from '../../../core/base/problem.js';
import type { ImageFile } from '../../../core/data/source.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { ImageMetadata, ImageProperties } from '../../../core/image/image-metadata.js';
import { readCode } from '../codes.js';
import type { DataSet } from '../data-set.js';
import type { DicomFile } from '../part10.js';
import * as Tag from '../tags.js';
import { transferSyntaxOf } from '../transfer-syntax.js';
import { FrameGroups } from './frame-groups.js';
import { readGeometry } from './geometry.js';
import { isMosaic, optionalReaders } from './optional-readers.js';
import { pixelDataTag, readPixelFormat, type PixelFormat } from './pixel-format.js';
import { isPlain, plainFrame } from './plain-frame.js';
import { readValues } from './values.js';

/** What a file that we write repeats of its source's patient and study, beyond `readIdentity`. */
const STUDY_TAGS = [
  Tag.PatientBirthDate,
  Tag.PatientSex,
  Tag.StudyTime,
  Tag.StudyID,
  Tag.AccessionNumber,
  Tag.ReferringPhysicianName,
  Tag.IssuerOfPatientID,
  Tag.PatientAge,
  Tag.PatientSize,
  Tag.PatientWeight,
  Tag.PatientIdentityRemoved,
  Tag.DeidentificationMethod,
  Tag.LongitudinalTemporalInformationModified,
];

/** Bytes that writers add after the pixels to fill a block. */
const MAX_PADDING = 512;

export function readIdentity(top: DataSet): ImageProperties {
  return {
    modality: top.code(Tag.Modality),
    patientName: top.text(Tag.PatientName, 'PN')?.replace(/=+$/, ''),
    patientId: top.text(Tag.PatientID),
    studyUid: top.text(Tag.StudyInstanceUID),
    studyDate: top.text(Tag.StudyDate),
    studyDescription: top.text(Tag.StudyDescription),
    seriesUid: top.text(Tag.SeriesInstanceUID),
    seriesNumber: top.number(Tag.SeriesNumber),
    seriesDescription: top.text(Tag.SeriesDescription),
    frameOfReferenceUid: top.text(Tag.FrameOfReferenceUID),
    sopClassUid: top.text(Tag.SOPClassUID),
    sopInstanceUid: top.text(Tag.SOPInstanceUID),
    instanceNumber: top.number(Tag.InstanceNumber),
  };
}

/** For each frame, the milliseconds until the next (PS3.3 C.7.6.5). */
function frameTimeReader(top: DataSet): (groups: FrameGroups) => number | undefined {
  const increments = top.numbers(Tag.FrameTimeVector);
  const rates = [Tag.RecommendedDisplayFrameRate, Tag.CineRate].map((tag) => 1000 / (top.number(tag) || NaN));
  const constant = [top.number(Tag.FrameTime), ...rates];
  return ({ frame }) => [increments[frame + 1] ?? increments[frame], ...constant].find((time) => time! > 0);
}

function deidentificationCodes(top: DataSet): ImageMetadata['deidentificationCodes'] {
  try {
    return top.items(Tag.DeidentificationMethodCodeSequence).flatMap((item) => readCode(item) ?? []);
  } catch (error) {
    throwIfFault(error);
    // A broken list is no reason to refuse the picture.
    return undefined;
  }
}

/** The metadata of each frame. None of it refers to the file's bytes, so it can outlive them. */
export async function readImages(top: DataSet, format: PixelFormat, lossy: boolean): Promise<ImageMetadata[]> {
  const readers = await optionalReaders(top);
  const { columns, rows, samples, photometric, bitsAllocated } = format;
  const kind = samples === 3 ? 'rgb' : photometric === 'PALETTE COLOR' ? 'palette' : 'grey';
  const supplemental =
    kind === 'grey' && top.code(Tag.PixelPresentation) === 'COLOR' && top.has(Tag.RedPaletteColorLookupTableData);
  const laterality = top.code(Tag.ImageLaterality) ?? top.code(Tag.Laterality);
  const view = readers.view?.readView(top) ?? top.code(Tag.ViewPosition);
  const regions = readers.regions?.scanRegions(top, columns, rows) ?? [];
  const acquisition = {
    acquisitionNumber: top.number(Tag.AcquisitionNumber),
    acquiredAt:
      (top.has(Tag.AcquisitionTime) ? undefined : top.text(Tag.AcquisitionDateTime)) ??
      [top.text(Tag.AcquisitionDate), top.text(Tag.AcquisitionTime)].join(''),
  };
  const shared: ImageMetadata = {
    ...readIdentity(top),
    columns,
    rows,
    kind,
    byteLength: columns * rows * samples * Math.ceil(bitsAllocated / 8),
    palette: kind === 'palette' || supplemental ? readers.tables!.readPalette(top, format.signed) : undefined,
    studyAttributes: Object.fromEntries(
      STUDY_TAGS.map((tag) => [tag, top.text(tag, tag === Tag.ReferringPhysicianName ? 'PN' : 'LO')]),
    ),
    deidentificationCodes: deidentificationCodes(top),
    lossy: lossy || top.code(Tag.LossyImageCompression) === '01',
  };
  const readGraphics = readers.graphics?.graphicsReader(top, format);
  const readFrameTime = frameTimeReader(top);
  const readDimensions = readers.dimensions?.dimensionsReader(top);
  const readOffset = readers.dose?.frameOffsetReader(top);
  const readPlace = readers.tomogram?.tomogramReader(top);
  return Array.from({ length: format.frames }, (_, frame) => {
    const groups = new FrameGroups(top, frame);
    return {
      ...shared,
      ...readGeometry(groups, regions, readOffset?.(frame) ?? 0, readers),
      ...readPlace?.(frame),
      ...(kind === 'grey' && readValues(groups, format, readers)),
      ...readGraphics?.(groups),
      frameTime: readFrameTime(groups),
      view: [readers.view?.readFrameLaterality(groups) ?? laterality, view].filter(Boolean).join(' '),
      dimensions: { ...acquisition, ...readDimensions?.(groups) },
    };
  });
}

/** The images of a file that has pixel data. `pixelLength` is for a file of which only the start has been read. */
export async function readImageFile(
  { meta, dataSet, truncated, byteLength }: DicomFile,
  engine: Engine,
  pixelLength?: number,
): Promise<ImageFile> {
  const uid = meta.text(Tag.TransferSyntaxUID);
  const syntax = transferSyntaxOf(uid);
  if (!syntax)
    throw (await onDemand(() => import('../unsupported-syntax.js'), 'this kind of image')).unsupportedSyntax(uid!);
  const format = readPixelFormat(dataSet);
  const element = dataSet.elements.get(pixelDataTag(dataSet)!)!;
  const { fragments } = element;
  let decodeEncapsulated: ImageFile['decode'] | undefined;
  const images = await readImages(dataSet, format, Boolean(syntax.lossy));
  const needed = (format.frames * format.columns * format.rows * format.samples * format.bitsAllocated) / 8;
  if (!fragments && (pixelLength ?? element.bytes.length) > 1.05 * needed + MAX_PADDING) {
    (await onDemand(() => import('./excess-pixels.js'), 'this kind of image')).warnOfExcessPixels(images);
  }
  const file: ImageFile = {
    images,
    byteLength,
    header: [meta, dataSet],
    async decode(frame, signal) {
      if (!fragments && isPlain(format)) return plainFrame(element, format, frame);
      if (!fragments) {
        const { nativeFrame } = await onDemand(() => import('./native-frame.js'), 'this kind of image');
        return nativeFrame(element, format, frame);
      }
      const { frameDecoder } = await onDemand(() => import('./encapsulated-frames.js'), 'compressed images');
      decodeEncapsulated ??= frameDecoder(engine, { fragments, format, syntax, truncated });
      return decodeEncapsulated(frame, signal);
    },
  };
  return isMosaic(dataSet)
    ? (await onDemand(() => import('./mosaic.js'), 'mosaics')).unpackMosaic(dataSet, file)
    : file;
}
