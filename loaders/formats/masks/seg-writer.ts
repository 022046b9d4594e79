import { newUid } from '../../../core/base/uid.js';
import type { Code } from '../../../core/image/codes.js';
import type { LongWork, Steps } from '../../../core/base/long-work.js';
import { overlappingInSteps } from '../../../core/labelmap/overlap.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { imagesOn, thicknessAt } from '../../../core/labelmap/target.js';
import { sameGrid, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import type { OpenImage } from '../../../core/series/frame-of-reference.js';
import { readCode } from '../../dicom/codes.js';
import { COPY } from '../../dicom/copies.js';
import type { Attributes } from '../../dicom/dcmjs.js';
import {
  codeSequence,
  frameReference,
  groupedBy,
  newInstance,
  now,
  PRODUCT,
  shortText,
  sopReference,
} from '../../dicom/new-instance.js';
import * as Tag from '../../dicom/tags.js';
import { toLab } from './colors.js';
import type { MaskTarget, WriteOptions } from './exchange.js';
import { frameOfReferenceUidOf, isEven } from './export-plan.js';
import { SegFile, segItemOf, sourcesOf } from './mask-sources.js';
import { framesOf, pixelsOf, type SegFrame } from './seg-frames.js';
import { descriptionText, instancesOf, segNumbers, typeSequence } from './writing.js';

const SEGMENTATION = '1.2.840.10008.5.1.4.1.1.66.4';
const LABEL_MAP_SEGMENTATION = '1.2.840.10008.5.1.4.1.1.66.7';

/** The category and type are required. This is the one that says least. */
const TISSUE: Code = { value: '85756007', scheme: 'SCT', meaning: 'Tissue' };
const SOURCE: Code = { value: '121322', scheme: 'DCM', meaning: 'Source image for image processing operation' };
const DERIVATION: Code = { value: '113076', scheme: 'DCM', meaning: 'Segmentation' };

/** A label map describes every value that it uses. */
const BACKGROUND = {
  index: 0,
  label: 'Background',
  color: '#000000',
  category: { value: '309825002', scheme: 'SCT', meaning: 'Spatial and Relational Concept' },
  type: { value: '125040', scheme: 'DCM', meaning: 'Background' },
};

function newItem(segment: Omit<Segment, 'grid' | 'mask' | 'visible' | 'locked'>): Attributes {
  const { index, description, category = TISSUE, type = TISSUE, region, algorithm = { type: 'MANUAL' } } = segment;
  return {
    SegmentNumber: index,
    SegmentLabel: shortText(segment.label) || `Segment ${index}`,
    SegmentDescription: description && descriptionText(description),
    SegmentAlgorithmType: algorithm.type,
    SegmentAlgorithmName: algorithm.type === 'MANUAL' ? undefined : shortText(algorithm.name ?? '') || 'Unknown',
    RecommendedDisplayCIELabValue: toLab(segment.color),
    SegmentedPropertyCategoryCodeSequence: codeSequence(category),
    SegmentedPropertyTypeCodeSequence: typeSequence(type, segment.modifiers),
    AnatomicRegionSequence: region && codeSequence(region),
  };
}

/** A segment that came from a SEG keeps its item, with what the user has changed and what the item lacks. */
function segmentItem(segment: Segment): Attributes {
  const fresh = newItem(segment);
  const item = segItemOf(segment);
  if (!item) return fresh;
  const { label, color, algorithm } = segment.asRead!;
  const lacksCode = (tag: number): boolean => !readCode(item.item(tag));
  const renewed = {
    SegmentNumber: true,
    SegmentLabel: segment.label !== label || !item.has(Tag.SegmentLabel),
    RecommendedDisplayCIELabValue: segment.color !== color || !item.has(Tag.RecommendedDisplayCIELabValue),
    SegmentAlgorithmType: !algorithm || algorithm.type !== segment.algorithm?.type,
    SegmentAlgorithmName: !item.has(Tag.SegmentAlgorithmName),
    SegmentedPropertyCategoryCodeSequence: lacksCode(Tag.SegmentedPropertyCategoryCodeSequence),
    SegmentedPropertyTypeCodeSequence: lacksCode(Tag.SegmentedPropertyTypeCodeSequence),
  };
  const changes = Object.entries(renewed).flatMap(([keyword, anew]) =>
    anew ? [[keyword, fresh[keyword]] as const] : [],
  );
  return { [COPY]: item, ...Object.fromEntries(changes) };
}

/** Rounds away what arithmetic has added. */
const tidy = (value: number): number => Number(value.toPrecision(10));

const pixelMeasures = (grid: VoxelGrid, k: number, even: boolean): Attributes[] => [
  {
    PixelSpacing: [grid.pixelHeight, grid.pixelWidth],
    SliceThickness: tidy(thicknessAt(grid, k)),
    SpacingBetweenSlices: even ? tidy(thicknessAt(grid, k)) : undefined,
  },
];

function derivation(image: OpenImage, samePixels: boolean): Attributes[] {
  const source = {
    ...frameReference(image),
    PurposeOfReferenceCodeSequence: codeSequence(SOURCE),
    SpatialLocationsPreserved: samePixels && !image.metadata.tile ? 'YES' : 'NO',
  };
  return [{ DerivationCodeSequence: codeSequence(DERIVATION), SourceImageSequence: [source] }];
}

/** The Multi-frame Functional Groups and Dimension modules. Without a frame of reference, the sources place the frames. */
function* frameModules(frames: SegFrame[], target: MaskTarget, bySegment: boolean): Steps<Attributes> {
  const { grid } = frames[0].segment;
  const placed = Boolean(frameOfReferenceUidOf(target));
  const even = isEven(grid);
  const images = imagesOn(grid, target);
  const samePixels = sameGrid(grid, target.grid);
  const hasSources = frames.every(({ k }) => images[k]);
  const slices = [...new Set(frames.map(({ k }) => k))].sort((a, b) => a - b);
  const ranks = new Map(slices.map((k, at) => [k, at + 1]));
  const organization = { DimensionOrganizationUID: newUid() };
  const dimensions = [
    ...(bySegment ? [[Tag.ReferencedSegmentNumber, Tag.SegmentIdentificationSequence]] : []),
    placed
      ? [Tag.ImagePositionPatient, Tag.PlanePositionSequence]
      : [Tag.InStackPositionNumber, Tag.FrameContentSequence],
  ];
  const perFrame: Attributes[] = [];
  for (const { segment, k } of frames) {
    perFrame.push({
      DerivationImageSequence: hasSources ? derivation(images[k]!, samePixels) : undefined,
      FrameContentSequence: [
        {
          DimensionIndexValues: [...(bySegment ? [segment.index] : []), ranks.get(k)!],
          ...(!placed && { StackID: '1', InStackPositionNumber: ranks.get(k) }),
        },
      ],
      PlanePositionSequence: placed ? [{ ImagePositionPatient: grid.positions[k].map(tidy) }] : undefined,
      PixelMeasuresSequence: placed && !even ? pixelMeasures(grid, k, false) : undefined,
      SegmentIdentificationSequence: bySegment ? [{ ReferencedSegmentNumber: segment.index }] : undefined,
    });
    yield;
  }
  return {
    DimensionOrganizationSequence: [organization],
    DimensionIndexSequence: dimensions.map(([DimensionIndexPointer, FunctionalGroupPointer]) => ({
      ...organization,
      DimensionIndexPointer,
      FunctionalGroupPointer,
    })),
    SharedFunctionalGroupsSequence: [
      {
        PlaneOrientationSequence: placed ? [{ ImageOrientationPatient: [...grid.right, ...grid.down] }] : undefined,
        PixelMeasuresSequence: placed && even ? pixelMeasures(grid, 0, true) : undefined,
      },
    ],
    PerFrameFunctionalGroupsSequence: perFrame,
    // Frames on a grid of their own come from the series as a whole.
    SourceImageSequence: hasSources ? undefined : instancesOf(target.images).map(sopReference),
  };
}

/** A segmentation (PS3.3 A.51) of segments that are on one grid. Its Pixel Data has two pixels, in place of `pixels`. */
export async function segOf(
  given: Segment[],
  target: MaskTarget,
  options: WriteOptions,
  work: LongWork,
): Promise<{ attributes: Attributes; pixels: Blob }> {
  const { type = 'binary' } = options;
  const numbers = segNumbers(given, options);
  const segments = given.map((segment, at) => ({ ...segment, index: numbers[at] })).sort((a, b) => a.index - b.index);
  const isLabelMap = type === 'labelmap';
  const frames = framesOf(segments, type);
  const { bits, pixels } = await work.run(pixelsOf(segments, frames, type), 0.3);
  const overlaps = !isLabelMap && (await work.run(overlappingInSteps(segments), 0.35)).length > 0;
  const modules = await work.run(frameModules(frames, target, !isLabelMap));
  const [{ grid }] = segments;
  const frameUid = frameOfReferenceUidOf(target);
  const { date, time } = now();
  const heading = sourcesOf(given, SegFile).at(0)?.heading;
  const attributes = {
    [COPY]: heading,
    ...newInstance(target.images[0].metadata, isLabelMap ? LABEL_MAP_SEGMENTATION : SEGMENTATION, 'SEG'),
    ...(!heading?.has(Tag.SeriesDescription) && { SeriesDescription: 'Segmentation' }),
    DeviceSerialNumber: 'none',
    SoftwareVersions: PRODUCT,
    ...(frameUid ? { FrameOfReferenceUID: frameUid, PositionReferenceIndicator: '' } : { PatientOrientation: '' }),
    ImageType: ['DERIVED', 'PRIMARY'],
    ContentDate: date,
    ContentTime: time,
    ...(!heading?.has(Tag.ContentLabel) && { ContentLabel: 'SEGMENTATION' }),
    ...(!heading?.has(Tag.ContentDescription) && { ContentDescription: '' }),
    ...(!heading?.has(Tag.ContentCreatorName) && { ContentCreatorName: '' }),
    LossyImageCompression: target.images.some(({ metadata }) => metadata.lossy) ? '01' : '00',
    SegmentationType: type.toUpperCase(),
    ...(type === 'fractional' && { SegmentationFractionalType: 'OCCUPANCY', MaximumFractionalValue: 255 }),
    ...(isLabelMap && { PixelPaddingValue: BACKGROUND.index }),
    SegmentsOverlap: overlaps ? 'YES' : 'NO',
    SegmentSequence: [...(isLabelMap ? [newItem(BACKGROUND)] : []), ...segments.map(segmentItem)],
    ReferencedSeriesSequence: groupedBy(target.images, 'seriesUid').map((series) => ({
      SeriesInstanceUID: series[0].metadata.seriesUid,
      ReferencedInstanceSequence: instancesOf(series).map(sopReference),
    })),
    ...modules,
    NumberOfFrames: frames.length,
    Rows: grid.rows,
    Columns: grid.columns,
    SamplesPerPixel: 1,
    PhotometricInterpretation: 'MONOCHROME2',
    PixelRepresentation: 0,
    BitsAllocated: bits,
    BitsStored: bits,
    HighBit: bits - 1,
    PixelData: bits === 16 ? new Uint16Array(2) : new Uint8Array(2),
  };
  return { attributes, pixels };
}
