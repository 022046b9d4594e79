import { SLIDE, UIDS } from '../facts.js';
import { code, encodeObject, instanceOf, STUDY_DATE } from '../series/dicom-file.js';
import { iccProfile } from './icc-profile.js';
import { jpegEncoder } from './jpeg.js';
import { halved, paintTissue, type Picture } from './tissue.js';

const JPEG_BASELINE = '1.2.840.10008.1.2.4.50';
const TIME = '140000';

function tilesOf({ columns, rows, pixels }: Picture): Uint8Array[] {
  const { tile } = SLIDE;
  const across = Math.ceil(columns / tile);
  return Array.from({ length: across * Math.ceil(rows / tile) }, (_, frame) => {
    const left = (frame % across) * tile;
    const top = Math.floor(frame / across) * tile;
    const rgb = new Uint8Array(3 * tile * tile).fill(255);
    for (let y = top; y < Math.min(rows, top + tile); y++)
      rgb.set(
        pixels.subarray(3 * (y * columns + left), 3 * (y * columns + Math.min(columns, left + tile))),
        3 * (y - top) * tile,
      );
    return rgb;
  });
}

function levelFile({ columns, rows }: Picture, level: number, frames: Uint8Array[]): Uint8Array {
  const spacing = SLIDE.pixelSpacing * 2 ** level;
  const type = level ? ['DERIVED', 'PRIMARY', 'VOLUME', 'RESAMPLED'] : ['ORIGINAL', 'PRIMARY', 'VOLUME', 'NONE'];
  const ratio = (3 * SLIDE.tile ** 2 * frames.length) / frames.reduce((sum, { length }) => sum + length, 0);
  const attributes = {
    ...instanceOf(UIDS.slideSeries, level + 1, TIME),
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.77.1.6',
    Modality: 'SM',
    SeriesNumber: 4,
    SeriesDescription: 'Synthetic H&E section',
    BodyPartExamined: undefined,
    ImageType: type,
    AcquisitionDateTime: STUDY_DATE + TIME,
    AcquisitionDuration: 1,
    AcquisitionContextSequence: [],
    DeviceSerialNumber: '1',
    SoftwareVersions: '1',
    FrameOfReferenceUID: UIDS.slideFrameOfReference,
    PositionReferenceIndicator: 'SLIDE_CORNER',
    ContainerIdentifier: 'SAMPLE-1',
    IssuerOfTheContainerIdentifierSequence: [],
    ContainerTypeCodeSequence: code('433466003', 'SCT', 'Microscope slide'),
    SpecimenDescriptionSequence: [
      {
        SpecimenIdentifier: 'SAMPLE-1',
        SpecimenUID: UIDS.specimen,
        IssuerOfTheSpecimenIdentifierSequence: [],
        SpecimenPreparationSequence: [],
      },
    ],
    DimensionOrganizationSequence: [{ DimensionOrganizationUID: UIDS.slideDimensions }],
    DimensionOrganizationType: 'TILED_FULL',
    VolumetricProperties: 'VOLUME',
    ImagedVolumeWidth: columns * spacing,
    ImagedVolumeHeight: rows * spacing,
    ImagedVolumeDepth: 4,
    TotalPixelMatrixColumns: columns,
    TotalPixelMatrixRows: rows,
    TotalPixelMatrixFocalPlanes: 1,
    TotalPixelMatrixOriginSequence: [{ XOffsetInSlideCoordinateSystem: 15, YOffsetInSlideCoordinateSystem: 30 }],
    ImageOrientationSlide: [0, -1, 0, -1, 0, 0],
    SpecimenLabelInImage: 'NO',
    BurnedInAnnotation: 'NO',
    FocusMethod: 'AUTO',
    ExtendedDepthOfField: 'NO',
    NumberOfOpticalPaths: 1,
    OpticalPathSequence: [
      {
        OpticalPathIdentifier: '1',
        IlluminationTypeCodeSequence: code('111744', 'DCM', 'Brightfield illumination'),
        IlluminationColorCodeSequence: code('414298005', 'SCT', 'Full Spectrum'),
        ICCProfile: [iccProfile()],
      },
    ],
    SharedFunctionalGroupsSequence: [
      {
        PixelMeasuresSequence: [{ PixelSpacing: [spacing, spacing], SliceThickness: 0.004 }],
        WholeSlideMicroscopyImageFrameTypeSequence: [{ FrameType: type }],
      },
    ],
    SamplesPerPixel: 3,
    PhotometricInterpretation: 'YBR_FULL_422',
    PlanarConfiguration: 0,
    NumberOfFrames: frames.length,
    Rows: SLIDE.tile,
    Columns: SLIDE.tile,
    BitsAllocated: 8,
    BitsStored: 8,
    HighBit: 7,
    PixelRepresentation: 0,
    LossyImageCompression: '01',
    LossyImageCompressionRatio: Math.round(ratio),
    LossyImageCompressionMethod: 'ISO_10918_1',
    PixelData: frames.map(({ buffer }) => buffer),
    _vrMap: { PixelData: 'OB' },
  };
  return encodeObject(attributes, JPEG_BASELINE);
}

/** A file for each level, finest first. A test may ask for a smaller slide. */
export async function slideFiles(columns: number = SLIDE.columns, rows: number = SLIDE.rows): Promise<Uint8Array[]> {
  const encode = await jpegEncoder(SLIDE.tile);
  let picture = paintTissue(columns, rows);
  return Array.from({ length: SLIDE.levels }, (_, level) => {
    if (level > 0) picture = halved(picture);
    return levelFile(picture, level, tilesOf(picture).map(encode));
  });
}
